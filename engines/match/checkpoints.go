package match

import (
	"math"
	"slices"
	"sort"
)

const (
	checkpointBytes = 192 << 20
	maxCheckpoints  = 512
	// minCheckpoints are kept however large they are.
	minCheckpoints = 2
)

// checkpoint is a state that nobody advances, with its place in the record.
type checkpoint struct {
	step    int
	applied int
	state   State
	parts   []Part
	bytes   int
}

// checkpoints is sorted by step. Records share it, so every change makes a copy.
type checkpoints []checkpoint

// upTo returns those at or before step.
func (cs checkpoints) upTo(step int) checkpoints {
	return cs[:sort.Search(len(cs), func(i int) bool { return cs[i].step > step })]
}

// latest returns the step of the last checkpoint at or before step, or 0.
func (cs checkpoints) latest(step int) int {
	if before := cs.upTo(step); len(before) > 0 {
		return before[len(before)-1].step
	}
	return 0
}

// with adds c, and thins the rest until they fit in memory.
func (cs checkpoints) with(c checkpoint) checkpoints {
	at := len(cs.upTo(c.step))
	cs = slices.Insert(slices.Clone(cs), at, c)
	cs.reweigh(at)
	cs.reweigh(at + 1)
	for len(cs) > maxCheckpoints || cs.bytes() > checkpointBytes && len(cs) > minCheckpoints {
		i := cs.leastUseful(c.step)
		cs = slices.Delete(cs, i, i+1)
		cs.reweigh(i)
	}
	return cs
}

func (cs checkpoints) bytes() int {
	total := 0
	for _, c := range cs {
		total += c.bytes
	}
	return total
}

// reweigh charges a checkpoint only for what it does not share with the one before.
func (cs checkpoints) reweigh(i int) {
	if i == len(cs) {
		return
	}
	if sharer, ok := cs[i].state.(Sharer); ok {
		var before State
		if i > 0 {
			before = cs[i-1].state
		}
		cs[i].bytes = sharer.BytesBeyond(before)
	}
}

// leastUseful picks the checkpoint whose loss leaves the smallest gap. Gaps near
// the present count for more, since people step back more often than they jump.
func (cs checkpoints) leastUseful(present int) int {
	best, bestCost, previous := 0, math.Inf(1), 0
	for i, c := range cs[:len(cs)-1] {
		distance := math.Abs(float64(c.step - present))
		if cost := float64(cs[i+1].step-previous) / math.Cbrt(1+distance); cost < bestCost {
			best, bestCost = i, cost
		}
		previous = c.step
	}
	return best
}
