package debugger

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"botarcade/engines"
	"botarcade/engines/connect4"
	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/vm"
)

// summer passes every round, and fails in its fourth.
const summer = `bot.star
def square(n):
    result = n * n
    return result

def move(chip, memory):
    memory["turns"] = memory.get("turns", 0) + 1
    seen = []
    for i in range(3):
        seen.append(square(i))
    share = 6 // (4 - memory["turns"])
    return []
`

func openSummer(t *testing.T, step int) session {
	return open(t, play(t, sharedmem.Game(), nil, 9, map[string]string{"thread1": summer}), 0, step)
}

func (s session) breakInScript(line int, condition string) Stops {
	parsed, err := ParseScriptCondition(condition)
	must(s.t, err)
	return Stops{Breakpoints: Breakpoints{}.With(s.file(), Breakpoint{line, parsed})}
}

// expectScript checks the outcome of a command: the turn's step, the line, and one expression.
func (s session) expectScript(err error, turn, line int, expression, value string) {
	s.t.Helper()
	must(s.t, err)
	got, err := s.Evaluate(expression)
	view := s.View()
	if at := view.Script.Stack[view.Script.Frame].Pos.Line; view.Turn != turn || at != line || got.Text != value {
		s.t.Fatalf("in turn %d at line %d, %s = %s, %v (%s); want turn %d, line %d, %s", view.Turn, at, expression, got.Text, err, view.Reason, turn, line, value)
	}
}

func TestScript_StepsIntoOverOutAndAcrossMoves(t *testing.T) {
	s, ctx := openSummer(t, 2), t.Context()
	s.expectScript(nil, 1, 11, "seen", "[0, 1, 4]")
	s.expectScript(s.Rewind(ctx), 1, 6, "memory", `{"turns": 1}`)
	s.expectScript(s.StepBack(ctx, ByLine), 0, 11, "share", "2")
	s.expectScript(s.Step(ctx, ByLine), 1, 6, "memory", `{"turns": 1}`)
	s.expectScript(s.RunToLine(ctx, s.file(), 9, Stops{}), 1, 9, "i", "0")
	s.expectScript(s.StepOver(ctx, ByLine, Stops{}), 1, 8, "seen", "[0]")
	s.expectScript(s.Step(ctx, ByLine), 1, 9, "i", "1")
	s.expectScript(s.Step(ctx, ByLine), 1, 2, "n", "1")
	s.ChooseCall(1)
	s.expectScript(nil, 1, 9, "len(seen) + i", "2")
	if locals := s.View().Script.Locals; !slices.ContainsFunc(locals, func(n vm.Node) bool { return n.Label == "seen" && n.Text == "[0]" }) {
		t.Errorf("the caller's locals are %v", locals)
	}
	s.expectScript(s.Step(ctx, ByLine), 1, 3, "result", "1")
	s.expectScript(s.StepOut(ctx, Stops{}), 1, 8, "seen", "[0, 1]")
}

func TestScript_StopsAtConditionsAndFaultsInBothDirections(t *testing.T) {
	s, ctx := openSummer(t, 0), t.Context()
	stops := s.breakInScript(3, "n == 2")
	s.expectScript(s.Continue(ctx, stops), 0, 3, "result", "4")
	s.expectScript(s.Continue(ctx, stops), 1, 3, "result", "4")
	s.expectScript(s.Continue(ctx, Stops{Faults: true}), 3, 10, "seen", "[0, 1, 4]")
	if view := s.View(); view.Script.Status != vm.Faulted || !strings.Contains(view.Reason, "by zero") {
		t.Errorf("the reason is %q", view.Reason)
	}
	s.expectScript(s.ContinueBack(ctx, s.breakInScript(10, `memory["turns"] == 2`)), 1, 10, "i", "2")
	// The statement after a return is a line of its own.
	s.expectScript(s.ContinueBack(ctx, s.breakInScript(8, `len(seen) == 2`)), 1, 8, "seen", "[0, 1]")
	s.expectScript(s.Continue(ctx, s.breakInScript(7, "no_such_name")), 2, 7, "1", "1")
	if reason := s.View().Reason; !strings.Contains(reason, "no_such_name") {
		t.Errorf("the reason is %q", reason)
	}
}

func TestScript_ABreakpointOnADefStopsInItsBody(t *testing.T) {
	s := openSummer(t, 0)
	s.expectScript(s.Continue(t.Context(), s.breakInScript(1, "")), 0, 2, "n", "0")
}

func TestScript_WatchesExpressions(t *testing.T) {
	s, ctx := openSummer(t, 2), t.Context()
	s.expectScript(s.WhoWrote(ctx, `memory["turns"]`), 1, 6, `memory["turns"]`, "1")
	s.expectScript(s.RunToLine(ctx, s.file(), 9, Stops{}), 1, 9, "seen", "[]")
	s.expectScript(s.Continue(ctx, Stops{Watches: []string{"seen"}}), 1, 8, "seen", "[0]")
}

func TestScript_ExpressionsChangeNothing(t *testing.T) {
	s, ctx := openSummer(t, 2), t.Context()
	must(t, s.Rewind(ctx))
	meddling := []string{`memory.pop("turns")`, "seen.append(7)", "memory.clear()"}
	for _, expression := range meddling {
		stops := s.breakInScript(9, expression+" and False")
		must(t, s.Continue(ctx, Stops{Breakpoints: stops.Breakpoints.With(s.file(), Breakpoint{Line: 10})}))
		before := scriptPrint(s.View())
		_, _ = s.Evaluate(expression) // it may be refused
		if after := scriptPrint(s.View()); after != before {
			t.Errorf("%s turns\n%s\ninto\n%s", expression, before, after)
		}
	}
	must(t, s.RunToLine(ctx, s.file(), 11, Stops{}))
	s.expectScript(nil, s.View().Turn, 11, `(seen, memory["turns"])`, fmt.Sprintf("([0, 1, 4], %d)", s.View().Turn+1))
	if _, err := s.Evaluate("[x for x in range(1 << 40) if x < 0]"); err == nil {
		t.Error("an endless expression has a value")
	}
}

func scriptPrint(view View) string {
	text := fmt.Sprint(view.Step, view.Script.Steps, view.Script.Stack, view.Script.Prints)
	for _, node := range slices.Concat(view.Script.Locals, view.Script.Memory) {
		text += " " + node.Label + "=" + node.Text
	}
	return text
}

// starterIn seats a game's Starlark starter in its first slot.
func starterIn(t *testing.T, game *match.Game) match.Record {
	for _, starter := range game.Slots[0].StartingPoints() {
		if starter.Extension == ".star" {
			return play(t, game, nil, 4, map[string]string{game.Slots[0].Key: "my.star\n" + string(starter.Data)})
		}
	}
	t.Fatal("there is no Starlark starter")
	return match.Record{}
}

func TestScript_ForwardThenBackEqualsLessForwardInEveryGame(t *testing.T) {
	for _, game := range engines.Games() {
		t.Run(game.Title, func(t *testing.T) {
			record := starterIn(t, game)
			s := open(t, record, 0, 1)
			m, err := record.Open()
			must(t, err)
			must(t, m.Seek(t.Context(), s.View().Turn+1))
			must(t, s.turn.moveTo(t.Context(), endOfTurn))
			if got, want := s.View().Script.Steps, m.State().(match.Scripts).Script(0).Steps; got != want {
				t.Errorf("the turn takes %d steps in the debugger, and %d in the game", got, want)
			}

			// From shortly before the end of a turn, into the next.
			must(t, s.turn.moveTo(t.Context(), s.turn.point()-min(s.turn.point(), 5)))
			must(t, s.Step(t.Context(), ByInstruction))
			first := s.View().Turn
			var trail []string
			for range 20 {
				here := scriptPrint(s.View())
				must(t, s.Step(t.Context(), ByInstruction))
				if s.reason != reasonLast {
					trail = append(trail, here)
				}
			}
			if s.View().Turn == first {
				t.Error("no step reached another move")
			}
			for _, want := range slices.Backward(trail) {
				must(t, s.StepBack(t.Context(), ByInstruction))
				if got := scriptPrint(s.View()); got != want {
					t.Fatalf("got %s, want %s", got, want)
				}
			}
		})
	}
}

const spender = `bot.star
def score(n):
    return (n * 7 + 3) % 11

def move(chip, memory):
    total = 0
    for i in range(1 << 30):
        if score(i) > 4:
            total += i
`

func TestScript_StandsWhereItRanOutOfStepsAndSurvivesAnInterruption(t *testing.T) {
	s := open(t, play(t, sharedmem.Game(), nil, 1, map[string]string{"thread1": spender}), 0, 1)
	end := s.View()
	if end.Script.Status != vm.OutOfTime || end.Script.Steps != end.Script.Limit {
		t.Fatalf("the turn ends with %+v", end.Script)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.StepBack(ctx, ByLine); !errors.Is(err, context.Canceled) || scriptPrint(s.View()) != scriptPrint(end) {
		t.Errorf("an interrupted step gives %v at %s", err, scriptPrint(s.View()))
	}
	must(t, s.ContinueBack(t.Context(), s.breakInScript(5, "")))
	s.expectScript(s.Step(t.Context(), ByLine), 0, 6, "total", "0")
}

func TestProfile_CountsAScriptBesideACPU(t *testing.T) {
	const busy = "bot.star\ndef drop(board, memory):\n    for i in range(500):\n        x = i\n    return 0\n"
	record := play(t, connect4.Game(), nil, 99, map[string]string{"first": counter, "second": busy})
	turn, err := ProfileTurn(t.Context(), record, 1, 2)
	must(t, err)
	s := open(t, record, 1, 2)
	if lines := turn.Lines("bot.star"); turn.Total != s.View().Script.Steps || lines[3] < 500 || lines[4] > 10 || turn.Unit != "steps" {
		t.Errorf("%d %s, by line %v", turn.Total, turn.Unit, lines)
	}
	if lines := pprofLines(t, record); lines["drop bot.star:3"] != 3*int64(turn.Lines("bot.star")[3]) || lines["_loop bot.asm:4"] != 12 {
		t.Errorf("the file has %v", lines)
	}
}

func TestBreakpoints_AreRestoredOntoTheirCode(t *testing.T) {
	condition, err := ParseScriptCondition("n > 1")
	must(t, err)
	file := vm.File{Name: "a.star", Text: "x = 1\ny = 2\nz = 3\nz = 4\ny = 2\n"}
	saved := Breakpoints{}.With(file, Breakpoint{5, condition}).With(file, Breakpoint{Line: 1}).Save()
	restored := Restore(Restore(saved).Save())
	file.Text = "# new\nx = 5\ny = 2\nz = 3\nz = 4\n    y = 2\n"
	if got := restored.In(file); len(got) != 2 || got[0].Line != 6 || got[0].Condition.expression == nil || got[1].Line != 1 {
		t.Errorf("got %+v", got)
	}
	if got := Restore([]Saved{{File: "a.star", Line: -7, Code: "gone", Condition: "(("}}).In(file); len(got) != 1 || got[0].Line != 1 {
		t.Errorf("a damaged one gives %+v", got)
	}
}
