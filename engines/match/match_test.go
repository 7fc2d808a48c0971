package match_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"botarcade/engines/connect4"
	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	goleak.VerifyTestMain(m)
}

var game = connect4.Game()

type fataler interface {
	Helper()
	Fatal(...any)
}

func must(t fataler, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func assemble(t *testing.T, source string) match.Part {
	t.Helper()
	part, err := game.Rebuild(0, match.Source{Origin: match.FromFile, Name: "bot.asm", Data: []byte(source)})
	must(t, err)
	return part
}

func always(t *testing.T, column int) match.Part {
	return assemble(t, fmt.Sprintf(".label _a\nlw r0, %d\nyield\nj _a", column))
}

func start(t *testing.T, options match.Options, parts ...match.Part) *match.Match {
	t.Helper()
	m, err := match.New(game, match.Setup{Seed: 1, Options: options, Parts: parts})
	must(t, err)
	m.KeepCheckpoints()
	t.Cleanup(m.Close)
	return m
}

func columns(m *match.Match) []int { return m.State().(*connect4.State).Columns() }

func expectColumns(t *testing.T, m *match.Match, want ...int) {
	t.Helper()
	if got := columns(m); !slices.Equal(got, want) {
		t.Errorf("the moves are %v, want %v", got, want)
	}
}

func TestMatch_WaitsForAPersonAndRefusesAnIllegalMove(t *testing.T) {
	m := start(t, nil, match.Human, always(t, 1))
	if err := m.Step(t.Context()); !errors.Is(err, match.ErrWaiting) {
		t.Fatalf("got %v", err)
	}
	if m.Act(0, "9") == nil || m.Act(1, "0") == nil || m.Act(7, "0") == nil {
		t.Error("an illegal action was taken")
	}
	must(t, m.Act(0, "3"))
	if err := m.Run(t.Context()); !errors.Is(err, match.ErrWaiting) {
		t.Fatalf("got %v", err)
	}
	expectColumns(t, m, 3, 1)
}

func TestMatch_ASwapStartsAnotherFutureAndLeavesOldRecordsAlone(t *testing.T) {
	m := start(t, nil, always(t, 0), always(t, 1))
	must(t, m.Run(t.Context()))
	old := m.Record()
	must(t, m.Seek(t.Context(), 2))
	must(t, m.Swap(0, always(t, 5)))
	must(t, m.Run(t.Context()))
	expectColumns(t, m, 0, 1, 5, 1, 5, 1, 5, 1)

	again, err := old.Open()
	must(t, err)
	must(t, again.Seek(t.Context(), old.Steps))
	expectColumns(t, again, 0, 1, 0, 1, 0, 1, 0)
}

func TestMatch_RecoversFromAnInterruptedStep(t *testing.T) {
	m := start(t, match.Options{"budget": "1000000000000"}, always(t, 2), assemble(t, ".label _a\nnop\nj _a"))
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	must(t, m.Step(t.Context()))
	if err := m.Step(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Fatalf("got %v", err)
	}
	must(t, m.Seek(t.Context(), 1))
	must(t, m.Swap(1, always(t, 4)))
	must(t, m.Step(t.Context()))
	expectColumns(t, m, 2, 4)
}

// Whatever a person does, every step of the record can be reached again, live and from a replay.
func TestMatch_AnySequenceOfInputsAndSeeksReplays(t *testing.T) {
	bots := matchtest.Setup(t, game, nil, "builtin:random", "builtin:greedy").Parts
	rapid.Check(t, func(r *rapid.T) {
		m, err := match.New(game, match.Setup{Seed: rapid.Uint64().Draw(r, "seed"), Parts: []match.Part{match.Human, bots[0]}})
		must(r, err)
		var history [][]int // by step
		for range rapid.IntRange(1, 60).Draw(r, "actions") {
			switch rapid.IntRange(0, 7).Draw(r, "action") {
			case 0:
				must(r, m.Seek(t.Context(), rapid.IntRange(0, m.Record().Steps).Draw(r, "step")))
			case 1:
				_ = m.Swap(rapid.IntRange(0, 1).Draw(r, "seat"), rapid.SampledFrom(append(bots, match.Human)).Draw(r, "part"))
			case 2, 3:
				for _, seat := range m.Waiting() {
					_ = m.Act(seat, strconv.Itoa(rapid.IntRange(0, 7).Draw(r, "column")))
				}
			default:
				_ = m.Step(t.Context())
			}
			history = history[:min(len(history), m.Record().Steps+1)]
			for len(history) <= m.Position() {
				history = append(history, columns(m)[:min(len(history), len(columns(m)))])
			}
		}
		data, err := m.Record().Encode()
		must(r, err)
		record, err := match.DecodeReplay("saved", data, []*match.Game{game})
		must(r, err)
		replay, err := record.Open()
		must(r, err)
		for step, want := range slices.Backward(history) {
			for _, each := range []*match.Match{m, replay} {
				must(r, each.Seek(t.Context(), step))
				if !slices.Equal(columns(each), want) {
					r.Fatalf("step %d has %v, want %v", step, columns(each), want)
				}
			}
		}
	})
}

// slowAgent answers with the number of questions that it has had, when it is let.
type slowAgent struct {
	release         chan struct{}
	asked, launched atomic.Int32
	closed          atomic.Int32
}

func (a *slowAgent) Source() match.Source {
	return match.Source{Origin: match.FromBuiltin, Name: "slow"}
}

func (a *slowAgent) Launch(int, match.Setup, func(string)) match.Agent {
	a.launched.Add(1)
	return a
}

func (a *slowAgent) Close() { a.closed.Add(1) }

func (a *slowAgent) Ask(match.State) func(context.Context) string {
	n := a.asked.Add(1)
	return func(ctx context.Context) string {
		select {
		case <-a.release:
		case <-ctx.Done():
		}
		return strconv.Itoa(int(n))
	}
}

func TestMatch_AsksAnAgentOnceForEachMove(t *testing.T) {
	agent := &slowAgent{release: make(chan struct{})}
	m := start(t, nil, agent, always(t, 0))
	for range 3 {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
		if err := m.Step(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("got %v", err)
		}
		cancel()
	}
	close(agent.release)
	must(t, m.Step(t.Context()))
	must(t, m.Seek(t.Context(), 0))
	must(t, m.Run(t.Context()))
	expectColumns(t, m, 1, 0, 2, 0, 3, 0, 4)
	m.Close()
	if agent.launched.Load() != 1 || agent.closed.Load() != 1 {
		t.Errorf("launched %d times and closed %d", agent.launched.Load(), agent.closed.Load())
	}
}

func TestGame_CompleteRefusesWhatItCannotStart(t *testing.T) {
	both := []match.Part{match.Human, match.Human}
	for want, setup := range map[string]match.Setup{
		`width must be a whole number from 4 to 32, not "3"`: {Parts: both, Options: match.Options{"width": "3"}},
		`Connect4 has no option "depth"`:                     {Parts: both, Options: match.Options{"depth": "3"}},
		"Yellow cannot be empty":                             {Parts: both[:1]},
	} {
		if _, err := game.Complete(setup); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
