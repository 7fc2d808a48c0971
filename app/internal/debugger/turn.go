package debugger

import (
	"context"
	"slices"
	"sort"

	"botarcade/vm"
)

const (
	// firstStride is about a millisecond of the tuned loops.
	firstStride      = 1 << 18
	rollingStride    = 2 * firstStride
	checkpointBytes  = 256 << 20
	maxCheckpoints   = 1024
	localCheckpoint  = 1 << 14
	cancelCheckEvery = 1 << 14
)

// turn is one actor's run within one step, with the means to reach any point of it.
// A point is named by how many instructions lie behind it.
type turn struct {
	// step is the game step that the turn starts from.
	step    int
	machine vm.Machine
	// checkpoints is sorted, starts with point 0, and has the multiples of stride.
	checkpoints []checkpoint
	stride      uint64
	// local lies just behind the last far point gone to, since a step back often follows.
	local    vm.Machine
	wordBits int
}

type checkpoint struct {
	vm.Machine
	bytes int
}

func newTurn(step int, start vm.Machine) *turn {
	return &turn{
		step: step, machine: start, checkpoints: []checkpoint{{Machine: start.Clone()}},
		stride: firstStride, wordBits: start.Inspect().WordBits,
	}
}

func point(m vm.Machine) uint64 { return m.Progress().Steps }

func running(m vm.Machine) bool { return m.Progress().Status == vm.Running }

// moveTo goes to a point, or to the turn's end if that comes first.
func (t *turn) moveTo(ctx context.Context, target uint64) error {
	after := sort.Search(len(t.checkpoints), func(i int) bool { return point(t.checkpoints[i]) > target })
	base := t.checkpoints[after-1].Machine
	if t.local != nil && point(t.local) <= target && point(t.local) > point(base) {
		base = t.local
	}
	if here := point(t.machine); here > target || here < point(base) {
		t.machine = base.Clone()
	}
	if target != endOfTurn && target-point(t.machine) > 2*localCheckpoint {
		if err := t.runTo(ctx, target-localCheckpoint); err != nil {
			return err
		}
		t.local = t.machine.Clone()
	}
	return t.runTo(ctx, target)
}

func (t *turn) runTo(ctx context.Context, target uint64) error {
	for here := point(t.machine); here < target && running(t.machine); here = point(t.machine) {
		if err := ctx.Err(); err != nil {
			return err
		}
		t.machine.Run(min(target-here, firstStride-here%firstStride))
		t.considerCheckpoint(point(t.machine))
	}
	return nil
}

func (t *turn) considerCheckpoint(here uint64) {
	if t.stride > rollingStride && here%rollingStride == 0 {
		t.local = t.machine.Clone() // a run may stop anywhere
	}
	if here%t.stride != 0 || here <= point(t.checkpoints[len(t.checkpoints)-1]) {
		return
	}
	clone := t.machine.Clone()
	t.checkpoints = append(t.checkpoints, checkpoint{clone, clone.Inspect().MemoryBytes})
	for len(t.checkpoints) > maxCheckpoints || t.bytes() > checkpointBytes && len(t.checkpoints) > 2 {
		t.stride *= 2
		t.checkpoints = slices.DeleteFunc(t.checkpoints, func(c checkpoint) bool { return point(c)%t.stride != 0 })
	}
}

func (t *turn) bytes() (total int) {
	for _, c := range t.checkpoints {
		total += c.bytes
	}
	return total
}

// scan single-steps up to the point limit, and calls found wherever the
// stopper has a reason to stop, until found returns true.
func (t *turn) scan(ctx context.Context, limit uint64, s *stopper, found func(at uint64, reason string) bool) error {
	s.begin(t)
	before := t.machine.Progress()
	for before.Status == vm.Running && before.Steps < limit {
		trap := t.machine.Step()
		after := t.machine.Progress()
		if after.Steps%cancelCheckEvery == 0 {
			t.considerCheckpoint(after.Steps)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if reason := s.afterStep(&before, &after, trap); reason != "" && found(after.Steps, reason) {
			return nil
		}
		before = after
	}
	return ctx.Err()
}

// next moves to the first later stop. Without one it leaves the turn at its end.
func (t *turn) next(ctx context.Context, s *stopper) (reason string, err error) {
	err = t.scan(ctx, endOfTurn, s, func(_ uint64, why string) bool {
		reason = why
		return true
	})
	return reason, err
}

// previous moves to the last stop among the points 1 to last, or else to point
// 0. It looks in growing windows, so that a near stop is found quickly.
func (t *turn) previous(ctx context.Context, last uint64, s *stopper) (reason string, err error) {
	for window := uint64(1 << 8); last > 0; window = min(window*8, 4*t.stride) {
		first := last - min(last, window)
		if err := t.moveTo(ctx, first); err != nil {
			return "", err
		}
		var stop uint64
		err := t.scan(ctx, last, s, func(at uint64, why string) bool {
			stop, reason = at, why
			return false
		})
		if err != nil {
			return "", err
		}
		if reason != "" {
			return reason, t.moveTo(ctx, stop)
		}
		last = first
	}
	return "", t.moveTo(ctx, 0)
}
