package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

const (
	eloPerLogit = 400 / math.Ln10
	// normal975 is the standard normal quantile for a two-sided 95% interval.
	normal975 = 1.959964
)

// Pairing is what two players did to each other.
type Pairing struct {
	A, B int
	// Pairs counts the pairs of games in which A took 0, 1, 2, 3 or 4 quarters
	// of the points. The two games of a pair share an opening, so only the pair
	// is an independent trial.
	Pairs [5]int
	// Fresh is the share of the pairs that repeat no other.
	Fresh float64
}

// Rating is an Elo rating with half the width of its 95% interval.
type Rating struct{ Elo, Margin float64 }

// Rate fits Bradley-Terry ratings whose mean is zero. The pairings, played or
// not, must connect all players.
//
// Each player is given one imaginary pair, half won and half lost, spread over
// its opponents. That keeps a perfect record finite. The margins come from the
// sandwich estimator, so they follow the spread that the pairs really had. They
// are those of the fresh pairs alone: a repeat neither narrows nor widens them.
func Rate(players int, pairings []Pairing) []Rating {
	ratings := make([]Rating, players)
	if players < 2 {
		return ratings
	}
	all := newFit(players, pairings, func(Pairing) float64 { return 1 })
	curvature := all.maximise()
	fresh := all
	if slices.ContainsFunc(pairings, func(p Pairing) bool { return p.Fresh < 1 }) {
		fresh = newFit(players, pairings, func(p Pairing) float64 { return p.Fresh })
		curvature = fresh.maximise()
	}
	var inverse mat.SymDense
	_ = curvature.InverseTo(&inverse) // the error is only a warning of ill condition
	variances := make([]float64, players)
	for i, pairing := range pairings {
		spread := fresh.spread(i)
		for player := range variances {
			pull := inverse.At(player, pairing.A) - inverse.At(player, pairing.B)
			variances[player] += pull * pull * spread
		}
	}
	for i := range ratings {
		ratings[i] = Rating{all.strength[i] * eloPerLogit, normal975 * math.Sqrt(variances[i]) * eloPerLogit}
	}
	return ratings
}

type fit struct {
	pairings []Pairing
	weights  [][5]float64 // Pairs, with the imaginary ones
	strength []float64    // in logits
}

func newFit(players int, pairings []Pairing, weight func(Pairing) float64) *fit {
	opponents := make([]int, players)
	for _, p := range pairings {
		opponents[p.A]++
		opponents[p.B]++
	}
	f := &fit{pairings: pairings, weights: make([][5]float64, len(pairings)), strength: make([]float64, players)}
	for i, p := range pairings {
		for quarters, count := range p.Pairs {
			f.weights[i][quarters] = float64(count) * weight(p)
		}
		half := 0.5 / float64(min(opponents[p.A], opponents[p.B]))
		f.weights[i][0] += half
		f.weights[i][4] += half
	}
	return f
}

func (f *fit) expected(p Pairing) float64 {
	return 1 / (1 + math.Exp(f.strength[p.B]-f.strength[p.A]))
}

// maximise runs Newton's method, and returns the curvature at the top.
func (f *fit) maximise() *mat.Cholesky {
	const maxRounds, tolerance, longestStep = 200, 1e-10, 1.0
	var curvature mat.Cholesky
	var step mat.VecDense
	for range maxRounds {
		gradient, hessian := f.derivatives()
		if !curvature.Factorize(hessian) {
			panic("stats: the pairings do not connect the players")
		}
		_ = curvature.SolveVecTo(&step, gradient) // as for InverseTo
		length := mat.Norm(&step, math.Inf(1))
		if length < tolerance {
			break
		}
		for i := range f.strength {
			f.strength[i] += step.AtVec(i) * min(1, longestStep/length)
		}
	}
	return &curvature
}

func (f *fit) derivatives() (*mat.VecDense, *mat.SymDense) {
	n := len(f.strength)
	gradient, hessian := make([]float64, n), make([]float64, n*n)
	// Only differences are determined. A constant in every entry pins the mean at zero.
	for i := range hessian {
		hessian[i] = 1
	}
	for i, p := range f.pairings {
		expected := f.expected(p)
		var surprise, information float64
		for quarters, weight := range f.weights[i] {
			surprise += weight * (float64(quarters)/4 - expected)
			information += weight * expected * (1 - expected)
		}
		gradient[p.A] += surprise
		gradient[p.B] -= surprise
		hessian[p.A*n+p.A] += information
		hessian[p.B*n+p.B] += information
		hessian[p.A*n+p.B] -= information
		hessian[p.B*n+p.A] -= information
	}
	return mat.NewVecDense(n, gradient), mat.NewSymDense(n, hessian)
}

// spread is the variance of a pairing's points.
func (f *fit) spread(index int) float64 {
	expected, sum := f.expected(f.pairings[index]), 0.0
	for quarters, weight := range f.weights[index] {
		miss := float64(quarters)/4 - expected
		sum += weight * miss * miss
	}
	return sum
}
