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

// cpuRunner reaches a point by running a checkpoint forward.
type cpuRunner struct {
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

func newCPURunner(start vm.Machine) *cpuRunner {
	return &cpuRunner{
		machine: start, checkpoints: []checkpoint{{Machine: start.Clone()}},
		stride: firstStride, wordBits: start.Inspect().WordBits,
	}
}

func (r *cpuRunner) listing() *vm.Listing  { return r.machine.Listing() }
func (r *cpuRunner) progress() vm.Progress { return r.machine.Progress() }
func (r *cpuRunner) fault() string         { return r.machine.Fault() }
func (r *cpuRunner) returnsMidLine() bool  { return true }

func (r *cpuRunner) widen(window uint64) uint64 { return min(window*8, 4*r.stride) }

func (r *cpuRunner) holds(c Condition) (bool, error) { return c.holds(r.machine, r.wordBits), nil }

func (r *cpuRunner) describe(view *View, _ int) { view.Machine = r.machine.Clone() }

func (r *cpuRunner) locate(name string, _ int) (watch, bool) {
	location, known := r.machine.Locate(name)
	return watch{name: name, location: location}, known
}

func (r *cpuRunner) read(w watch) (int64, bool) {
	if w.expression != nil { // from a script that had the seat in another turn
		return 0, false
	}
	return r.machine.Read(w.location)
}

func point(m vm.Machine) uint64 { return m.Progress().Steps }

func running(m vm.Machine) bool { return m.Progress().Status == vm.Running }

func (r *cpuRunner) moveTo(ctx context.Context, target uint64) error {
	after := sort.Search(len(r.checkpoints), func(i int) bool { return point(r.checkpoints[i]) > target })
	base := r.checkpoints[after-1].Machine
	if r.local != nil && point(r.local) <= target && point(r.local) > point(base) {
		base = r.local
	}
	if here := point(r.machine); here > target || here < point(base) {
		r.machine = base.Clone()
	}
	if target != endOfTurn && target-point(r.machine) > 2*localCheckpoint {
		if err := r.runTo(ctx, target-localCheckpoint); err != nil {
			return err
		}
		r.local = r.machine.Clone()
	}
	return r.runTo(ctx, target)
}

func (r *cpuRunner) runTo(ctx context.Context, target uint64) error {
	for here := point(r.machine); here < target && running(r.machine); here = point(r.machine) {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.machine.Run(min(target-here, firstStride-here%firstStride))
		r.considerCheckpoint(point(r.machine))
	}
	return nil
}

func (r *cpuRunner) considerCheckpoint(here uint64) {
	if r.stride > rollingStride && here%rollingStride == 0 {
		r.local = r.machine.Clone() // a run may stop anywhere
	}
	if here%r.stride != 0 || here <= point(r.checkpoints[len(r.checkpoints)-1]) {
		return
	}
	clone := r.machine.Clone()
	r.checkpoints = append(r.checkpoints, checkpoint{clone, clone.Inspect().MemoryBytes})
	for len(r.checkpoints) > maxCheckpoints || r.bytes() > checkpointBytes && len(r.checkpoints) > 2 {
		r.stride *= 2
		r.checkpoints = slices.DeleteFunc(r.checkpoints, func(c checkpoint) bool { return point(c)%r.stride != 0 })
	}
}

func (r *cpuRunner) bytes() (total int) {
	for _, c := range r.checkpoints {
		total += c.bytes
	}
	return total
}

func (r *cpuRunner) scan(ctx context.Context, first, last uint64, begin func(), visit func(before, after *vm.Progress, trap bool) bool) error {
	if err := r.moveTo(ctx, first); err != nil {
		return err
	}
	begin()
	// Declared out here, since they escape and would be allocated on every pass.
	var before, after vm.Progress
	for before = r.machine.Progress(); before.Status == vm.Running && before.Steps < last; before = after {
		trap := r.machine.Step()
		after = r.machine.Progress()
		if after.Steps%cancelCheckEvery == 0 {
			r.considerCheckpoint(after.Steps)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		if visit(&before, &after, trap) {
			return nil
		}
	}
	return ctx.Err()
}

func (r *cpuRunner) count(ctx context.Context, p *Profile) error {
	m := r.checkpoints[0].Clone()
	p.Unit = "instructions"
	// A jump out of the program may name any address, and must not size the table.
	limit := max(len(p.Listing.Positions), 1<<16)
	for progress := m.Progress(); progress.Status == vm.Running; progress = m.Progress() {
		if pc := progress.PC; pc >= 0 && pc < limit {
			if pc >= len(p.Counts) {
				p.Counts = append(p.Counts, make([]uint64, pc+1-len(p.Counts))...)
			}
			p.Counts[pc]++
			p.Total++
			if p.Total%cancelCheckEvery == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		m.Step()
	}
	return nil
}
