package sweep

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
)

const (
	// rowsPerWeight is how many rows a layout needs for each unit of weight, so that most strips are full.
	rowsPerWeight = 2000
	// maxWeight is where heavier tokens stop saving memory.
	maxWeight = 120

	drawsPerSample = 16
	// weighingCost is the work, in nanoseconds, of finding a row's last use.
	weighingCost = 100
	maxWeighing  = 8e9
)

// weightSearch looks for weights with which few rows are in use at any one time. That is
// so when a few tokens are heavy and no short run takes two of them.
type weightSearch struct {
	budget *budget.Budget
	split  *region.Split
	rows   []uint64 // a sample

	weights []int // the best so far
	peak    int
}

// chooseOrder makes do with what it has once the solve is told to stop.
func (p *Plan) chooseOrder(b *budget.Budget, r *rules, keepAll bool) *order {
	heavy, effort := int(min(p.rows()/p.layouts()/rowsPerWeight, maxWeight)), p.Cost()/200
	// Where memory is short, it is worth emptier strips and a longer search.
	switch memory := float64(b.Memory()); {
	case p.Bytes() > 0.7*memory:
		heavy, effort = max(heavy, maxWeight/3), 5*effort
	case p.TableBytes() > 0.7*memory:
		heavy = max(heavy, maxWeight/10)
	}
	if keepAll || heavy < 3 {
		o := evenOrder(r.Split)
		o.keepAll = keepAll
		return o
	}
	trials := 50 + int(math.Sqrt(min(effort, maxWeighing)/weighingCost/2))
	s := &weightSearch{budget: b, split: r.Split, rows: p.typicalRows(r, 2*trials), peak: math.MaxInt}
	s.run(p.graph, orbits(r), heavy, trials)
	return newOrder(r.Split, s.weights)
}

// typicalRows draws rows with chances in proportion to their values.
func (p *Plan) typicalRows(r *rules, count int) (rows []uint64) {
	finder, renumber := region.NewFinder(p.graph), r.Renumbering()
	drawn, sums := make([]uint64, drawsPerSample*count), make([]float64, drawsPerSample*count)
	total := 0.0
	for i := range drawn {
		tokens, _, values := sampleRow(finder, p.low)
		total += values
		drawn[i], sums[i] = tokens, total
	}
	for i := range count {
		at, _ := slices.BinarySearch(sums, total*float64(i)/float64(count))
		high, _ := r.Halves(renumber.Of(drawn[at]))
		rows = append(rows, high)
	}
	return rows
}

// orbits groups the high tokens with their mirror images.
func orbits(r *rules) (all [][]int32) {
	for rest := r.High; rest != 0; {
		var orbit uint64
		for _, m := range r.mirrors {
			orbit |= m.high.Of(rest & -rest)
		}
		all, rest = append(all, region.Members(orbit)), rest&^orbit
	}
	return all
}

// run starts from diagonal patterns of heavy tokens, and then changes a weight or two at a time.
func (s *weightSearch) run(g *graph.Graph, orbits [][]int32, heavy, trials int) {
	random := rand.New(rand.NewPCG(1, 3))
	// Heavy tokens differ a little, which spreads the rows evenly over the waves.
	someHeavy := func() int { return heavy - random.IntN(heavy/3+1) }
	set := func(weights []int, orbit []int32, weight int) {
		for _, token := range orbit {
			weights[token] = weight
		}
	}
	weights := slices.Repeat([]int{1}, bits.OnesCount64(s.split.High))
	s.try(weights)
	for _, pattern := range [][3]int32{{1, 2, 0}, {1, 2, 1}, {1, 3, 0}, {1, 3, 1}, {1, 3, 2}, {2, 3, 0}, {2, 3, 1}, {2, 3, 2}} {
		slope, period, phase := pattern[0], pattern[1], pattern[2]
		for _, orbit := range orbits {
			set(weights, orbit, 1)
			cell := g.Cells[s.split.Order[s.split.LowTokens+int(orbit[0])]]
			if (cell.X+slope*cell.Y+phase)%period == 0 {
				set(weights, orbit, someHeavy())
			}
		}
		s.try(weights)
	}
	// A change for the worse is let through at first, to get past local minima.
	current, peak := slices.Clone(s.weights), s.peak
	for trial := 0; trial < trials && s.budget.Err() == nil; trial++ {
		copy(weights, current)
		for range 1 + random.IntN(2) {
			orbit := orbits[random.IntN(len(orbits))]
			nudged := min(max(weights[orbit[0]]+random.IntN(heavy/2+3)-heavy/4-1, 1), heavy)
			set(weights, orbit, []int{1, someHeavy(), nudged, 1 + random.IntN(heavy)}[random.IntN(4)])
		}
		tolerance := random.Float64() * 0.05 * float64(trials-trial) / float64(trials)
		if tried := s.try(weights); float64(tried) <= float64(peak)*(1+tolerance) {
			current, weights, peak = weights, current, tried
		}
	}
}

// try returns the most rows of the sample that are in use at once.
func (s *weightSearch) try(weights []int) (peak int) {
	o := newOrder(s.split, weights)
	changes := make([]int, o.wave(o.High)+2)
	for _, row := range s.rows {
		changes[o.wave(row)]++
		changes[o.lastUse(row)+1]--
	}
	live := 0
	for _, change := range changes {
		live += change
		peak = max(peak, live)
	}
	if peak <= s.peak {
		s.weights, s.peak = slices.Clone(weights), peak
	}
	return peak
}
