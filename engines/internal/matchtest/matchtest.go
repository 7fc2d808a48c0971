// Package matchtest holds a game to the contract of package match.
package matchtest

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"botarcade/engines/match"
	"botarcade/vm/script"
)

// Setup loads a reference for each of the first slots, and the defaults for the rest.
func Setup(t testing.TB, game *match.Game, options match.Options, refs ...string) match.Setup {
	t.Helper()
	setup := match.Setup{Seed: 1, Options: options}
	for i, slot := range game.Slots {
		ref := slot.Default
		if i < len(refs) {
			ref = refs[i]
		}
		loaded := game.Load(i, ref)
		if err := loaded.Diagnostics.Err(); err != nil {
			t.Fatal(err)
		}
		setup.Parts = append(setup.Parts, loaded.Part)
	}
	return setup
}

// Play runs a game to its end.
func Play(t testing.TB, game *match.Game, setup match.Setup) *match.Match {
	t.Helper()
	m := Start(t, game, setup)
	if err := m.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	return m
}

// Start begins a match, which is closed when the test ends.
func Start(t testing.TB, game *match.Game, setup match.Setup) *match.Match {
	t.Helper()
	m, err := match.New(game, setup)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m
}

// Conform plays at most steps steps, and checks that clones are independent,
// that seeks and a saved replay give the same game, and that the game's
// machines and scripts do in the debugger what they do in play.
func Conform(t *testing.T, game *match.Game, setup match.Setup, steps int) {
	t.Helper()
	m := Start(t, game, setup)
	m.KeepCheckpoints()
	var clones []match.State
	var want []string
	for {
		clones = append(clones, m.State().Clone())
		want = append(want, fingerprint(m.State()))
		if m.Position() == steps {
			break
		}
		if err := m.Step(t.Context()); errors.Is(err, match.ErrOver) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
	}
	if len(clones) < 2 {
		t.Fatal("the game took no step")
	}
	checkClones(t, clones, want)
	checkSeeks(t, m, want)

	data, err := m.Record().Encode()
	if err != nil {
		t.Fatal(err)
	}
	record, err := match.DecodeReplay("saved", data, []*match.Game{game})
	if err != nil {
		t.Fatal(err)
	}
	replay, err := record.Open()
	if err != nil {
		t.Fatal(err)
	}
	checkSeeks(t, replay, want)
	checkTurns(t, replay, want)
}

func fingerprint(state match.State) string {
	summary, err := state.Summary()
	var drawn match.Drawing
	if drawings, ok := state.(match.Drawings); ok {
		drawn = drawings.Drawing(0)
	}
	return fmt.Sprintf("%d %q %v %v %v %v %s %v", state.Time(), state.Status(), state.Sample(nil), state.Moves(), state.Events(), drawn, summary, err)
}

// checkClones reads from two goroutines, for the race detector to watch.
func checkClones(t *testing.T, clones []match.State, want []string) {
	series := 0
	for _, chart := range clones[0].Charts() {
		series += len(chart.Series)
	}
	var readers sync.WaitGroup
	for range 2 {
		readers.Go(func() {
			for step, clone := range clones {
				if got := fingerprint(clone.Clone()); got != want[step] {
					t.Errorf("the clone of step %d changed:\n got %s\nwant %s", step, got, want[step])
					return
				}
				if got := len(clone.Sample(nil)); got != series {
					t.Errorf("step %d has %d values for %d series", step, got, series)
					return
				}
			}
		})
	}
	readers.Wait()
}

func checkSeeks(t *testing.T, m *match.Match, want []string) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	for _, step := range []int{random.IntN(len(want)), 0, len(want) - 1, random.IntN(len(want))} {
		if err := m.Seek(t.Context(), step); err != nil {
			t.Fatal(err)
		}
		if got := fingerprint(m.State()); got != want[step] {
			t.Fatalf("after a seek to step %d:\n got %s\nwant %s", step, got, want[step])
		}
	}
}

// checkTurns advances a clone at each step, and compares private turns with real ones.
func checkTurns(t *testing.T, m *match.Match, want []string) {
	t.Helper()
	for step := range len(want) - 1 {
		if err := m.Seek(t.Context(), step); err != nil {
			t.Fatal(err)
		}
		before, err := m.Primed()
		if err != nil {
			t.Fatal(err)
		}
		after := before.Clone()
		if err := after.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
		if got := fingerprint(after); got != want[step+1] {
			t.Fatalf("a clone advanced to step %d:\n got %s\nwant %s", step+1, got, want[step+1])
		}
		checkScriptTurns(t, m.Record().Game, before, after)
		machines, ok := before.(match.Machines)
		if !ok {
			continue
		}
		for actor := range machines.Actors() {
			turn := machines.Turn(t.Context(), actor)
			if turn == nil {
				continue
			}
			turn.Run(1 << 62)
			played := after.(match.Machines).Machine(actor)
			if turn.Progress() != played.Progress() {
				t.Fatalf("step %d, actor %d: the turn ends at %+v, but in play at %+v", step, actor, turn.Progress(), played.Progress())
			}
		}
	}
}

// checkScriptTurns runs each private turn twice. Both runs must do what the script did on the way to after.
func checkScriptTurns(t *testing.T, game *match.Game, before, after match.State) {
	t.Helper()
	turns, ok := before.(match.ScriptTurns)
	if !ok {
		return
	}
	was := fingerprint(before)
	for seat := range game.Seats() {
		turn, played := turns.ScriptTurn(t.Context(), seat), after.(match.Scripts).Script(seat)
		if turn == nil {
			if played != nil && played.Steps != before.(match.Scripts).Script(seat).Steps {
				t.Fatalf("at time %d, seat %d plays a turn that the debugger does not get", before.Time(), seat)
			}
			continue
		}
		for range 2 {
			var end *script.Stop
			if err := turn.Trace(t.Context(), 1<<62, func(stop *script.Stop) bool { end = stop; return false }); err != nil {
				t.Fatal(err)
			}
			if steps, _ := end.Used(); steps != played.Steps || !slices.Equal(end.Prints(), played.Prints) {
				t.Fatalf("at time %d, seat %d: the turn takes %d steps and prints %q, but in play %d and %q",
					before.Time(), seat, steps, end.Prints(), played.Steps, played.Prints)
			}
		}
	}
	if fingerprint(before) != was {
		t.Fatalf("at time %d, a private turn changes the game", before.Time())
	}
}
