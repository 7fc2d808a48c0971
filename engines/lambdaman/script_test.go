package lambdaman

import (
	"fmt"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

// ring has a loop with a power pill below, and a walled-in ghost.
const ring = `#########|#\  . #=#|# ### ###|# o % ###|#########`

// firstMove plays up to Lambda-Man's first move.
func firstMove(t *testing.T, player match.Part) *State {
	t.Helper()
	m, err := match.New(Game(), setupOf(t, ring, player, ghost(t, "hlt")))
	for range 2 {
		if err == nil {
			err = m.Step(t.Context())
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return m.State().(*State)
}

func scriptOf(t *testing.T, lines string) match.Part {
	return part(t, manSeat, "my.star", "def steer(world, memory):|    "+strings.ReplaceAll(lines, "|", "|    "))
}

func TestScript_SeesTheWorld(t *testing.T) {
	for expression, want := range map[string]string{
		"world.tick, world.position, world.direction, world.pills, world.fruit_position": "127 (1, 1) 2 1 (4, 3)",
		"world.ghosts()": "[ghost(position = (7, 1), direction = 2, vitality = 0)]",
		"world.tile(4, 1) == PILL, world.tile((2, 3)) == POWER_PILL, world.tile(-1, 0)":      "True True 0",
		"world.moves(), world.moves((5, 3)), world.after(UP), world.after(LEFT, (5, 3))":     "[1, 2] [0, 3] (1, 1) (4, 3)",
		"world.distance((4, 3)), world.distance((7, 1)), world.distance(world.position)":     "5 None 0",
		"world.distance((2, 3), avoid = [(1, 2), (99, 99)]), world.distance((2, 3), (5, 3))": "9 3",
		"world.path((2, 3)), world.path(world.position), world.path((0, 0))":                 "[(1, 2), (1, 3), (2, 3)] [] None",
		"world.toward((2, 3)), world.toward((2, 3), avoid = [(1, 3)]), world.toward((1, 1))": "2 1 None",
		"world.nearest(PILL), world.nearest(PILL, (4, 1)), world.find(POWER_PILL)":           "(4, 1) None [(2, 3)]",
		"world.distances(limit = 1), len(world.distances()), world.distances((-5, 900))":     "{(1, 1): 0, (2, 1): 1, (1, 2): 1} 12 {}",
	} {
		s := firstMove(t, scriptOf(t, "print("+expression+")|return RIGHT"))
		if events := s.Events(); len(events) != 1 || events[0].Text != want || s.man.At != (Point{2, 1}) {
			t.Errorf("%s: got %v, want %s", expression, events, want)
		}
	}
}

func TestScript_KeepsItsDirectionAfterAFailedTurn(t *testing.T) {
	for line, want := range map[string]string{
		"return 4":                        "step failed: it returned 4, but a direction is 0 (up)",
		"return None":                     "it returned None",
		"while True: world.distances()":   "out of",
		"world.path(3)":                   "a position is a pair of whole numbers (x, y), not 3",
		"world.nearest(9)":                "a tile is a number from 0 to 6",
		"world.path((1, 1), avoid = [1])": "path: avoid: a position is a pair",
	} {
		s := firstMove(t, scriptOf(t, "pass|"+line))
		events := s.Events()
		if len(events) != 1 || !strings.Contains(events[0].Text, want) || events[0].Pos.Line != 3 || s.man.At != (Point{1, 2}) {
			t.Errorf("%s: got %v at %v, want %q", line, events, s.man.At, want)
		}
	}
}

func TestLisp_Draws(t *testing.T) {
	s := firstMove(t, part(t, manSeat, "my.lisp", `(define (main world ghosts) (cons 0 step))
		(define (step state world)
		  (draw-cell '(1 . 2) red) (draw-line '(1 . 2) '(3 . 0) own-colour) (draw-arrow '(1 . 2) '(3 . 4) grey)
		  (draw-label '(1 . 2) "né") (draw-label '(1 . 2) 0) (draw-heat '(1 . 2) -5) (draw-plot "risk" 7)
		  (trace 5) (draw-cell '(1 . 2) 99)
		  (cons 0 right))`))
	const want = "{[{0 1 (1,2) (0,0) 0 } {1 0 (1,2) (3,0) 0 } {2 7 (1,2) (3,4) 0 } {3 0 (1,2) (0,0) 0 né} {3 0 (1,2) (0,0) 0 0} {4 0 (1,2) (0,0) -5 }] [{risk 7}]}"
	if got := fmt.Sprint(s.Drawing(manSeat)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if events := s.Events(); len(events) != 2 || events[0].Text != "5" || !events[1].Warning {
		t.Errorf("the log has %v", events)
	}
}

func TestHunter_ClearsTheSmallMaps(t *testing.T) {
	for _, name := range []string{"tiny", "courtyard"} {
		setup := matchtest.Setup(t, Game(), nil, "builtin:hunter")
		m := matchtest.Play(t, Game(), setup.With(mapSlot, Game().Load(mapSlot, match.BuiltinPrefix+name).Part))
		if result := m.State().Result(); result.Reason != won {
			t.Errorf("%s: %s", name, result.Text)
		}
	}
}
