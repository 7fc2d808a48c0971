package seating

import (
	"fmt"
	"image"
	"reflect"
	"strings"
	"testing"

	"go.starlark.net/starlark"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

var testRules = &Rules{Title: "Test", Dialect: script.Dialect{Entry: "play", Params: []string{"game"}}}

func scriptSeat(t *testing.T, lines ...string) *Seat {
	t.Helper()
	source := "def play(game, memory):\n    " + strings.Join(lines, "\n    ")
	part, diagnostics := testRules.Build(t.Context(), match.Source{Name: "my.star", Data: []byte(source)}, nil)
	seat, ok := Sit(part, 1, 0)
	if !ok {
		t.Fatal(diagnostics)
	}
	return &seat
}

func play(t *testing.T, seat *Seat) []match.Event {
	t.Helper()
	if _, failure, err := seat.Play(t.Context(), 1_000_000, starlark.None); failure != nil || err != nil {
		t.Fatal(failure, err)
	}
	return seat.AppendOutput(nil, 0, 0)
}

func TestDrawing_IsTheSameInEveryLanguage(t *testing.T) {
	want := match.Drawing{
		Marks: []match.Mark{
			{Kind: match.MarkCell, At: image.Pt(1, -2)},
			{Kind: match.MarkLine, At: image.Pt(1, 2), To: image.Pt(3, 4), Colour: match.Red},
			{Kind: match.MarkArrow, At: image.Pt(1, 2), To: image.Pt(3, 4), Colour: match.Grey},
			{Kind: match.MarkLabel, At: image.Pt(5, 6), Text: "a b"},
			{Kind: match.MarkLabel, At: image.Pt(5, 6), Text: "42"},
			{Kind: match.MarkHeat, At: image.Pt(7, 8), Value: -9},
		},
		Plots: []match.Plot{{Name: "a b", Value: 2}},
	}

	scripted := scriptSeat(t, "draw.cell(1, -2)", `draw.line((1, 2, 3, 4), "red")`, `draw.arrow((1, 2), [3, 4], color = "gray")`,
		`draw.label(5, 6, "a b")`, "draw.label((5, 6), 42)", "draw.heat(7, 8, -9.0)", `draw.plot("a b", True)`, `draw.plot("a b", 2)`)
	if events := play(t, scripted); len(events) > 0 {
		t.Error(events)
	}

	var program, cpu Seat
	pad := NewPad(func(line string) { t.Error(line) })
	for _, line := range []string{"draw cell 1 -2\r\n", "draw line 1 2  3 4 red", "draw arrow 1 2 3 4 grey", "draw label 5 6 a b", "draw label 5 6 42", "draw heat 7 8 -9e0", "draw plot a b 1", "draw plot a b 2"} {
		if !pad.Take(line) {
			t.Errorf("%q is not taken", line)
		}
	}
	program.TakeDrawn(pad.Drawn())

	commands := [][]int32{{0, 1, -2, 0}, {1, 1, 2, 3, 4, 1}, {2, 1, 2, 3, 4, 7}, {3, 5, 6, 'a', ' ', 'b', 0}, {6, 5, 6, 42}, {4, 7, 8, -9}, {5, 2, 'a', ' ', 'b', 0}}
	if warning := cpu.DrawNumbers(len(commands), func(i int) []int32 { return commands[i] }, nil); warning != nil {
		t.Error(warning)
	}

	for name, seat := range map[string]*Seat{"script": scripted, "program": &program, "CPU": &cpu} {
		if got := seat.Drawing(); !reflect.DeepEqual(got, want) {
			t.Errorf("the %s draws\n%v, want\n%v", name, got, want)
		}
	}
}

func TestDraw_AMistakeWarnsOnceAndLosesNothing(t *testing.T) {
	for call, want := range map[string]string{
		"draw.cell(1)":                              "draw.cell drew nothing: it takes x, y and perhaps a colour",
		"draw.cell(None)":                           "it takes x, y",
		"draw.cell(1, 2, 3)":                        "it takes x, y",
		"draw.cell(1 << 30, 2)":                     "far off the board",
		`draw.line(1, 2, 3, 4, "pink")`:             `no colour "pink", only red, orange`,
		`draw.heat(1, 2, float("nan"))`:             "a finite number",
		"draw.label(1, 2)":                          "x, y and a text",
		`draw.plot(1, "x")`:                         "a name and a finite number",
		"[draw.cell(1, 2) for _ in range(6000)]":    "first 5,000 marks",
		"[draw.plot(str(n), n) for n in range(20)]": "first 16 plots",
	} {
		seat := scriptSeat(t, "pass", call)
		if events := play(t, seat); len(events) != 1 || !events[0].Warning || events[0].Pos.Line != 3 || !strings.Contains(events[0].Text, want) {
			t.Errorf("%s: got %v, want %q", call, events, want)
		}
		if events, drawing := play(t, seat), seat.Drawing(); len(events) > 0 || len(drawing.Marks) > MaxMarks || len(drawing.Plots) > MaxPlots {
			t.Errorf("%s: the second turn has %v and %d marks", call, events, len(drawing.Marks))
		}
	}
}

func TestPad_LeavesOtherLinesAndBoundsItsOwn(t *testing.T) {
	var logged []string
	pad := NewPad(func(line string) { logged = append(logged, line) })
	for _, line := range []string{"draw by repetition", "draw", "cell 1 2", "withdraw cell 1 2"} {
		if pad.Take(line) {
			t.Errorf("%q is taken", line)
		}
	}
	pad.Take("draw cell one 2")
	for range 2 * MaxMarks {
		pad.Take("draw label 1 2 \x1b" + strings.Repeat("x", 1000))
	}
	var seat Seat
	seat.TakeDrawn(pad.Drawn())
	marks := seat.Drawing().Marks
	if len(marks) != MaxMarks || marks[0].Text != " "+strings.Repeat("x", textRunes-1)+"…" || pad.Drawn() != "" {
		t.Errorf("there are %d marks, the first %q", len(marks), marks[0].Text)
	}
	if len(logged) != 1 || !strings.Contains(logged[0], "`draw cell one 2` drew nothing: it takes x, y") {
		t.Errorf("the log has %q", logged)
	}

	pad.total = maxDrawnBytes
	pad.Take("draw cell 1 2")
	if pad.Drawn() != "" {
		t.Error("a game's drawings have no bound")
	}
}

func TestFailure_SurvivesItsAction(t *testing.T) {
	seat := Seat{name: "my.py", outside: true}
	for _, pos := range []vm.Pos{{}, {Line: 7}, {File: "lib/a b:c.py", Line: 7}} {
		want := Failure{Reason: Crashed, Text: "crashed: no good", Pos: pos}
		got, err := seat.Failed(want.Action())
		if pos.File == "" {
			want.Pos.File = "my.py"
		}
		if err != nil || *got != want {
			t.Errorf("got %v (%v), want %v", got, err, want)
		}
	}
	for _, damaged := range []string{"!sulked text", "!crashed:x text", "!crashed:-1 text", "!crashed:1:%zz text"} {
		if _, err := seat.Failed(damaged); err == nil {
			t.Errorf("%q is taken", damaged)
		}
	}
}

func answerTo(output string) string {
	answer := jsonAnswer{example: `{"n": 1}`, read: func(reply Reply) (string, error) {
		value, err := reply.Required("n")
		return fmt.Sprint(value), err
	}}
	for line := range strings.Lines(output) {
		if answer.Take(line) {
			break
		}
	}
	return answer.Action()
}

func TestJSONAnswer(t *testing.T) {
	for output, want := range map[string]string{
		"\ufeff\n\n {\"n\": [1, 2.5, null], \"other\": {}} \r\n": "[1, 2.5, None]",
		`{"N": 1}`:                       "!illegal-move wrote `{\"N\": 1}`, but an answer needs the key \"n\", as in {\"n\": 1}",
		"null":                           "!illegal-move wrote `null`, but an answer is one JSON object",
		`{"n": 1} {"n": 2}`:              "!illegal-move wrote",
		"!timeout \x1b[2J":               "!illegal-move wrote `!timeout  [2J`",
		strings.Repeat("\n", 500) + "{}": "!illegal-move wrote only empty lines",
		`{"n":` + strings.Repeat("[", 400_000) + strings.Repeat("]", 400_000) + "}": "!illegal-move wrote `{\"n\":[[[",
	} {
		if got := answerTo(output); !strings.HasPrefix(got, want) || len(got) > 300 {
			t.Errorf("%.40q: got %.300q, want %q", output, got, want)
		}
	}
}

func FuzzProgramOutput(f *testing.F) {
	f.Add(`{"n": 1e999}`)
	f.Add("draw label 1 2 x")
	f.Add("draw plot  3")
	f.Fuzz(func(t *testing.T, line string) {
		answerTo(line)
		pad := NewPad(func(string) {})
		pad.Take(line)
		var seat Seat
		seat.TakeDrawn(pad.Drawn())
		for _, plot := range seat.Drawing().Plots {
			if plot.Name == "" || !finite(plot.Value) {
				t.Errorf("%q plots %v", line, plot)
			}
		}
	})
}
