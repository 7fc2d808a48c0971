package sweep

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
)

// The sizes of a low region. Fewer tokens make rows too short for their overhead.
const (
	minLow = 9
	maxLow = 15
)

// Costs in nanoseconds, as measured on one core.
const (
	rowCost   = 3000 // finding a row's children
	valueCost = 2.5
	// crossingCost is added to a value's for each token beside the low region.
	crossingCost = 0.3
	// A layout costs so much for each set of low tokens, and for each column. The
	// latter covers its terms and the empty lanes of its last strips.
	placeCost, columnCost = 40, 1500
)

const (
	// liveShare is about how much of the table is in use at once.
	liveShare = 0.44
	// overestimate is how far above the truth an estimate of memory may be.
	overestimate = 1.5
	// maxPlanning bounds the work of choosing a region, in nanoseconds.
	maxPlanning = 3e7
)

// Plan is a choice of low region for a shape.
type Plan struct {
	graph      *graph.Graph
	kernel     kernel
	low        uint64
	symmetries [][]int32 // that keep the low region in place
	// touch and border count the tokens on the high and the low side of the region's edge.
	touch, border int

	rowSum, valueSum float64 // over the samples
	samples          int
}

func (p *Plan) perSample(sum float64) float64 { return sum / float64(p.samples*(1+len(p.symmetries))) }
func (p *Plan) rows() float64                 { return p.perSample(p.rowSum) }
func (p *Plan) values() float64               { return p.perSample(p.valueSum) + p.rows()*chunkValues/2 }
func (p *Plan) places() float64               { return math.Exp2(float64(bits.OnesCount64(p.low))) }
func (p *Plan) width() float64                { return p.values() / p.rows() }

func (p *Plan) layouts() float64 {
	return math.Exp2(float64(min(p.touch, p.border))) / float64(1+len(p.symmetries))
}

// Cost estimates the work, in nanoseconds.
func (p *Plan) Cost() float64 {
	setUp := (p.layouts()+2)*p.places()*placeCost + p.layouts()*p.width()*columnCost
	return setUp + p.rows()*rowCost + p.values()*(valueCost+crossingCost*float64(p.touch))
}

// Bytes estimates the memory that Solve takes.
func (p *Plan) Bytes() float64 { return p.bytes(liveShare) }

// TableBytes estimates the memory that Tabulate takes.
func (p *Plan) TableBytes() float64 { return p.bytes(1) }

func (p *Plan) bytes(share float64) float64 {
	layout := 4*p.places() + 4*termsPerColumn*p.width()
	return share*p.values()*chunkBytes/chunkValues + p.rows()*rowOverhead + p.layouts()*layout + 8*float64(p.touch)*lanes*p.width()
}

type planner struct {
	*region.Finder
	graph      *graph.Graph
	symmetries [][]int32
	plans      []*Plan
	proposed   map[uint64]bool
}

// NewPlan picks the low region that leaves the least work within so many bytes of memory.
// A shape always gets the same plan and the same cost.
func NewPlan(g *graph.Graph, memory float64) *Plan { return newPlanner(g).race(memory) }

func newPlanner(g *graph.Graph) *planner {
	p := &planner{Finder: region.NewFinder(g), graph: g, symmetries: g.Symmetries(), proposed: map[uint64]bool{}}
	for _, group := range region.Subgroups(p.symmetries) {
		for seed := range g.Cells {
			for low := range p.Grow(seed, group, minLow, maxLow) {
				p.propose(low)
			}
		}
	}
	p.proposeSlices()
	return p
}

// proposeSlices proposes what a straight line cuts off the shape, from sixteen directions.
func (p *planner) proposeSlices() {
	tokens := region.Members(1<<len(p.Near) - 1)
	for _, d := range []graph.Point{{X: 1}, {X: 2, Y: 1}, {X: 1, Y: 1}, {X: 1, Y: 2}} {
		for range 4 {
			d = graph.Point{X: -d.Y, Y: d.X}
			for _, side := range []int32{-1, 1} {
				slices.SortFunc(tokens, func(i, j int32) int {
					x, y := p.graph.Cells[i].X-p.graph.Cells[j].X, p.graph.Cells[i].Y-p.graph.Cells[j].Y
					return int(cmp.Or(d.X*x+d.Y*y, side*(d.Y*x-d.X*y)))
				})
				var low uint64
				for _, token := range tokens[:min(maxLow, len(tokens))] {
					low |= 1 << token
					p.propose(low)
				}
			}
		}
	}
}

func (p *planner) propose(low uint64) {
	if size := bits.OnesCount64(low); size < minLow || size == len(p.Near) || p.proposed[low] {
		return
	}
	p.proposed[low] = true
	touch := p.Around(low)
	q := &Plan{graph: p.graph, kernel: fastestKernel(), low: low}
	q.touch, q.border = bits.OnesCount64(touch), bits.OnesCount64(p.Around(touch)&low)
	for _, images := range p.symmetries {
		if !slices.ContainsFunc(region.Members(low), func(token int32) bool { return low>>images[token]&1 == 0 }) {
			q.symmetries = append(q.symmetries, images)
		}
	}
	p.plans = append(p.plans, q)
}

// race samples all plans, and spends ever more samples on the better half of them.
func (p *planner) race(memory float64) *Plan {
	rank := func(q *Plan) float64 {
		excess := max(1, 1.2*q.Bytes()/memory) // a plan that fits beats a faster one that may not
		return q.Cost() * excess * excess
	}
	field, rounds := p.plans, float64(bits.Len(uint(len(p.plans))))
	for samples := 8; ; field = field[:(len(field)+1)/2] {
		for _, q := range field {
			for range samples {
				_, rows, values := sampleRow(p.Finder, q.low)
				q.rowSum, q.valueSum = q.rowSum+rows, q.valueSum+values
			}
			q.samples += samples
		}
		slices.SortStableFunc(field, func(a, b *Plan) int { return cmp.Compare(rank(a), rank(b)) })
		if len(field) == 1 {
			return field[0]
		}
		allowance := min(field[0].Cost()/100, maxPlanning) / rounds
		samples = max(8, int(allowance/region.SampleCost)/len(field))
	}
}

// sampleRow draws the high tokens of a row, and tells how many rows and values it stands for.
func sampleRow(f *region.Finder, low uint64) (tokens uint64, rows, values float64) {
	touch := f.Around(low)
	tokens, rows = f.Sample(touch, low|touch)
	contacts := f.Around(tokens&touch) & low
	_, columns := f.Sample(contacts, contacts|^low)
	return tokens, rows, rows * columns
}
