package session

import (
	"context"
	"strings"
	"testing"
	"time"

	"botarcade/engines/connect4"
	"botarcade/engines/match"
	"botarcade/vm/crash"
)

func awaitOutcome(t *testing.T, outcome <-chan error) error {
	t.Helper()
	select {
	case err := <-outcome:
		return err
	case <-time.After(30 * time.Second):
		t.Fatal("the callback was dropped")
		return nil
	}
}

func TestSession_AnswersEveryCallbackWhenAnotherGameStarts(t *testing.T) {
	w, outcome := open(t), make(chan error, 1)
	w.Act(0, "3", func(err error) { outcome <- err })
	if awaitOutcome(t, outcome) == nil {
		t.Error("an action was taken with no game")
	}
	w.start(match.HumanRef, match.HumanRef).await(true)
	// All three reach the session together, so the action is still waiting for the seek.
	holding, held := make(chan struct{}), make(chan struct{})
	w.send(func(*runner) {
		close(holding)
		<-held
	})
	<-holding
	w.Seek(0)
	w.Act(0, "3", func(err error) { outcome <- err })
	w.start(match.HumanRef, match.HumanRef)
	close(held)
	if awaitOutcome(t, outcome) == nil {
		t.Error("an action was taken in a game that had gone")
	}
}

// faulty is a state with a bug in one method, after the first step.
type faulty struct {
	match.State
	method string
}

func (f faulty) explodeIn(method string) {
	if f.method == method && f.Time() > 0 {
		panic("a bug in " + method)
	}
}

func (f faulty) Advance(ctx context.Context) error {
	f.explodeIn("Advance")
	return f.State.Advance(ctx)
}

func (f faulty) Events() []match.Event {
	f.explodeIn("Events")
	return f.State.Events()
}

func (f faulty) Clone() match.State {
	f.explodeIn("Clone")
	return faulty{f.State.Clone(), f.method}
}

func TestSession_APanicStopsOnlyThatGame(t *testing.T) {
	crash.SetFolder(t.TempDir())
	for _, method := range []string{"Advance", "Events", "Clone"} {
		broken := connect4.Game()
		broken.Start = func(setup match.Setup) (match.State, error) {
			state, err := game.Start(setup)
			return faulty{state, method}, err
		}
		w := open(t)
		w.Start(broken, match.Setup{Parts: []match.Part{part(t, always(0)), part(t, always(1))}}, nil)
		for deadline := time.Now().Add(30 * time.Second); w.Frame() == nil || w.Frame().Trouble == ""; time.Sleep(time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("no trouble was reported for %s", method)
			}
		}
		failed := w.Frame()
		if !strings.Contains(failed.Trouble, "a bug in "+method+"; the stack trace is in") {
			t.Errorf("got %q", failed.Trouble)
		}
		started := make(chan error, 1)
		w.Start(game, match.Setup{Parts: []match.Part{part(t, always(2)), match.Human}}, func(err error) { started <- err })
		if err := awaitOutcome(t, started); err != nil {
			t.Fatal(err)
		}
		w.await(true, 2)
	}
}
