package life

import (
	"encoding/json"
	"image"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

// hear puts the state to a protocol, gives it an answer, and returns the cells of its line.
func hear(t *testing.T, protocol seating.Protocol, s *State, reply string) [][5]int {
	t.Helper()
	request, answer := protocol.Ask(s)
	var line struct{ Cells [][5]int }
	if err := json.Unmarshal(request, &line); err != nil {
		t.Fatal(err)
	}
	answer.Take(reply)
	if answer.Action() != "" {
		t.Fatal(answer.Action())
	}
	return line.Cells
}

func TestConversation_TellsExactlyTheCellsThatChanged(t *testing.T) {
	s := startWith(t, matchtest.Setup(t, Game(), nil, "builtin:champion", "builtin:champion"))
	protocol := botRules.Protocol(0, match.Setup{})
	known := map[image.Point]Cell{}
	for _, generations := range []int{3, 1, 0, 2, 25} {
		advance(t, s, generations)
		for _, c := range hear(t, protocol, s, "{}") {
			at, cell := image.Pt(c[0], c[1]), Cell(c[4]*32+c[3]*16+c[2])
			if known[at] == cell {
				t.Fatalf("generation %d: %v is told again", s.Time(), c)
			}
			known[at] = cell
		}
		for i := range Size * Size {
			if at := image.Pt(i%Size, i/Size); known[at] != s.world.At(at.X, at.Y) {
				t.Fatalf("generation %d: %v is known as %d, but is %d", s.Time(), at, known[at], s.world.At(at.X, at.Y))
			}
		}
	}
}

func TestConversation_HoldsCellsBackOnRequest(t *testing.T) {
	s := seated(t, botOf(t, `world.stamp("block", 10 * world.generation, 5)`))
	protocol := botRules.Protocol(0, match.Setup{})
	for _, turn := range []struct {
		reply string
		cells int
	}{{`{"send_cells": false}`, 4}, {"{}", 0}, {`{"send_cells": true}`, 0}, {"{}", 12}} {
		advance(t, s, 1)
		if cells := hear(t, protocol, s, turn.reply); len(cells) != turn.cells {
			t.Errorf("generation %d tells %d cells, want %d", s.Time(), len(cells), turn.cells)
		}
	}
}

func TestScript_ThatReturnsCellsIsWarnedOnce(t *testing.T) {
	s := seated(t, botOf(t, "return [(10, 10), (11, 10)]"))
	advance(t, s, 1)
	if events := s.Events(); len(events) != 1 || !events[0].Warning || events[0].Pos.Line != 2 || !strings.Contains(events[0].Text, "world.place") {
		t.Errorf("got %v", events)
	}
	if log := advance(t, s, 3); len(log) > 0 {
		t.Errorf("it is warned again: %q", log)
	}
	if log := advance(t, seated(t, botOf(t, "return world.place([(1, 1)])")), 1); len(log) > 0 {
		t.Errorf("a bot that places is warned: %q", log)
	}
}

func TestMoves_AreToldApartWithoutShowingAHash(t *testing.T) {
	var moves []match.Move
	for _, second := range []string{"(2, 1)", "(1, 2)"} {
		s := seated(t, botOf(t, "world.place([(1, 1), "+second+"])"))
		advance(t, s, 1)
		moves = append(moves, s.Moves()...)
	}
	if moves[0] == moves[1] || moves[0].Text != "2 cells from 1,1" {
		t.Errorf("got %v", moves)
	}
}

func TestBotName_OfACommandIsThatOfItsFile(t *testing.T) {
	for line, want := range map[string]string{
		"java -jar /bots/sower.jar --depth 6": "sower",
		`python3.11 "C:\bots\my.py"`:          "my",
		"./target/release/weeder --fast":      "weeder",
		"":                                    "",
	} {
		if got := botName(match.Source{Origin: match.FromCommand, Name: match.CommandPrefix + line, Data: []byte(line)}); got != want {
			t.Errorf("%q is called %q, want %q", line, got, want)
		}
	}
}
