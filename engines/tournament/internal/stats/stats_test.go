package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

// watch looks after every value, and returns the first verdict and how many values it took.
func watch(limit int, next func() float64) (sign, n int) {
	var s Sequence
	for s.Len() < limit && s.Sign() == 0 {
		s.Add(next())
	}
	return s.Sign(), s.Len()
}

// pairLead is the lead over two games, for versions that win and draw with the given chances.
func pairLead(random *rand.Rand, oldWins, newWins, draws float64) float64 {
	points := func(wins float64) float64 {
		switch x := random.Float64(); {
		case x < wins:
			return 1
		case x < wins+draws:
			return 0.5
		}
		return 0
	}
	return (points(newWins) + points(newWins) - points(oldWins) - points(oldWins)) / 2
}

func TestSequence_EqualBotsAreSeldomCalledDifferent(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name        string
		runs, limit int
		next        func() float64
	}{
		{"even games", 600, 1000, func() float64 { return pairLead(random, 0.5, 0.5, 0) }},
		{"mostly draws", 300, 1000, func() float64 { return pairLead(random, 0.05, 0.05, 0.9) }},
		{"mostly wins", 300, 1000, func() float64 { return pairLead(random, 0.95, 0.95, 0) }},
		{"all or nothing", 600, 1000, func() float64 { return float64(2*random.IntN(2) - 1) }},
		{"small gains and rare ruin", 600, 1000, func() float64 { return []float64{0.05, -1}[random.IntN(21)/20] }},
	} {
		wrong := 0
		for range c.runs {
			if sign, _ := watch(c.limit, c.next); sign != 0 {
				wrong++
			}
		}
		rate := float64(wrong) / float64(c.runs)
		t.Logf("%s: called different in %.1f%% of %d runs", c.name, 100*rate, c.runs)
		if rate > risk {
			t.Errorf("%s: that is more than 5%%", c.name)
		}
	}
}

func TestSequence_FindsARealDifference(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		name string
		want int
		next func() float64
	}{
		{"60% for 50%", 1, func() float64 { return pairLead(random, 0.5, 0.6, 0) }},
		{"30% for 50%", -1, func() float64 { return pairLead(random, 0.5, 0.3, 0) }},
	} {
		const runs = 100
		found, values := 0, 0
		for range runs {
			sign, n := watch(1000, c.next)
			values += n
			if sign == c.want {
				found++
			}
		}
		t.Logf("%s: found in %d of %d runs, after %d openings on average", c.name, found, runs, values/runs)
		if found < 95 {
			t.Errorf("%s: found too seldom", c.name)
		}
	}
}

func TestSequence_RecordsWithoutVariance(t *testing.T) {
	if sign, n := watch(100, func() float64 { return 1 }); sign != 1 || n != 8 {
		t.Errorf("all wins: sign %d after %d", sign, n)
	}
	if sign, n := watch(100, func() float64 { return -1 }); sign != -1 || n != 8 {
		t.Errorf("all losses: sign %d after %d", sign, n)
	}
	var draws Sequence
	if low, high := draws.Interval(); low > -0.999 || high < 0.999 {
		t.Errorf("with no values the interval is %v to %v", low, high)
	}
	for range 200 {
		draws.Add(0)
	}
	if low, high := draws.Interval(); draws.Sign() != 0 || low != -high || high < 0.01 || high > 0.04 {
		t.Errorf("all draws: sign %d, %v to %v", draws.Sign(), low, high)
	}
}

func TestSequence_IntervalCoversTheMeanAndAgreesWithSign(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	const runs, mean = 100, 0.2
	missed := 0
	for range runs {
		var s Sequence
		miss := false
		for range 15 {
			for range 10 {
				s.Add(pairLead(random, 0.4, 0.4+mean, 0.1))
			}
			low, high := s.Interval()
			miss = miss || low > mean || high < mean
			if (low > 0) != (s.Sign() == 1) || low > s.Mean() || high < s.Mean() {
				t.Fatalf("sign %d and mean %v with the interval %v to %v", s.Sign(), s.Mean(), low, high)
			}
		}
		if miss {
			missed++
		}
	}
	if missed > runs/20 {
		t.Errorf("the interval missed in %d of %d runs", missed, runs)
	}
}

func TestRate_TwoPlayersMatchTheUsualFormula(t *testing.T) {
	pairs := [5]int{100, 200, 3000, 2700, 4000}
	n, mean, variance := 10000.0, 0.0, 0.0
	for quarters, count := range pairs {
		mean += float64(count*quarters) / 4 / n
	}
	for quarters, count := range pairs {
		variance += float64(count) * math.Pow(float64(quarters)/4-mean, 2) / n
	}
	elo := func(score float64) float64 { return -400 * math.Log10(1/score-1) }
	reach := 1.96 * math.Sqrt(variance/n)
	got := Rate(2, []Pairing{{0, 1, pairs, 1}})
	if lead := got[0].Elo - got[1].Elo; math.Abs(lead-elo(mean)) > 0.1 {
		t.Errorf("the lead is %v, want %v", lead, elo(mean))
	}
	if margin, want := got[0].Margin+got[1].Margin, (elo(mean+reach)-elo(mean-reach))/2; math.Abs(margin-want) > 0.05 {
		t.Errorf("the margin of the lead is %v, want %v", margin, want)
	}
	if repeated := Rate(2, []Pairing{{0, 1, pairs, 0.25}}); math.Abs(repeated[0].Margin-2*got[0].Margin) > 0.01 {
		t.Errorf("with each pair four times the margin is %v, want twice %v", repeated[0].Margin, got[0].Margin)
	}
}

func TestRate_StaysFinite(t *testing.T) {
	for name, pairs := range map[string][5]int{"no games": {}, "all wins": {4: 1_000_000}, "all draws": {2: 500}} {
		var ladder []Pairing
		for a := range 12 {
			for b := range a {
				ladder = append(ladder, Pairing{a, b, pairs, 1})
			}
		}
		ratings := Rate(12, ladder)
		for i, r := range ratings {
			if !(math.Abs(r.Elo) < 1e5 && r.Margin > 0 && r.Margin < 1e5) || pairs[4] > 0 && i > 0 && r.Elo <= ratings[i-1].Elo {
				t.Errorf("%s: player %d has %+v", name, i, r)
			}
		}
	}
}

func TestRate_MoreWinsNeverMakeARatingLessSure(t *testing.T) {
	for _, players := range []int{2, 3, 6} {
		for _, different := range []int{1, 7, 1 << 30} {
			var before []Rating
			for pairs := 1; pairs < 1_000_000; pairs *= 3 {
				var ladder []Pairing
				for a := range players {
					for b := range a {
						ladder = append(ladder, Pairing{a, b, [5]int{4: pairs}, float64(min(different, pairs)) / float64(pairs)})
					}
				}
				ratings := Rate(players, ladder)
				if before != nil {
					was, is := before[players-1], ratings[players-1]
					// A ladder of perfect records spreads out, and its margins with it; the lower end still rises.
					mayWiden := players > 2 && pairs < 3*different
					if is.Elo-is.Margin < was.Elo-was.Margin || is.Margin > was.Margin+0.01 && !mayWiden {
						t.Errorf("%d players, %d different pairs: after %d wins %+v follows %+v", players, different, pairs, is, was)
					}
				}
				before = ratings
			}
		}
	}
}

func TestRate_IntervalsCoverTheTrueRatings(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	truth := []float64{-250, -50, 0, 100, 200}
	const runs = 400
	covered := 0
	for range runs {
		var pairings []Pairing
		for a := range truth {
			for b := range a {
				p := Pairing{A: a, B: b, Fresh: 1}
				chance := 1 / (1 + math.Pow(10, (truth[b]-truth[a])/400))
				for range 50 {
					p.Pairs[int(4*pairLead(random, 0, chance, 0))]++
				}
				pairings = append(pairings, p)
			}
		}
		for i, r := range Rate(len(truth), pairings) {
			if math.Abs(r.Elo-truth[i]) <= r.Margin {
				covered++
			}
		}
	}
	share := float64(covered) / runs / float64(len(truth))
	t.Logf("covered %.1f%%", 100*share)
	if share < 0.93 || share > 0.98 {
		t.Error("want about 95%")
	}
}

func TestRepeats_IgnoresOrderAndStaysSmall(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for _, different := range []int{1, 100, 5000} {
		var hashes []uint64
		for range different {
			hash := random.Uint64()
			hashes = append(hashes, hash, hash, hash, hash)
		}
		random.Shuffle(len(hashes), func(i, j int) { hashes[i], hashes[j] = hashes[j], hashes[i] })
		var r Repeats
		for _, hash := range hashes {
			r.Add(hash)
		}
		if r.Fresh() != 0.25 || len(r.smallest) > sampleSize {
			t.Errorf("%d hashes, four times each: %v are fresh, and %d are held", different, r.Fresh(), len(r.smallest))
		}
	}
}
