package solver

// Bounds is what is known of a score: it lies from Low to High.
type Bounds struct {
	Low, High int
}

var anyScore = Bounds{-unbounded, unbounded}

// Outcome is a result under best play, without the time that it takes.
type Outcome int8

// The outcomes, from worst to best.
const (
	Unknown Outcome = iota
	Loss
	Draw
	Win
)

// Exact reports whether the bounds leave one score.
func (b Bounds) Exact() bool { return b.Low == b.High }

// Outcome returns the outcome that all scores within the bounds share, or Unknown.
func (b Bounds) Outcome() Outcome {
	switch {
	case b.Low > 0:
		return Win
	case b.High < 0:
		return Loss
	case b.Exact():
		return Draw
	}
	return Unknown
}

// Flip returns the bounds as the other player sees them.
func (b Bounds) Flip() Bounds { return Bounds{-b.High, -b.Low} }

func (b Bounds) within(other Bounds) Bounds {
	return Bounds{max(b.Low, other.Low), min(b.High, other.High)}
}

// settle answers searcher.test if the bounds lie on one side of target.
func (b Bounds) settle(target int) (score int, ok bool) {
	if b.Low >= target {
		return b.Low, true
	}
	return b.High, b.High < target
}

// with takes in an answer of searcher.test.
func (b Bounds) with(score, target int) Bounds {
	if score >= target {
		return Bounds{score, b.High}
	}
	return Bounds{b.Low, score}
}
