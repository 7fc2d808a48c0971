package sharedmem

import (
	"encoding/json"
	"math"
	"os"
	"slices"
	"strconv"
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

// busyRounds returns a large chip and orders for both seats that can be played for ever.
func busyRounds(t testing.TB, size int) (*State, [2]string) {
	s := newState(t, match.Setup{Parts: []match.Part{recorded(t), recorded(t)}})
	s.chip, s.limit = newChip(size, 0), math.MaxInt
	var moves [2][]Move
	for cell := range s.chip.cells {
		seat := 2 * cell / len(s.chip.cells)
		s.chip.cells[cell] = Cell{Owner: uint8(seat + 1), Value: 100}
		moves[seat] = append(moves[seat], Move{From: cell, To: cell ^ 1, Amount: 30})
	}
	return s, [2]string{Action(moves[0]), Action(moves[1])}
}

func TestState_RoundAllocatesNothing(t *testing.T) {
	s, actions := busyRounds(t, maxSize)
	values := s.Sample(nil)
	round := func() {
		playRound(t, s, actions[:]...)
		values = s.Sample(values[:0])
	}
	round()
	if allocations := testing.AllocsPerRun(20, round); allocations != 0 || len(s.Played(1)) != 2048 {
		t.Errorf("a round of %d moves a seat makes %v allocations", len(s.Played(1)), allocations)
	}
}

func BenchmarkRound(b *testing.B) {
	for _, size := range []int{8, maxSize} {
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			s, actions := busyRounds(b, size)
			playRound(b, s, actions[:]...)
			playRound(b, s, actions[:]...)
			b.ReportAllocs()
			for b.Loop() {
				playRound(b, s, actions[:]...)
			}
		})
	}
}

func TestNewChip_VariedOpeningsAreFair(t *testing.T) {
	for _, size := range []int{2, 3, 8, 64} {
		distinct := map[string]bool{}
		for variation := range uint64(100) {
			c := newChip(size, variation)
			distinct[string(c.appendText(nil))] = true
			for i, cell := range c.cells {
				if mirror := c.cells[len(c.cells)-1-i]; mirror.Value != cell.Value || mirror.Owner != (3-cell.Owner)%3 {
					t.Fatalf("size %d, variation %d: cell %d is %v, and its mirror %v", size, variation, i, cell, mirror)
				}
			}
			if c.tally().values[0] == 0 {
				t.Fatalf("size %d, variation %d is empty", size, variation)
			}
		}
		if want := min(12*size, 99); len(distinct) < want {
			t.Errorf("size %d has %d openings in 100, want %d", size, len(distinct), want)
		}
	}
}
