package engines

import (
	"bytes"
	"testing"

	"botarcade/engines/match"
)

// FuzzAct covers each game's notation for a person's actions, which replays store.
func FuzzAct(f *testing.F) {
	var openings []match.State
	for _, game := range Games() {
		setup := match.Setup{Parts: make([]match.Part, len(game.Slots))}
		for slot, info := range game.Slots {
			setup.Parts[slot] = match.Human
			if !info.Seat {
				setup.Parts[slot] = game.Load(slot, info.Default).Part
			}
		}
		m, err := match.New(game, setup)
		if err != nil {
			f.Fatal(err)
		}
		openings = append(openings, m.State())
	}
	for _, action := range []string{"pass", "0 1 1,0 8 2", "3", "up", "place 10,20 -1,600", "name Ada", "0,0", "2,0-2,3"} {
		f.Add(action)
	}
	f.Fuzz(func(t *testing.T, action string) {
		for _, opening := range openings {
			state := opening.Clone()
			if err := state.Act(0, action); err != nil {
				before, _ := opening.Summary()
				if after, _ := state.Summary(); state.Status() != opening.Status() || !bytes.Equal(after, before) {
					t.Errorf("%q is refused (%v), yet leads to: %s", action, err, state.Status())
				}
			} else if len(state.Needs()) == 0 && state.Result() == nil {
				if err := state.Advance(t.Context()); err != nil {
					t.Errorf("after %q: %v", action, err)
				}
			}
		}
	})
}
