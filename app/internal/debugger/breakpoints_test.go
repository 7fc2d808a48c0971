package debugger

import (
	"strings"
	"testing"

	"botarcade/vm"
)

func TestBreakpoints_StayWithTheirLines(t *testing.T) {
	// Words are lines, and * marks the breakpoint.
	for _, edit := range [][2]string{
		{"a *b c", "new new a *b c"},
		{"a *b c", "a *b new c"},
		{"a b *c", "*c"},
		{"a *b c", "a *changed c"},
		{"a *b c", "a *c"},
		{"a b *c", "a *b"},
		{"a *b c d", "c d new a *b"},
		{"top nop one *nop two nop end", "TOP new nop one *nop two nop END"},
	} {
		var files [2]vm.File
		var lines [2]int
		for i, words := range edit {
			files[i] = vm.File{Name: "bot.asm", Text: strings.NewReplacer(" ", "\n", "*", "").Replace(words)}
			lines[i] = 1 + strings.Count(words[:strings.Index(words, "*")], " ")
		}
		got := Breakpoints{}.With(files[0], Breakpoint{Line: lines[0]}).In(files[1])
		if len(got) != 1 || got[0].Line != lines[1] {
			t.Errorf("%q to %q: got %v", edit[0], edit[1], got)
		}
	}
}

func TestCondition_ComparesValues(t *testing.T) {
	s := openCounter(t, 0) // r0 is 0xFFFF, r1 is 7, r2 is 6
	for text, want := range map[string]bool{
		"": true, "r1==7": true, "r1 = 07": true, "r1 != 7": false, "r1 > r2 and r2 >= 6": true, "r1<=r2": false,
		"r0 == 0xFFFF": true, "r0 == -1": true, "r0 > -2 && r0 > 5": true, "[3] < 30000": false, "nothing == 1": true,
	} {
		condition, err := ParseCondition(text)
		if got := condition.holds(cpuOf(s.Debugger).machine, 16); got != want || err != nil {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"r1", "r1 == ", "r1 == 2 ||", "== 3"} {
		if _, err := ParseCondition(text); err == nil {
			t.Errorf("%q was taken", text)
		}
	}
}

func FuzzFollowLine(f *testing.F) {
	f.Add("a\nb\nc\nb", "c\nb\na", uint8(1))
	f.Fuzz(func(t *testing.T, before, after string, line uint8) {
		old, edited := vm.File{Text: before}, vm.File{Text: after}
		set := Breakpoints{}.With(old, Breakpoint{Line: 1 + int(line)%(1+strings.Count(before, "\n"))})
		if got := set.In(edited); len(got) != 1 || got[0].Line < 1 || got[0].Line > 1+strings.Count(after, "\n") {
			t.Errorf("got %v", got)
		}
	})
}
