package tournament

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"botarcade/engines/match"
	"botarcade/vm"
)

// dice is a game that this package has never heard of, and that costs nothing to
// play. Both seats throw once, and the higher throw wins. A bot's file is "SIDES
// LUCK": its die, and which stream of random numbers it draws from.
func dice() *match.Game {
	seat := func(key string) match.Slot {
		return match.Slot{Key: key, Label: key, Seat: true, Human: true, Extensions: []string{".die"}, Native: []string{"six"}, Default: "builtin:six"}
	}
	return &match.Game{
		ID: "dice", Title: "Dice", Unit: "throw", Slots: []match.Slot{seat("first"), seat("second")},
		Options: []match.Option{{Key: "table", Default: "green", Words: []string{"green", "red"}}},
		Build: func(_ int, src match.Source, _ match.Include) (match.Part, vm.Diagnostics) {
			d := &die{src: src, sides: 6}
			if _, err := fmt.Sscan(string(src.Data), &d.sides, &d.luck); err != nil && src.Origin == match.FromFile {
				return nil, vm.Diagnostics{vm.Errorf(vm.Pos{File: src.Name, Line: 1}, "this is no die")}
			}
			return d, nil
		},
		Start: func(setup match.Setup) (match.State, error) { return &diceState{setup: setup}, nil },
	}
}

type die struct {
	src   match.Source
	sides int
	luck  uint64
}

func (d *die) Source() match.Source { return d.src }

func newDie(sides int, luck uint64) match.Part {
	return &die{match.Source{Origin: match.FromFile, Name: "my.die"}, sides, luck}
}

// diceState has only the methods that a tournament calls.
type diceState struct {
	match.State
	setup  match.Setup
	throws []int
}

func (s *diceState) Needs() []int             { return nil }
func (s *diceState) Time() int                { return len(s.throws) / 2 }
func (s *diceState) Events() []match.Event    { return nil }
func (s *diceState) Summary() ([]byte, error) { return []byte("{}"), nil }

func (s *diceState) Advance(context.Context) error {
	for seat, part := range s.setup.Parts {
		d := part.(*die)
		random := rand.NewPCG(mix(mix(s.setup.Seed, d.luck), uint64(seat)), 1)
		s.throws = append(s.throws, int(random.Uint64()%uint64(d.sides)))
	}
	return nil
}

func (s *diceState) Moves() []match.Move {
	return []match.Move{{Seat: 0, Text: fmt.Sprint(s.throws[0])}, {Seat: 1, Text: fmt.Sprint(s.throws[1])}}
}

func (s *diceState) Result() *match.Result {
	switch {
	case s.throws == nil:
		return nil
	case s.throws[0] > s.throws[1]:
		return &match.Result{Winner: 1, Reason: "higher", Text: "first wins"}
	case s.throws[0] < s.throws[1]:
		return &match.Result{Winner: 2, Reason: "higher", Text: "second wins"}
	}
	return &match.Result{Reason: "draw", Text: "a draw"}
}

// folderOf writes pairs of a name and a content.
func folderOf(t testing.TB, files ...string) string {
	t.Helper()
	folder := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(folder, files[i])
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		must(t, os.WriteFile(path, []byte(files[i+1]), 0o644))
	}
	return folder
}

func diceSettings(t testing.TB, games int) Settings {
	return Settings{Game: dice(), Games: games, Seed: 7, Bots: []string{folderOf(t, "big.die", "2000 1", "fair.die", "1000 2", "small.die", "500 3")}}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func prepare(t testing.TB, settings Settings) *Tournament {
	t.Helper()
	tournament, err := New(t.Context(), settings)
	must(t, err)
	return tournament
}

func playOut(t testing.TB, tournament *Tournament, workers int, shard Shard, log string) Report {
	t.Helper()
	run, err := tournament.Open(t.Context(), shard, log)
	must(t, err)
	must(t, run.Play(t.Context(), workers, nil))
	must(t, run.Close())
	return run.Report()
}

func standingOf(t testing.TB, report Report, name string) Standing {
	t.Helper()
	var all []string
	for _, s := range report.Standings {
		all = append(all, s.Name)
		if s.Name == name {
			return s
		}
	}
	t.Fatalf("there is no %s among %q", name, all)
	return Standing{}
}
