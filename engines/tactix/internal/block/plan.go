package block

import (
	"cmp"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
)

// The sizes of a low region. Eight tokens always include four that do not touch,
// and the 2^11 positions of eleven are the 64 vectors that a word can list.
const (
	minLow = 8
	maxLow = 11
)

// Costs in nanoseconds, as measured on one core.
const (
	blockCost    = 3500 // finding the children of a block
	positionCost = 3
)

// Plan is a choice of low region for a shape.
type Plan struct {
	graph *graph.Graph
	low   uint64
	// symmetries map the low region, and its lane tokens, onto themselves.
	symmetries [][]int32
	lanes      [laneTokens]int32

	sum     float64 // of the samples of how many blocks there are
	samples int
}

func (p *Plan) blocks() float64    { return p.sum / float64(p.samples*(1+len(p.symmetries))) }
func (p *Plan) positions() float64 { return p.blocks() * float64(int(1)<<bits.OnesCount64(p.low)) }

// Cost estimates the work, in nanoseconds.
func (p *Plan) Cost() float64 { return p.blocks()*blockCost + p.positions()*positionCost }

// Bytes estimates the memory.
func (p *Plan) Bytes() float64 { return p.positions() + p.blocks()*3*region.SlotBytes + 2*minSlabBytes }

type planner struct {
	*region.Finder
	graph *graph.Graph
	plans []*Plan
}

// NewPlan picks the low region that leaves the least work within so many bytes of memory.
// A shape always gets the same plan and the same cost.
func NewPlan(g *graph.Graph, memory float64) *Plan {
	p := &planner{Finder: region.NewFinder(g), graph: g}
	hub := 0
	for token, near := range p.Near {
		if bits.OnesCount64(near) > bits.OnesCount64(p.Near[hub]) {
			hub = token
		}
	}
	p.grow(hub, nil)
	if first := p.race(memory); first.Cost() < 100*region.SampleCost*float64(len(g.Cells)) {
		return first // a wider search would cost more than it saves
	}
	for _, group := range region.Subgroups(g.Symmetries()) {
		for seed := range g.Cells {
			p.grow(seed, group)
		}
	}
	return p.race(memory)
}

func (p *planner) grow(seed int, group [][]int32) {
	for low := range p.Grow(seed, group, minLow, maxLow) {
		p.propose(low, group)
	}
}

func (p *planner) propose(low uint64, group [][]int32) {
	if slices.ContainsFunc(p.plans, func(q *Plan) bool { return q.low == low && len(q.symmetries) >= len(group) }) {
		return
	}
	// Moves that take a lane token cannot skip whole vectors, so the least involved come first.
	tokens := region.Members(low)
	slices.SortStableFunc(tokens, func(a, b int32) int { return p.involvement(a, low) - p.involvement(b, low) })
	if set, ok := p.findLanes(0, tokens, group); ok {
		p.plans = append(p.plans, &Plan{graph: p.graph, low: low, symmetries: group, lanes: p.pairUp(set)})
	}
}

func (p *planner) involvement(token int32, low uint64) int {
	return bits.OnesCount64(p.Near[token]) + 4*bits.OnesCount64(p.Near[token]&^low)
}

// findLanes extends set by whole orbits to four tokens, each of which touches at most one other.
func (p *planner) findLanes(set uint64, tokens []int32, group [][]int32) (uint64, bool) {
	for rest := set; rest != 0; rest &= rest - 1 {
		if bits.OnesCount64(p.Near[bits.TrailingZeros64(rest)]&set) > 1 {
			return 0, false
		}
	}
	if size := bits.OnesCount64(set); size >= laneTokens {
		return set, size == laneTokens
	}
	for i, token := range tokens {
		if found, ok := p.findLanes(set|region.Orbit(int(token), group), tokens[i+1:], group); ok {
			return found, true
		}
	}
	return 0, false
}

// pairUp orders the lane tokens so that only the first two and the last two can touch.
func (p *planner) pairUp(set uint64) [laneTokens]int32 {
	lanes := [laneTokens]int32(region.Members(set))
	for other := 2; other < laneTokens; other++ {
		if p.Near[lanes[0]]>>lanes[other]&1 != 0 || p.Near[lanes[1]]>>lanes[5-other]&1 != 0 {
			lanes[1], lanes[other] = lanes[other], lanes[1]
			break
		}
	}
	return lanes
}

// race samples all plans, and spends ever more samples on the better half of them.
func (p *planner) race(memory float64) *Plan {
	field := slices.Clone(p.plans)
	rank := func(q *Plan) float64 {
		excess := max(1, 1.2*q.Bytes()/memory) // a plan that fits beats a faster one that may not
		return q.Cost() * excess * excess
	}
	samples := 6
	for spent := 0; ; {
		for _, q := range field {
			p.measure(q, samples)
			spent += samples * region.SampleCost
		}
		slices.SortStableFunc(field, func(a, b *Plan) int { return cmp.Compare(rank(a), rank(b)) })
		// Spend a small share of the solve on a round, and little on a hopeless one.
		allowance := min(field[0].Cost()/200, 2e6)
		if len(field) == 1 || float64(spent) > 12*allowance || len(p.plans) <= maxLow-minLow+1 {
			return field[0]
		}
		field = field[:(len(field)+1)/2]
		samples = max(samples, int(allowance)/region.SampleCost/len(field))
	}
}

func (p *planner) measure(q *Plan, samples int) {
	border := p.Around(q.low)
	for range samples {
		_, weight := p.Sample(border, q.low|border)
		q.sum += weight
	}
	q.samples += samples
}
