package sharedmem

import (
	"strings"
	"testing"

	"botarcade/engines/match"
)

func scriptOf(t testing.TB, body string) match.Part {
	t.Helper()
	source := "def move(chip, memory):\n    " + strings.ReplaceAll(body, "\n", "\n    ")
	part, err := Game().Rebuild(0, match.Source{Origin: match.FromFile, Name: "bot.star", Data: []byte(source)})
	if err != nil {
		t.Fatal(err)
	}
	return part
}

func TestScript_LosesWithAReasonAndALine(t *testing.T) {
	for _, c := range []struct {
		body, reason, text string
		line               int
	}{
		{"while True: pass", "timeout", "out of steps", 2},
		{"x = []\nwhile True: x.append([0] * 100)", "crashed", "out of memory", 3},
		{"x = []\nwhile True: x.append('x' * 1000)", "crashed", "out of memory", 3},
		{"pass\nchip.neighbors", "crashed", "it has enemy, me, mine, neighbours", 3},
		{"pass\nreturn [(0, 2, 1)]", "illegal-move", "played MOV 0 2 1, but cell 2 is not a neighbour of cell 0", 3},
		{"return [(0, 1, 0)] * 100000", "illegal-move", "only once", 2},
		{"return (0, 1, 1)", "illegal-move", "gave 0 as a move", 2},
		{"return [(0, 1, 1 / 2)]", "illegal-move", "gave (0, 1, 0.5) as a move", 2},
		{"return 'MOV'", "illegal-move", `returned "MOV", not a list`, 2},
	} {
		s := newState(t, match.Setup{Parts: []match.Part{scriptOf(t, c.body), scriptOf(t, "pass")}})
		playRound(t, s)
		result, report := s.Result(), s.Script(0)
		if result == nil || result.Winner != 2 || result.Reason != c.reason || !strings.Contains(result.Text, c.text) {
			t.Errorf("%q: got %+v", c.body, result)
		} else if result.Blame.Pos.Line != c.line || report.Backtrace[0].Pos.Line != c.line || s.Events()[0].Time != 1 || s.Time() != 0 {
			t.Errorf("%q: blame %v, backtrace %v, events %v; want line %d", c.body, result.Blame, report.Backtrace, s.Events(), c.line)
		}
	}
}

func TestScript_SeesTheChip(t *testing.T) {
	bot := scriptOf(t, "print(chip.size, chip.round, chip.rounds, chip.me, chip.enemy, chip.mine, chip.owner, chip.value, chip.neighbours[5])")
	s := newState(t, match.Setup{Options: match.Options{"size": "3", "rounds": "9"}, Parts: []match.Part{match.Human, bot}})
	playRound(t, s, "0 1 1")
	playRound(t, s, "pass")
	const want = "3 2 9 2 1 (8,) (1, 1, 0, 0, 0, 0, 0, 0, 2) (0, 1, 0, 0, 0, 0, 0, 0, 2) (1, 2, 4, 7, 8)"
	if events := s.Events(); len(events) != 1 || events[0].Text != want || s.Script(0) != nil {
		t.Errorf("got %v, want %s", events, want)
	}
}

func TestState_SwapStartsAScriptAfresh(t *testing.T) {
	counter := scriptOf(t, "memory['n'] = memory.get('n', 0) + 1")
	s := newState(t, match.Setup{Parts: []match.Part{counter, counter}})
	playRound(t, s)
	if err := s.Swap(1, counter); err != nil {
		t.Fatal(err)
	}
	playRound(t, s)
	if kept, fresh := s.Script(0).Memory[0].Text, s.Script(1).Memory[0].Text; kept != "2" || fresh != "1" {
		t.Errorf("the bots have counted %s and %s rounds, want 2 and 1", kept, fresh)
	}
}
