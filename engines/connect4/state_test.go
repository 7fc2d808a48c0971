package connect4

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"botarcade/engines/match"
	"botarcade/vm"
)

func botOf(t testing.TB, source string) match.Part {
	t.Helper()
	part, diagnostics := build(0, match.Source{Name: "my.asm", Data: []byte(strings.ReplaceAll(source, "|", "\n"))}, nil)
	if part == nil {
		t.Fatal(diagnostics)
	}
	return part
}

// hotSeat has two people play the columns, a digit each.
func hotSeat(t *testing.T, options match.Options, columns string) *State {
	t.Helper()
	s := begin(t, setupOf(t, options, match.HumanRef, match.HumanRef))
	for _, column := range columns {
		if needs := s.Needs(); !slices.Equal(needs, []int{s.ToMove()}) {
			t.Fatalf("Needs is %v with seat %d to move", needs, s.ToMove())
		}
		if err := s.Act(s.ToMove(), string(column)); err != nil {
			t.Fatal(err)
		}
		advance(t, s)
	}
	return s
}

func swap(t *testing.T, s *State, seat int, part match.Part) {
	t.Helper()
	if err := s.Swap(seat, part); err != nil {
		t.Fatal(err)
	}
}

func TestState_WinningLines(t *testing.T) {
	for columns, want := range map[string]string{
		"0101010":     "[[{0 0} {0 1} {0 2} {0 3}]]",
		"001133442":   "[[{0 0} {1 0} {2 0} {3 0} {4 0}]]",
		"01122323363": "[[{0 0} {1 1} {2 2} {3 3}]]",
		"65544343303": "[[{3 3} {4 2} {5 1} {6 0}]]",
		"010":         "[]",
	} {
		s := hotSeat(t, nil, columns)
		if got := fmt.Sprint(s.WinningLines()); got != want || (s.Result() != nil) != (want != "[]") {
			t.Errorf("%s: lines %s, want %s; %s", columns, got, want, s.Status())
		}
	}
}

func TestState_LinesDoNotWrapAroundEdges(t *testing.T) {
	// Red has the top two of column 0 and the bottom two of column 1: neighbours in memory.
	if s := hotSeat(t, settings(1, 4, 4), "10100303"); s.Result() != nil {
		t.Error(s.Status())
	}
}

func TestState_Result(t *testing.T) {
	for columns, want := range map[string]match.Result{
		"0101010":          {Winner: 1, Reason: fourInARow, Text: "Red wins: four in a row on move 7", Scores: []float64{1, 0}},
		"01210131":         {Winner: 2, Reason: fourInARow, Text: "Yellow wins: four in a row on move 8", Scores: []float64{0, 1}},
		"0101101023233232": {Reason: draw, Text: "Draw: the board is full", Scores: []float64{0.5, 0.5}},
	} {
		s := hotSeat(t, settings(1, 4, 4), columns)
		if got := s.Result(); !reflect.DeepEqual(got, &want) || s.ToMove() != match.NoSeat || s.Needs() != nil {
			t.Errorf("%s: got %+v, want %+v", columns, got, want)
		}
	}
}

func TestState_RefusesAPersonsIllegalMove(t *testing.T) {
	s := hotSeat(t, nil, "000000")
	before := s.Clone()
	for action, want := range map[string]string{
		"0": "column 0 is full", "7": "there is no column 7, only 0 to 6",
		"-1": "a move is a column from 0 to 6", "left": "a move is a column from 0 to 6", "": "a move is a column from 0 to 6",
	} {
		if err := s.Act(0, action); err == nil || err.Error() != want {
			t.Errorf("%q: got %v, want %s", action, err, want)
		}
	}
	if err := s.Act(1, "3"); err == nil {
		t.Error("Yellow moved out of turn")
	}
	if err := s.Advance(t.Context()); !errors.Is(err, match.ErrWaiting) {
		t.Errorf("Advance without a move: %v", err)
	}
	if !reflect.DeepEqual(before, s) {
		t.Error("a refused move changed the game")
	}
}

type outsider struct{ match.Outside }

func (outsider) Source() match.Source { return match.Source{Name: "outsider"} }

func TestState_AnOutsidersIllegalMoveLoses(t *testing.T) {
	for action, reason := range map[string]string{"0": fullColumn, "7": illegalColumn, "": illegalColumn} {
		s := hotSeat(t, nil, "000000")
		swap(t, s, 0, outsider{})
		if err := s.Act(0, action); err != nil {
			t.Fatal(err)
		}
		advance(t, s)
		if result := s.Result(); result.Winner != 2 || result.Reason != reason || result.Blame.Seat != 0 {
			t.Errorf("%q: %+v", action, result)
		}
	}
}

func TestState_BlamesTheLine(t *testing.T) {
	for _, test := range []struct {
		source, reason, detail string
		line, refused          int
	}{
		{"lw r0, 0|yield", fullColumn, "column 0 is full", 2, 0},
		{"lw r0, -1|nop|yield", illegalColumn, "there is no column 65535", 3, 65535},
		{"nop|ill|yield", illegalInstruction, "illegal instruction 0xFFFF at address 0x0001", 2, noAnswer},
		{"nop|nop", illegalInstruction, "where the program has no code", 2, noAnswer},
		{"lw r4, 100|j r4|yield", illegalInstruction, "at address 0x0064", 2, noAnswer},
		{"", illegalInstruction, "at address 0x0000", 0, noAnswer},
		{".label _a|nop|j _a", timeout, "no yield within 30000 instructions", 3, noAnswer},
	} {
		s := hotSeat(t, nil, "000000")
		swap(t, s, 0, botOf(t, test.source))
		advance(t, s)
		result := s.Result()
		if result.Winner != 2 || result.Reason != test.reason || !strings.Contains(result.Text, test.detail) ||
			result.Blame.Seat != 0 || result.Blame.Pos.File != "my.asm" || result.Blame.Pos.Line != test.line {
			t.Errorf("%q: %+v, blaming %+v", test.source, result, result.Blame)
		}
		if column, ok := s.Refused(); column != test.refused || ok != (test.refused != noAnswer) {
			t.Errorf("%q: Refused is %d, %v", test.source, column, ok)
		}
		if events := s.Events(); len(events) != 1 || events[0].Kind != match.Fault || events[0].Pos != result.Blame.Pos {
			t.Errorf("%q: events %+v", test.source, events)
		}
	}
}

func TestState_BriefsASwappedInBot(t *testing.T) {
	s := hotSeat(t, settings(0x1_0002_0003_0004, 5, 4), "112")
	swap(t, s, 1, botOf(t, "yield"))
	if s.Needs() != nil || s.Machine(0) != nil || s.Turn(t.Context(), 0) != nil {
		t.Fatal("Red has a CPU, or somebody must act")
	}
	view := s.Turn(t.Context(), 1).Inspect()
	want := make([]uint16, 1<<16)
	copy(want, []uint16{1, 2, 3, 4, 0, 0, 0, 0, opposing, own, 0, 0, opposing})
	want[0xFFFE], want[0xFFFF] = 1, 1
	if !slices.Equal(view.Memory, want) {
		t.Errorf("memory starts %v", view.Memory[:24])
	}
	for i, value := range []int64{2, 5, 4, 0} {
		if got := view.Registers[i].Value; got != value {
			t.Errorf("r%d is %d, want %d", i, got, value)
		}
	}
	if board := view.Regions[1]; board != (vm.Region{Name: "board", Start: 4, End: 24}) {
		t.Errorf("the board's region is %+v", board)
	}
}

func TestState_SwapDropsAPendingMove(t *testing.T) {
	s := hotSeat(t, nil, "")
	if err := s.Act(0, "3"); err != nil {
		t.Fatal(err)
	}
	swap(t, s, 0, match.Human)
	if len(s.Needs()) != 1 {
		t.Error("the new player is not asked")
	}
}

func TestState_AHugeBudgetCanBeCancelled(t *testing.T) {
	s := begin(t, setupOf(t, settings(math.MaxUint64, 7, 6), testBot("spin.asm")))
	ctx, cancel := context.WithCancel(t.Context())
	go cancel()
	if err := s.Advance(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestOpening_IsVariedAndQuiet(t *testing.T) {
	positions := map[string]bool{}
	setup := setupOf(t, nil, match.HumanRef, match.HumanRef)
	for variation := range uint64(5000) {
		setup.Variation, setup.Seed = variation+1, variation
		s := begin(t, setup)
		positions[fmt.Sprint(s.board.views)] = true
		if s.Time() != openingMoves || s.ToMove() != 0 || s.board.threats(0)+s.board.threats(1) > 0 {
			t.Fatalf("variation %d opens with %v", setup.Variation, s.Columns())
		}
	}
	if len(positions) < 3000 {
		t.Errorf("only %d distinct positions", len(positions))
	}
	if open := hotSeat(t, nil, "223300"); open.board.quiet() {
		t.Error("two in the open on the floor win by force, but count as quiet")
	}
}

// Saved replays hold only a seed and a variation, so what these lead to must never change.
func TestGame_RandomnessIsStable(t *testing.T) {
	setup := setupOf(t, nil)
	random := botOf(t, ".label _a|lw r0, 6|rnd r0|yield|j _a")
	setup.Seed, setup.Variation, setup.Parts = 42, 7, []match.Part{random, random}
	if got, want := fmt.Sprint(playOut(t, setup).Columns()), "[3 0 3 2 5 5 2 5 3 2 0 1 1]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestGame_DefaultGameVariesWithTheSeed(t *testing.T) {
	games := map[string]bool{}
	setup := setupOf(t, nil)
	for setup.Seed = range uint64(20) {
		s := playOut(t, setup)
		games[string(s.columns)] = true
		if s.Result().Blame != nil {
			t.Error(s.Status())
		}
	}
	if len(games) < 18 {
		t.Errorf("20 seeds gave %d games", len(games))
	}
}

func TestGame_PerfectNeedsTheStandardBoard(t *testing.T) {
	for width, fits := range map[int]bool{7: true, 8: false} {
		if _, err := start(setupOf(t, match.Options{widthKey: strconv.Itoa(width)}, "builtin:perfect")); (err == nil) != fits {
			t.Errorf("width %d: %v", width, err)
		}
	}
}
