package connect4

import (
	"strings"
	"testing"

	"botarcade/engines/match"
)

// scriptTurn has a script of these lines play the next move after some columns.
func scriptTurn(t *testing.T, columns string, lines ...string) *State {
	t.Helper()
	source := "def drop(board, memory):\n    " + strings.Join(lines, "\n    ")
	part, diagnostics := build(0, match.Source{Name: "my.star", Data: []byte(source)}, nil)
	if part == nil {
		t.Fatal(diagnostics)
	}
	s := hotSeat(t, nil, columns)
	swap(t, s, s.ToMove(), part)
	advance(t, s)
	return s
}

func TestScript_SeesTheBoard(t *testing.T) {
	for expression, want := range map[string]string{
		"board.me, board.enemy, board.played, board.last, board.winner":           "1 2 12 6 0",
		"board.cell(1, 0), board.cell(1, 1), board.cell(1, 2), board.cell(-1, 9)": "1 2 0 0",
		"board.moves(), board.landing(1), board.landing(0)":                       "[1, 2, 3, 4, 5, 6] (1, 2) None",
		"board.wins(3), board.wins(3, board.enemy), board.wins(0)":                "True False False",
		"board.threats(), board.threats(2)":                                       "[(3, 0)] [(3, 1)]",
		"board.after(3).winner, board.after(3).moves(), board.after(4).me":        "1 [] 2",
		"board.after(4).after(3).cell(3, 0), board.cell(4, 0)":                    "2 0",
	} {
		s := scriptTurn(t, "000000112256", "print("+expression+")", "return 4")
		if events := s.Events(); events[0].Text != want || s.Cell(4, 0) != 0 {
			t.Errorf("%s: got %v, want %s", expression, events, want)
		}
	}
}

func TestScript_LosesWithAReasonAndALine(t *testing.T) {
	for _, c := range []struct{ line, reason, text string }{
		{"while True: pass", timeout, "out of steps"},
		{"board.after(0)", crashed, "after: column 0 is full"},
		{"board.wins(7)", crashed, "wins: there is no column 7, only 0 to 6"},
		{"board.threats(0)", crashed, "a player is 1 or 2"},
		{"return 0", fullColumn, "column 0 is full"},
		{"return 7", illegalColumn, "there is no column 7"},
		{"return -1", illegalColumn, "returned -1, but a move is a column"},
		{"return 3.0", illegalColumn, "returned 3.0"},
	} {
		s := scriptTurn(t, "000000", "pass", c.line)
		result := s.Result()
		if result == nil || result.Winner != 2 || result.Reason != c.reason || !strings.Contains(result.Text, c.text) {
			t.Errorf("%s: got %+v", c.line, result)
		} else if result.Blame.Pos.Line != 3 || s.Script(0).Failure == "" {
			t.Errorf("%s: blame %v, report %+v", c.line, result.Blame, s.Script(0))
		}
	}
}

func TestLookahead_BeatsGreedyAndFitsEveryBoard(t *testing.T) {
	if r := contest(t, setupOf(t, nil, "builtin:lookahead", "builtin:greedy"), 30, true); r.winPercent() < 75 || r.forfeits > 0 {
		t.Errorf("%+v", r)
	}
	for _, size := range []Point{{minSide, minSide}, {maxSide, minSide}, {10, 10}, {maxSide, maxSide}} {
		if r := contest(t, setupOf(t, settings(30000, size.X, size.Y), "builtin:lookahead", "builtin:random"), 2, true); r.forfeits > 0 {
			t.Errorf("on %v: %+v", size, r)
		}
	}
}
