// Package shell is what every part of the window shares: the way onto the UI
// goroutine and off it, settings, messages, dialogs and commands.
//
// Unless a method says otherwise, it is called on the UI goroutine.
package shell

import (
	"context"
	"sync"
	"time"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/settings"
	"botarcade/vm/crash"
	"botarcade/widgets"
)

const (
	messageLife    = 10 * time.Second
	maxCrashAlerts = 5
)

// Shell belongs to one window.
type Shell struct {
	Window   fyne.Window
	Tips     *widgets.Tips
	Settings *settings.Store
	// DataDir holds the settings and whatever else lasts. It may not exist yet.
	DataDir string
	// Message is the status bar's line.
	Message *widgets.Label
	// Driver may be nil.
	Driver Driver

	dispatch func(func())
	ctx      context.Context
	cancel   context.CancelFunc
	workers  sync.WaitGroup
	onUI     sync.Mutex
	messages int
	dialogs  []*Dialog
	crashes  map[string]bool
}

// New reads the settings. dispatch queues a function for the UI goroutine.
func New(window fyne.Window, dataDir string, dispatch func(func())) *Shell {
	s := &Shell{Window: window, Tips: widgets.NewTips(), DataDir: dataDir, Message: widgets.NewLabel("", widgets.Muted), dispatch: dispatch}
	s.crashes = map[string]bool{}
	s.ctx, s.cancel = context.WithCancel(context.Background())
	var err error
	s.Settings, err = settings.Open(dataDir, func(err error) { s.Do(func() { s.Alert(err) }) })
	if err != nil {
		s.Do(func() { s.Alert(err) })
	}
	return s
}

// Do runs f on the UI goroutine, later, unless the window has closed. Any goroutine may call it.
func (s *Shell) Do(f func()) {
	if s.ctx.Err() != nil {
		return
	}
	s.dispatch(func() {
		// Once its loop has ended, Fyne runs this on the caller.
		s.onUI.Lock()
		defer s.onUI.Unlock()
		if s.ctx.Err() == nil {
			s.Guard(f)
		}
	})
}

// Guard runs f, and turns a panic into an alert, so that one tab's bug leaves the others alive.
func (s *Shell) Guard(f func()) {
	if err := crash.Guard("updating the window", f); err != nil {
		s.alertCrash(err)
	}
}

// alertCrash opens a dialog once for each cause, since a bug in showing a game recurs with every frame.
func (s *Shell) alertCrash(err error) {
	if !s.crashes[err.Error()] && len(s.crashes) < maxCrashAlerts {
		s.crashes[err.Error()] = true
		s.Alert(err)
	}
	s.Say(err.Error(), widgets.Bad)
}

// Go runs work in the background. Closing the window ends ctx and waits for it.
func (s *Shell) Go(work func(ctx context.Context)) context.CancelFunc {
	ctx, cancel := context.WithCancel(s.ctx)
	s.workers.Go(func() {
		defer cancel()
		if err := crash.Guard("working in the background", func() { work(ctx) }); err != nil {
			s.Do(func() { s.alertCrash(err) })
		}
	})
	return cancel
}

// Write runs a job that stores something in the background, and reports how it went.
func (s *Shell) Write(success string, job func() error) {
	s.Go(func(context.Context) {
		err := job()
		s.Do(func() {
			if err != nil {
				s.Alert(err)
			} else {
				s.Say(success, widgets.Good)
			}
		})
	})
}

// Say shows a line in the status bar for a while.
func (s *Shell) Say(text string, tone widgets.Tone) {
	s.Message.Set(text, tone)
	s.messages++
	shown := s.messages
	time.AfterFunc(messageLife, func() {
		s.Do(func() {
			if s.messages == shown {
				s.Message.Set("", widgets.Muted)
			}
		})
	})
}

// Stop ends the traffic to the UI goroutine, and tells all workers to finish.
func (s *Shell) Stop() {
	s.onUI.Lock()
	defer s.onUI.Unlock()
	s.cancel()
}

// Wait follows Stop, and returns when the workers have finished and the settings are written.
func (s *Shell) Wait() {
	s.workers.Wait()
	s.Settings.Close()
}

// Latest runs jobs in the background, one at a time and with a rest between
// them. Of the jobs that arrive meanwhile, only the last is run.
type Latest struct {
	shell *Shell
	rest  time.Duration
	busy  bool
	next  func() (apply func())
}

// NewLatest returns an idle Latest.
func (s *Shell) NewLatest(rest time.Duration) *Latest { return &Latest{shell: s, rest: rest} }

// Run queues a job. What the job returns is run on the UI goroutine.
func (l *Latest) Run(job func() (apply func())) {
	if l.busy {
		l.next = job
		return
	}
	l.busy, l.next = true, nil
	l.shell.Go(func(ctx context.Context) {
		began := time.Now()
		defer l.shell.Do(l.finish) // even after a panic
		l.shell.Do(job())
		select {
		case <-time.After(max(l.rest, 2*time.Since(began))):
		case <-ctx.Done():
		}
	})
}

func (l *Latest) finish() {
	l.busy = false
	if l.next != nil {
		l.Run(l.next)
	}
}
