package connect4

import (
	"strings"
	"testing"

	"botarcade/engines/connect4/solver"
	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func perfectPart() match.Part {
	return newPerfect(match.Source{Origin: match.FromBuiltin, Name: perfectName})
}

func TestPerfect_WinsWithItsLastDiscAgainstItself(t *testing.T) {
	state := matchtest.Play(t, Game(), match.Setup{Parts: []match.Part{perfectPart(), perfectPart()}}).State().(*State)
	if moves := state.Columns(); state.Result().Winner != 1 || len(moves) != 41 || moves[0] != 3 {
		t.Errorf("%s after %v", state.Result().Text, moves)
	}
}

func TestPerfect_GetsAtLeastTheValueOfAnOpening(t *testing.T) {
	for variation := uint64(1); variation <= 4; variation++ {
		seat := int(variation % 2)
		setup := matchtest.Setup(t, Game(), nil, "builtin:careful", "builtin:careful").With(seat, perfectPart())
		setup.Variation = variation
		state := matchtest.Play(t, Game(), setup).State().(*State)

		var opening, end solver.Position
		for i, column := range state.Columns() {
			end, _ = end.Play(column)
			if i < openingMoves {
				opening = end
			}
		}
		s := solver.New()
		promised, _ := s.Score(t.Context(), opening)
		got, _ := s.Score(t.Context(), end)
		if end.Stones()%2 == 1 {
			got = -got
		}
		if !end.Over() || seat == 0 && got < promised || seat == 1 && got > promised {
			t.Errorf("seat %d: Red was due %d and got %d in %v", seat, promised, got, state.Columns())
		}
	}
}

func askPerfect(t *testing.T, setup match.Setup) (action, log string) {
	t.Helper()
	setup.Parts = []match.Part{match.Human, match.Human}
	m, err := match.New(Game(), setup)
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	agent := perfectPart().(match.Outside).Launch(0, setup, func(line string) { log += line })
	defer agent.Close()
	action = agent.Ask(m.State())(t.Context())
	return action, log
}

func TestPerfect_RefusesOtherBoards(t *testing.T) {
	action, log := askPerfect(t, match.Setup{Options: match.Options{widthKey: "8"}})
	if action != "" || !strings.Contains(log, "only on the 7x6 board, not on 8x6") {
		t.Errorf("answered %q and logged %q", action, log)
	}
}
