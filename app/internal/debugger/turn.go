package debugger

import (
	"context"

	"botarcade/vm"
)

// firstWindow is how many points a search backwards tries first.
const firstWindow = 1 << 8

// turn is one actor's run within one step.
type turn struct {
	// step is the game step that the turn starts from.
	step int
	runner
}

// runner stands at one point of a turn, and can reach any other. A point is named
// by how many of a CPU's instructions, or of a script's statements, lie behind it.
type runner interface {
	listing() *vm.Listing
	progress() vm.Progress
	fault() string
	// returnsMidLine tells whether a return comes back to the line that made the call, as it does on a CPU.
	returnsMidLine() bool

	// moveTo goes to a point, or to the turn's end if that comes first.
	moveTo(ctx context.Context, target uint64) error
	// scan goes to the point first and calls begin. Then it calls visit at each
	// later point, and stays where visit returns true, at last, or at the turn's end.
	scan(ctx context.Context, first, last uint64, begin func(), visit func(before, after *vm.Progress, trap bool) bool) error
	// widen returns how many points a search backwards should try after a window without a stop.
	widen(window uint64) uint64

	holds(Condition) (bool, error)
	// locate resolves a watch. frame counts from the outermost call, and means nothing to a CPU.
	locate(name string, frame int) (watch, bool)
	// read is as vm.Machine.Read.
	read(watch) (value int64, exists bool)

	// describe fills in a view's Machine or Script.
	describe(view *View, frame int)
	// count adds the whole turn to a profile.
	count(ctx context.Context, p *Profile) error
}

func (t *turn) point() uint64 { return t.progress().Steps }

func (t *turn) over() bool { return t.progress().Status != vm.Running }

// next moves to the first later stop. Without one it leaves the turn at its end.
func (t *turn) next(ctx context.Context, s *stopper) (reason string, err error) {
	if t.over() {
		return "", ctx.Err()
	}
	err = t.scan(ctx, t.point(), endOfTurn, func() { s.begin(t) }, func(before, after *vm.Progress, trap bool) bool {
		reason = s.afterStep(before, after, trap)
		return reason != ""
	})
	return reason, err
}

// previous moves to the last stop among the points 1 to last, or else to point
// 0. It looks in growing windows, so that a near stop is found quickly.
func (t *turn) previous(ctx context.Context, last uint64, s *stopper) (reason string, err error) {
	for window := uint64(firstWindow); last > 0; window = t.widen(window) {
		first := last - min(last, window)
		var stop uint64
		err := t.scan(ctx, first, last, func() { s.begin(t) }, func(before, after *vm.Progress, trap bool) bool {
			if why := s.afterStep(before, after, trap); why != "" {
				stop, reason = after.Steps, why
			}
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
