package region

import (
	"iter"
	"math/bits"
	"math/rand/v2"

	"botarcade/engines/tactix/internal/graph"
)

// SampleCost is the work of Finder.Sample, in nanoseconds.
const SampleCost = 150

// Finder proposes low regions and estimates what they leave, in the graph's own
// numbering. Its random numbers have a fixed seed, so a shape always gets the same estimates.
type Finder struct {
	Near   []uint64 // the neighbours of each token
	random rand.PCG
}

// NewFinder takes a graph of up to 64 tokens.
func NewFinder(g *graph.Graph) *Finder {
	f := &Finder{Near: make([]uint64, len(g.Cells))}
	f.random.Seed(1, 2)
	for token, links := range g.Links {
		for _, next := range links {
			if next != graph.None {
				f.Near[token] |= 1 << next
			}
		}
	}
	return f
}

// Subgroups lists the trivial group, those of one reflection or half turn, and
// the whole group, each without its identity.
func Subgroups(symmetries [][]int32) [][][]int32 {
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

// Orbit returns a token and its images.
func Orbit(token int, group [][]int32) uint64 {
	set := uint64(1) << token
	for _, images := range group {
		set |= 1 << images[token]
	}
	return set
}

// Around returns the tokens beside a set.
func (f *Finder) Around(set uint64) uint64 {
	var near uint64
	for rest := set; rest != 0; rest &= rest - 1 {
		near |= f.Near[bits.TrailingZeros64(rest)]
	}
	return near &^ set
}

// Grow spreads a region from seed, always where the border stays shortest, and
// yields it at each size from least to most. The group maps each onto itself.
func (f *Finder) Grow(seed int, group [][]int32, least, most int) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for low := Orbit(seed, group); bits.OnesCount64(low) <= most; {
			if bits.OnesCount64(low) >= least && !yield(low) {
				return
			}
			border := f.Around(low)
			if border == 0 {
				return
			}
			best, bestScore := uint64(0), 1<<30
			for rest := border; rest != 0; rest &= rest - 1 {
				token := bits.TrailingZeros64(rest)
				added := Orbit(token, group)
				score := 2*bits.OnesCount64((border|f.Around(added))&^(low|added)) - 3*bits.OnesCount64(f.Near[token]&low)
				if score < bestScore {
					best, bestScore = added, score
				}
			}
			low |= best
		}
	}
}

// Sample draws a set by keeping or dropping each open token, where keeping one
// opens its undecided neighbours. It returns the set and the inverse of its chance,
// whose mean is the number of such sets: Knuth's estimate of the size of a tree.
func (f *Finder) Sample(open, decided uint64) (set uint64, weight float64) {
	weight = 1
	var randomBits uint64
	for step := 0; open != 0; step++ {
		if step%16 == 0 {
			randomBits = f.random.Uint64()
		}
		token := open & -open
		fresh := f.Near[bits.TrailingZeros64(open)] &^ decided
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
