package cli

import (
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"

	"botarcade/engines/tournament"
)

const (
	progressTick = 100 * time.Millisecond
	// progressLineEvery is how often progress is written where there is no terminal.
	progressLineEvery = 30 * time.Second
)

// failureLog writes one line for each bot that fails.
type failureLog struct {
	w    io.Writer
	told map[string]bool
}

func (l failureLog) isNew(f tournament.Failure) bool { return !l.told[f.Bot] }

func (l failureLog) tell(failures []tournament.Failure) {
	for _, f := range failures {
		if l.isNew(f) {
			l.told[f.Bot] = true
			fmt.Fprintf(l.w, "%s failed in game %d: %s\n", f.Bot, f.Game, f.Cause)
		}
	}
}

// showProgress draws a bar on a terminal, and elsewhere writes a line now and then, until hide is called.
// It tells of a failing bot at once, so that a long run can be stopped.
func showProgress(env *environment, run *tournament.Run, failures failureLog) (hide func()) {
	resumed, total := run.Progress()
	written := time.Now()
	erase := func() {}
	show := func(done int) {
		if time.Since(written) >= progressLineEvery {
			written = time.Now()
			fmt.Fprintf(env.stderr, "%d of %d games\n", done, total)
		}
	}
	if env.terminal && resumed < total {
		// The bar counts this run's games only, so that its rate and its forecast are true.
		bar := progressbar.NewOptions(total-resumed,
			progressbar.OptionSetWriter(env.stderr), progressbar.OptionShowCount(), progressbar.OptionShowIts(),
			progressbar.OptionSetItsString("games"), progressbar.OptionSetWidth(24), progressbar.OptionClearOnFinish())
		erase = func() { _ = bar.Clear() }
		show = func(done int) { _ = bar.Set(done - resumed) }
	}
	ticker, stop := time.NewTicker(progressTick), make(chan struct{})
	var showing sync.WaitGroup
	showing.Go(func() {
		for {
			select {
			case <-ticker.C:
			case <-stop:
				return
			}
			if all := run.Failures(); slices.ContainsFunc(all, failures.isNew) {
				erase()
				failures.tell(all)
			}
			done, _ := run.Progress()
			show(done)
		}
	})
	return func() {
		ticker.Stop()
		close(stop)
		showing.Wait()
		erase()
	}
}
