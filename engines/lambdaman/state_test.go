package lambdaman

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/match"
	"botarcade/vm"
)

const (
	goRight = "LDC 0|LDF step|CONS|RTN|step: LDC 0|LDC 1|CONS|RTN"
	// crossing has a ghost that comes down to a junction, well away from Lambda-Man.
	crossing = `#########|#\...%#=#|###.###.#|#.......#|#######.#|#########`
)

func setupOf(t testing.TB, board string, ai match.Part, ghosts ...match.Part) match.Setup {
	t.Helper()
	parts := make([]match.Part, mapSlot+1)
	parts[manSeat], parts[mapSlot] = ai, part(t, mapSlot, "m.txt", board)
	copy(parts[firstGhostSeat:], ghosts)
	return match.Setup{Parts: parts}
}

func ai(t testing.TB, code string) match.Part    { return part(t, manSeat, "ai.gcc", code) }
func ghost(t testing.TB, code string) match.Part { return part(t, firstGhostSeat, "g.ghc", code) }

func act(t *testing.T, s *State, seat int, action string) {
	t.Helper()
	if err := s.Act(seat, action); err != nil {
		t.Fatal(err)
	}
}

func TestState_PeopleSteer(t *testing.T) {
	s := advance(t, startState(t, setupOf(t, crossing, match.Human, match.Human)), 1)
	act(t, s, manSeat, "right")
	act(t, s, firstGhostSeat, "left")
	advance(t, s, 1)
	act(t, s, manSeat, "down") // a square before the turning
	advance(t, s, 4)
	if s.man.At != (Point{3, 3}) || s.ghosts[0].At != (Point{5, 3}) {
		t.Errorf("Lambda-Man is at %v and the ghost at %v", s.man.At, s.ghosts[0].At)
	}
	for seat, action := range map[int]string{manSeat: "none", 2: "up", -1: "up", 9: "up"} {
		if s.Act(seat, action) == nil {
			t.Errorf("seat %d could act %q", seat, action)
		}
	}
}

func TestState_SwappedAIRunsMainInAStepOfItsOwn(t *testing.T) {
	s := advance(t, startState(t, setupOf(t, crossing, ai(t, goRight), ghost(t, "hlt"))), 3)
	// This one shows the second row of the map, in main and in each step.
	const show = "CAR|CDR|CAR|DBUG|"
	if err := s.Swap(manSeat, ai(t, "LD 0 0|"+show+"LDC 0|LDF s|CONS|RTN|s: LD 0 1|"+show+"LDC 0|LDC 1|CONS|RTN")); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"254 [0, 5, 1, 2, 2, 4, 0, 6, 0]", "381 [0, 5, 1, 2, 2, 4, 0, 6, 0]", "508 [0, 5, 1, 1, 2, 4, 0, 6, 0]"} {
		if got := fmt.Sprint(advance(t, s, 1).Time(), " ", s.Events()[0].Text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if s.Swap(firstGhostSeat, nil) == nil || s.Swap(manSeat, nil) == nil || s.Swap(mapSlot, match.Human) == nil {
		t.Error("a swap left a figure without a controller")
	}
}

func TestState_FailuresAreLogged(t *testing.T) {
	s := advance(t, startState(t, setupOf(t, crossing, ai(t, strings.Replace(goRight, "LDC 1", "LDC 4", 1)), ghost(t, "int 8|div a,0"))), 2)
	got := slices.Concat(s.Events(), advance(t, s, 1).Events()[:2])
	want := []match.Event{
		{Kind: match.Fault, Seat: 0, Time: 127, Text: "step failed: bad result: a move must be 0, 1, 2 or 3, not 4", Pos: vm.Pos{File: "ai.gcc", Line: 8, Column: 1}},
		{Kind: match.Print, Seat: 1, Time: 130, Text: "ghost 0: PC=0 A=0 B=0 C=0 D=0 E=0 F=0 G=0 H=0", Pos: vm.Pos{File: "g.ghc", Line: 1, Column: 1}},
		{Kind: match.Fault, Seat: 1, Time: 130, Text: "ghost 0 was cut short: division by zero", Pos: vm.Pos{File: "g.ghc", Line: 2, Column: 1}},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestStart_DealsGhostPrograms(t *testing.T) {
	const board = `###########|#\.%======#|###########`
	pair, _ := build(firstGhostSeat, source("e.zip", zipped(t, entry...)), nil)
	seats := func(s *State) (seats []int) {
		for _, actor := range s.Actors()[1:] {
			seats = append(seats, actor.Seat)
		}
		return seats
	}
	s := startState(t, setupOf(t, board, match.Human, ghost(t, ""), pair, nil, ghost(t, "hlt")))
	if got := seats(s); !slices.Equal(got, []int{2, 2, 4, 2, 2, 4}) {
		t.Errorf("got %v", got)
	}
	s = advance(t, startState(t, setupOf(t, board, match.Human, match.Human, pair, pair)), 1)
	if got := seats(s); !slices.Equal(got, []int{1, 2, 2, 3, 1, 2}) || len(s.Events()) != 1 {
		t.Errorf("with five programs: %v, %v", got, s.Events())
	}
	if _, err := start(setupOf(t, board, match.Human, ghost(t, ""))); err == nil {
		t.Error("a game began without a ghost program")
	}
}

func TestState_Result(t *testing.T) {
	result := playOut(t, setupOf(t, `#####|#\.%#|#####`, ai(t, goRight), ghost(t, "hlt"))).Result()
	if result.Winner != 1 || result.Reason != won || !slices.Equal(result.Scores, []float64{40, -40, -40, -40, -40}) {
		t.Errorf("got %+v", result)
	}
}

func TestFlavourOf(t *testing.T) {
	for area, want := range map[int]Flavour{100: Cherry, 101: Strawberry, 201: Peach, 400: Peach, 401: Apple, 1200: Bell, 1201: Key, 65536: Key} {
		if got := flavourOf(area); got != want {
			t.Errorf("area %d has the %s, want the %s", area, got, want)
		}
	}
}

func TestMaze_Variations(t *testing.T) {
	m := part(t, mapSlot, "m.txt", crossing).(*mapPart).maze
	for variation, want := range []Point{{1, 1}, {4, 1}, {7, 4}, {1, 7}} {
		if got := m.varied(uint64(variation)).man; got != want {
			t.Errorf("variation %d starts at %v, want %v", variation, got, want)
		}
	}
	setup, games := bundledSetup(t, "builtin:forager", "builtin:courtyard"), map[string]bool{}
	for setup.Variation = range uint64(40) {
		s := playOut(t, setup)
		games[summaryOf(t, s)+fmt.Sprint(s.man, s.ghosts)] = true
	}
	if len(games) < 36 {
		t.Errorf("40 variations gave %d games", len(games))
	}
}

func TestEncoder_ChangesCostTheirPath(t *testing.T) {
	s := advance(t, startState(t, bundledSetup(t, "builtin:forager", "builtin:megalopolis")), 1)
	e, at := encoder{s.controller.cpu}, Point{200, 100}
	before := e.BytesBeyond(nil)
	e.emptied(e.Kept(keptMap), at)
	if pairs := (e.BytesBeyond(nil) - before) / 16; pairs != at.X+at.Y+2 {
		t.Errorf("emptying %v made %d pairs", at, pairs)
	}
}

func TestState_TurnsSeeWhatPlaySees(t *testing.T) {
	s := startState(t, vectorSetup(t, specRules, "crowd.txt", "hashrover.gcc", "allints.ghc,scanner.ghc,hunter.ghc"))
	for s.outcome == "" {
		before := s.clone()
		advance(t, s, 1)
		for i := range s.controllers {
			turn := before.Turn(t.Context(), 1+i)
			if moved := s.controllers[i].move != noDirection; moved != (turn != nil) {
				t.Fatalf("tick %d: ghost %d moved: %v, but its turn is %v", s.tick, i, moved, turn)
			}
			if turn == nil {
				continue
			}
			turn.Run(1 << 20)
			if fmt.Sprint(turn.Inspect()) != fmt.Sprint(s.Machine(1+i).Inspect()) {
				t.Fatalf("tick %d: ghost %d ends its private turn otherwise", s.tick, i)
			}
		}
	}
}
