package tactixtab

import (
	"context"
	"runtime"
	"sync"
	"time"

	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/tactix"
	"botarcade/widgets/tactixboard"
)

const (
	// maxMemory is less than the command line takes, since nobody asked for this solve.
	maxMemory = 4 << 30
	// instantCells is the size up to which a board is taken apart within a frame, so that labels do not blink.
	instantCells = 2500
	tick         = 200 * time.Millisecond
)

// analyst solves the board in view in the background. Its solver remembers
// shapes, so a move or an edit costs only the components that it changed.
type analyst struct {
	shell   *shell.Shell
	changed func()
	solver  *tactix.Solver
	// working makes a job wait until the one before has given its memory back.
	working sync.Mutex

	board   *tactix.Board
	reading reading
	cancel  context.CancelFunc
	job     int // counts the jobs that were called off, whose news is stale
}

func newAnalyst(s *shell.Shell, changed func()) *analyst {
	// Where there is a core to spare, the window keeps it.
	solver := &tactix.Solver{Memory: min(tactix.DefaultMemory(), maxMemory), Workers: max(2, runtime.GOMAXPROCS(0)-1)}
	return &analyst{shell: s, changed: changed, solver: solver, cancel: func() {}}
}

// follow turns to another board, or with nil stops.
func (a *analyst) follow(board *tactix.Board) {
	if board != a.board {
		a.board = board
		a.start()
	}
}

// toggle cancels the solve, or takes a cancelled one up again.
func (a *analyst) toggle() {
	switch a.reading.stage {
	case cancelled:
		a.start()
	case solving, solvingLong:
		a.cancelSolve()
		a.reading.stage = cancelled
		a.changed()
	}
}

func (a *analyst) cancelSolve() {
	a.cancel()
	a.job++
}

func (a *analyst) start() {
	a.cancelSolve()
	defer a.changed()
	board, job := a.board, a.job
	if board == nil {
		a.reading = reading{}
		return
	}
	// The old picture stands in until there is a new one.
	first := reading{stage: solving, picture: a.reading.picture}
	if board.Width()*board.Height() <= instantCells {
		first = a.open(context.Background(), board)
	}
	a.reading = first
	a.cancel = a.shell.Go(func(ctx context.Context) {
		a.working.Lock()
		defer a.working.Unlock()
		a.work(ctx, job, board, first)
	})
}

// open returns what is known without a search. It has no analysis if ctx has ended.
func (a *analyst) open(ctx context.Context, board *tactix.Board) reading {
	layout, err := tactix.Split(ctx, board)
	if err != nil {
		return reading{}
	}
	r := reading{stage: solving, analysis: a.solver.Open(layout)}
	r.picture = tactixboard.NewPicture(board, r.analysis)
	return r.updated()
}

func (a *analyst) work(ctx context.Context, job int, board *tactix.Board, r reading) {
	publish := func(r reading) {
		a.shell.Do(func() {
			if job == a.job {
				a.reading = r
				a.changed()
			}
		})
	}
	if r.analysis == nil && ctx.Err() == nil {
		r = a.open(ctx, board)
		publish(r)
	}
	if ctx.Err() != nil {
		return
	}
	finished := make(chan error)
	go func(analysis *tactix.Analysis) {
		err := a.solver.Complete(ctx, analysis)
		a.solver.Decide(ctx, analysis)
		finished <- err
	}(r.analysis)
	ticks := time.NewTicker(tick)
	defer ticks.Stop()
	for r.stage != done {
		select {
		case <-ticks.C:
			r.stage, r.progress = solvingLong, a.solver.Progress()
		case r.failure = <-finished:
			r.stage = done
		}
		publish(r.updated())
	}
}
