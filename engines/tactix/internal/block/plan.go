package block

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"botarcade/engines/tactix/internal/graph"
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
	sampleCost   = 150
)

// repeats is about how many values a packed block stores for each that it needs.
const repeats = 1.25

// plan is a choice of low region.
type plan struct {
	low uint64
	// symmetries map the low region, and its lane tokens, onto themselves.
	symmetries [][]int32
	lanes      [laneTokens]int32

	packed bool

	// The sums are of samples of how many blocks there are and, if they are packed,
	// of how many positions have no loose low tokens.
	sum, attachedSum float64
	samples          int
}

func (p *plan) blocks() float64    { return p.sum / float64(p.samples*(1+len(p.symmetries))) }
func (p *plan) positions() float64 { return p.blocks() * float64(int(1)<<bits.OnesCount64(p.low)) }
func (p *plan) cost() float64      { return p.blocks()*blockCost + p.positions()*positionCost }

func (p *plan) bytes() float64 {
	if !p.packed {
		return p.positions() + p.blocks()*3*slotBytes
	}
	values := p.blocks() * (p.attachedSum/p.sum*repeats + chunkValues/2)
	return values*chunkBytes/chunkValues + p.slots()*slotBytes
}

// slots is the size that the table starts with.
func (p *plan) slots() float64 {
	if p.packed {
		return 1.6 * p.blocks()
	}
	return 2 * p.blocks()
}

// planner works on sets of tokens in the graph's own numbering.
type planner struct {
	near   []uint64 // the neighbours of each token
	all    uint64
	random rand.PCG
	plans  []*plan
	packed bool
}

// choosePlan picks the low region that leaves the least work. Its random numbers
// have a fixed seed, so a shape always gets the same plan and the same cost.
func choosePlan(g *graph.Graph, memory float64, packed bool) *plan {
	n := len(g.Cells)
	p := &planner{near: make([]uint64, n), all: ^uint64(0) >> (64 - n), packed: packed}
	p.random.Seed(1, 2)
	hub := 0
	for token, links := range g.Links {
		for _, next := range links {
			if next != graph.None {
				p.near[token] |= 1 << next
			}
		}
		if bits.OnesCount64(p.near[token]) > bits.OnesCount64(p.near[hub]) {
			hub = token
		}
	}
	p.grow(hub, nil)
	if first := p.race(memory); first.cost() < 100*sampleCost*float64(n) {
		return first // a wider search would cost more than it saves
	}
	for _, group := range subgroups(g.Symmetries()) {
		for seed := range n {
			p.grow(seed, group)
		}
	}
	return p.race(memory)
}

// subgroups lists the trivial group, those of one reflection or half turn, and
// the whole group, each without its identity.
func subgroups(symmetries [][]int32) [][][]int32 {
	groups := [][][]int32{nil}
	for _, images := range symmetries {
		if isInvolution(images) {
			groups = append(groups, [][]int32{images})
		}
	}
	if len(symmetries) > 1 {
		groups = append(groups, symmetries)
	}
	return groups
}

func isInvolution(images []int32) bool {
	for token, image := range images {
		if images[image] != int32(token) {
			return false
		}
	}
	return true
}

func (p *planner) around(set uint64) uint64 {
	var near uint64
	for rest := set; rest != 0; rest &= rest - 1 {
		near |= p.near[bits.TrailingZeros64(rest)]
	}
	return near &^ set
}

func orbit(token int, group [][]int32) uint64 {
	set := uint64(1) << token
	for _, images := range group {
		set |= 1 << images[token]
	}
	return set
}

// grow spreads a region from seed, always where the border stays shortest, and
// proposes it at each size that will do.
func (p *planner) grow(seed int, group [][]int32) {
	for low := orbit(seed, group); bits.OnesCount64(low) <= maxLow; {
		if bits.OnesCount64(low) >= minLow {
			p.propose(low, group)
		}
		border := p.around(low)
		if border == 0 {
			return
		}
		best, bestScore := uint64(0), 1<<30
		for rest := border; rest != 0; rest &= rest - 1 {
			token := bits.TrailingZeros64(rest)
			added := orbit(token, group)
			score := 2*bits.OnesCount64((border|p.around(added))&^(low|added)) - 3*bits.OnesCount64(p.near[token]&low)
			if score < bestScore {
				best, bestScore = added, score
			}
		}
		low |= best
	}
}

func (p *planner) propose(low uint64, group [][]int32) {
	if slices.ContainsFunc(p.plans, func(q *plan) bool { return q.low == low && len(q.symmetries) >= len(group) }) {
		return
	}
	// Moves that take a lane token cannot skip whole vectors, so the least involved come first.
	tokens := members(low)
	slices.SortStableFunc(tokens, func(a, b int32) int { return p.involvement(a, low) - p.involvement(b, low) })
	if set, ok := p.findLanes(0, tokens, group); ok {
		p.plans = append(p.plans, &plan{low: low, symmetries: group, lanes: p.pairUp(set), packed: p.packed})
	}
}

func (p *planner) involvement(token int32, low uint64) int {
	return bits.OnesCount64(p.near[token]) + 4*bits.OnesCount64(p.near[token]&^low)
}

// findLanes extends set by whole orbits to four tokens, each of which touches at most one other.
func (p *planner) findLanes(set uint64, tokens []int32, group [][]int32) (uint64, bool) {
	for rest := set; rest != 0; rest &= rest - 1 {
		if bits.OnesCount64(p.near[bits.TrailingZeros64(rest)]&set) > 1 {
			return 0, false
		}
	}
	if size := bits.OnesCount64(set); size >= laneTokens {
		return set, size == laneTokens
	}
	for i, token := range tokens {
		if found, ok := p.findLanes(set|orbit(int(token), group), tokens[i+1:], group); ok {
			return found, true
		}
	}
	return 0, false
}

// pairUp orders the lane tokens so that only the first two and the last two can touch.
func (p *planner) pairUp(set uint64) [laneTokens]int32 {
	lanes := [laneTokens]int32(members(set))
	for other := 2; other < laneTokens; other++ {
		if p.near[lanes[0]]>>lanes[other]&1 != 0 || p.near[lanes[1]]>>lanes[5-other]&1 != 0 {
			lanes[1], lanes[other] = lanes[other], lanes[1]
			break
		}
	}
	return lanes
}

// race samples all plans, and spends ever more samples on the better half of them.
func (p *planner) race(memory float64) *plan {
	field := slices.Clone(p.plans)
	rank := func(q *plan) float64 {
		excess := max(1, 1.2*q.bytes()/memory) // a plan that fits beats a faster one that may not
		return q.cost() * excess * excess
	}
	samples := 6
	if p.packed && field[0].samples > 0 {
		// A plan that is dropped by chance may be the only one that fits.
		samples = max(samples, int(min(100, field[0].cost()/200/sampleCost/float64(len(field)))))
	}
	for spent := 0; ; {
		for _, q := range field {
			p.measure(q, samples)
			spent += samples * sampleCost
		}
		slices.SortStableFunc(field, func(a, b *plan) int { return cmp.Compare(rank(a), rank(b)) })
		// Spend a small share of the solve on a round, and little on a hopeless one.
		allowance := min(field[0].cost()/200, 2e6)
		if len(field) == 1 || float64(spent) > 12*allowance || len(p.plans) <= maxLow-minLow+1 {
			return field[0]
		}
		field = field[:(len(field)+1)/2]
		samples = max(samples, int(allowance)/sampleCost/len(field))
	}
}

func (p *planner) measure(q *plan, samples int) {
	border := p.around(q.low)
	for range samples {
		high, weight := p.sample(border, q.low|border)
		q.sum += weight
		if q.packed {
			contacts := p.around(high) & q.low
			_, lowWeight := p.sample(contacts, contacts|^q.low)
			q.attachedSum += weight * lowWeight
		}
	}
	q.samples += samples
}

// sample draws a set by keeping or dropping each open token, where keeping one
// opens its undecided neighbours. It returns the set and the inverse of its chance,
// whose mean is the number of such sets: Knuth's estimate of the size of a tree.
func (p *planner) sample(open, decided uint64) (set uint64, weight float64) {
	weight = 1
	var randomBits uint64
	for step := 0; open != 0; step++ {
		if step%16 == 0 {
			randomBits = p.random.Uint64()
		}
		token := open & -open
		fresh := p.near[bits.TrailingZeros64(open)] &^ decided
		open &= open - 1
		// Keeping a token that leads to more is likelier, as more sets contain it.
		keep := keepChance[bits.OnesCount64(fresh)]
		if randomBits&15 < keep {
			set, open, decided = set|token, open|fresh, decided|fresh
			weight *= 16 / float64(keep)
		} else {
			weight *= 16 / float64(16-keep)
		}
		randomBits >>= 4
	}
	return set, weight
}

// keepChance is in sixteenths, by the number of tokens that keeping one brings in reach.
var keepChance = [...]uint64{8, 11, 13, 14, 14}

func members(set uint64) []int32 {
	tokens := make([]int32, 0, bits.OnesCount64(set))
	for ; set != 0; set &= set - 1 {
		tokens = append(tokens, int32(bits.TrailingZeros64(set)))
	}
	return tokens
}
