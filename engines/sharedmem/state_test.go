package sharedmem

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/match"
)

func TestState_RefusesAPersonsIllegalOrders(t *testing.T) {
	s := newState(t, match.Setup{Parts: []match.Part{match.Human, match.Human}})
	for action, want := range map[string]string{
		"0 2 1":            "cell 2 is not a neighbour of cell 0",
		"0 1 2":            "cell 0 holds only 1",
		"0 1 -1":           "cannot be negative",
		"63 62 1":          "thread 1 does not own cell 63",
		"0 64 1":           "destination 64 is off the chip",
		"0 1 0,0 8 1":      "cell 0 can be a source only once",
		"0 1":              "is not a move",
		"0 1 1 1":          "is not a move",
		"!timeout I leave": "is not a move",
	} {
		if err := s.Act(0, action); err == nil || !strings.Contains(err.Error(), want) || len(s.Needs()) != 2 {
			t.Errorf("%q: got %v with %v to act, want %q", action, err, s.Needs(), want)
		}
	}
	if s.Check(0, Move{0, 9, 1}) != nil || s.Check(1, Move{0, 9, 1}) == nil {
		t.Error("Check does not tell the seats apart")
	}
}

func TestState_HidesOrdersUntilTheRound(t *testing.T) {
	s := newState(t, match.Setup{Parts: []match.Part{match.Human, match.Human}})
	playRound(t, s, "0 9 1", "pass")
	visible := func() string { return fmt.Sprint(s.Played(0), s.Moves(), s.Status(), s.Cell(9), s.Cell(18)) }
	before := visible()
	if err := s.Act(0, Action([]Move{{9, 18, 1}})); err != nil {
		t.Fatal(err)
	}
	if visible() != before || !slices.Equal(s.Needs(), []int{1}) || s.Act(0, "pass") == nil {
		t.Errorf("after one commit the state shows %s and needs %v; before, %s", visible(), s.Needs(), before)
	}
	clone := s.Clone().(*State)
	for _, state := range []*State{s, clone} {
		if err := state.Act(1, "pass"); err != nil {
			t.Fatal(err)
		}
		playRound(t, state)
		if got := state.Moves()[0].Text; got != "MOV 9 18 1" || state.Cell(18) != (Cell{1, 1}) {
			t.Errorf("got %q and %v", got, state.Cell(18))
		}
	}
}

func TestState_EqualChoicesHaveEqualTexts(t *testing.T) {
	s := newState(t, match.Setup{Parts: []match.Part{match.Human, match.Human}})
	s.chip.cells[1] = Cell{1, 5}
	other := s.Clone().(*State)
	playRound(t, s, "0 8 1,1 9 2", "pass")
	playRound(t, other, "1 9 2,0 8 1", "pass")
	if !slices.Equal(s.Moves(), other.Moves()) {
		t.Errorf("got %v and %v", s.Moves(), other.Moves())
	}
}

func FuzzAct(f *testing.F) {
	for _, action := range []string{"pass", "0 1 1,63 2 -4", "!crashed:12 exited", "!timeout", "99999999999 1 1", ",,"} {
		f.Add(action)
	}
	f.Fuzz(func(t *testing.T, action string) {
		s := newState(t, match.Setup{Parts: []match.Part{recorded(t), recorded(t)}})
		if s.Act(0, action) != nil {
			action = "pass"
			playRound(t, s, action, action)
		} else if err := s.Act(1, action); err != nil {
			t.Fatal(err)
		} else {
			playRound(t, s)
		}
		if s.Result() == nil && s.Time() != 1 || len(s.Moves()) != 2 {
			t.Errorf("%q leads to %s", action, s.Status())
		}
	})
}
