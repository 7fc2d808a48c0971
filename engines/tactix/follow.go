package tactix

import (
	"context"
	"slices"
)

// follower is a layout that keeps up with a game, at the cost of the components that moves touch.
type follower struct {
	*splitter
	// places gives the index in Components for each component's start.
	places map[int32]int
}

// newFollower gives only a part of the layout if ctx ends.
func newFollower(ctx context.Context, b *Board) *follower {
	f := &follower{splitter: newSplitter(b), places: map[int32]int{}}
	_ = f.split(ctx) // it fails only with ctx
	for i, c := range f.Components {
		f.places[c.start] = i
	}
	return f
}

// follow splits again the components that lost tokens by the moves that led to b.
// It reports false, and changes nothing, when it is time to forget old forms.
func (f *follower) follow(ctx context.Context, b *Board, moves []Move) bool {
	if f.stored > 4*b.tokens+1<<12 {
		return false
	}
	var taken, loose []int32
	for _, move := range moves {
		for cell := range move.each {
			taken = append(taken, f.index(cell))
		}
	}
	slices.Sort(taken)
	for _, at := range taken {
		if f.grid[at] != withdrawn {
			f.walk(context.WithoutCancel(ctx), at, f.upright(), withdrawn)
			loose = append(loose, f.queue...)
			f.remove(slices.Min(f.queue))
		}
	}
	for _, at := range taken {
		f.grid[at] = empty
	}
	f.board = b
	slices.Sort(loose)
	for _, at := range loose {
		if f.grid[at] == withdrawn {
			f.places[at] = len(f.Components)
			f.add(ctx, at)
		}
	}
	return true
}

func (f *follower) remove(start int32) {
	i, last := f.places[start], len(f.Components)-1
	f.Shapes[f.Components[i].Shape()].Count--
	f.places[f.Components[last].start] = i
	f.Components[i], f.Components = f.Components[last], f.Components[:last]
	delete(f.places, start)
}
