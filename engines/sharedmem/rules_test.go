package sharedmem

import (
	"encoding/json"
	"os"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/match"
)

// recorded is a program part whose answers a test gives through Act.
func recorded(t testing.TB) match.Part {
	t.Helper()
	part, err := Game().Rebuild(0, match.Source{Origin: match.FromFile, Name: "bot.py"})
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func newState(t testing.TB, setup match.Setup) *State {
	t.Helper()
	setup, err := Game().Complete(setup)
	if err != nil {
		t.Fatal(err)
	}
	state, err := start(setup)
	if err != nil {
		t.Fatal(err)
	}
	return state.(*State)
}

func playRound(t testing.TB, s *State, actions ...string) {
	for seat, action := range actions {
		if err := s.Act(seat, action); err != nil {
			t.Fatal(err)
		}
	}
	if err := s.Advance(t.Context()); err != nil {
		t.Fatal(err)
	}
}

type recordedChip struct {
	Owner, Value []int
	Winner       int
	Rounds       int `json:"rounds_played"`
}

func (r recordedChip) cells() []Cell {
	cells := make([]Cell, len(r.Owner))
	for i := range cells {
		cells[i] = Cell{Owner: uint8(r.Owner[i]), Value: uint8(r.Value[i])}
	}
	return cells
}

func actionOf(triples [][3]int) string {
	var moves []Move
	for _, m := range triples {
		moves = append(moves, Move{m[0], m[1], m[2]})
	}
	return Action(moves)
}

func TestState_PlaysTheOriginalsRounds(t *testing.T) {
	var vectors struct {
		Cases []struct {
			Name             string
			Size             int
			MaxRounds        int `json:"max_rounds"`
			Before, Expect   recordedChip
			Thread1, Thread2 [][3]int
			Illegal          []int
			Wire             []string `json:"wire_after"`
		}
	}
	data, err := os.ReadFile("testdata/rounds.json")
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(data, &vectors); err != nil || len(vectors.Cases) != 56 {
		t.Fatalf("read %d cases, want 56: %v", len(vectors.Cases), err)
	}
	for _, c := range vectors.Cases {
		t.Run(c.Name, func(t *testing.T) {
			s := newState(t, match.Setup{Parts: []match.Part{recorded(t), recorded(t)}})
			s.chip, s.round, s.limit = chip{size: c.Size, cells: c.Before.cells()}, c.Before.Rounds, c.MaxRounds
			playRound(t, s, actionOf(c.Thread1), actionOf(c.Thread2))

			winner := 0
			if s.Result() != nil {
				winner = s.Result().Winner
			}
			if want := c.Expect.cells(); !slices.Equal(s.chip.cells, want) || winner != c.Expect.Winner || s.Time() != c.Expect.Rounds {
				t.Errorf("got %v, winner %d, round %d\nwant %v, winner %d, round %d", s.chip.cells, winner, s.Time(), want, c.Expect.Winner, c.Expect.Rounds)
			}
			for seat := range 2 {
				if want := slices.Contains(c.Illegal, seat+1); (s.Illegal(seat) != nil) != want {
					t.Errorf("thread %d: Illegal is %v, want one: %v", seat+1, s.Illegal(seat), want)
				}
			}
			if got, want := string(s.chip.appendText(nil)), strings.Join(c.Wire, "\n")+"\n"; c.Wire != nil && got != want {
				t.Errorf("programs read\n%swant\n%s", got, want)
			}
		})
	}
}
