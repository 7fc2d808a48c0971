package widgets

import (
	"flag"
	"strings"
	"testing"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"pgregory.net/rapid"

	"botarcade/vm"
	"botarcade/widgets/paint"
	"botarcade/widgets/textbuf"
)

func init() { _ = flag.Set("rapid.seed", "1") }

func TestSource_AnyInputCanBeDrawnAndUndone(t *testing.T) {
	s, _ := newEditor(t, "", "")
	s.Resize(fyne.NewSize(200, 90))
	s.Completions = []Completion{{Name: "ab.cd"}, {Name: `ab["c"]`}, {Name: "abc"}}
	pieces := rapid.SampledFrom([]string{
		"ab", "ab.", `ab["`, " ", "\t", "\n", "(", ")", "{", "}", `"`, `"""`, `\`, "#", ";", "//", "/*", "#|", "else:", "if a:\n", "é", "\u0301",
	})
	texts := rapid.Map(rapid.SliceOfN(pieces, 0, 14), func(parts []string) string { return strings.Join(parts, "") })
	keys := rapid.SampledFrom([]fyne.KeyName{
		fyne.KeyUp, fyne.KeyDown, fyne.KeyLeft, fyne.KeyRight, fyne.KeyHome, fyne.KeyEnd, fyne.KeyPageUp, fyne.KeyPageDown,
		fyne.KeyBackspace, fyne.KeyDelete, fyne.KeyTab, fyne.KeyReturn, fyne.KeySlash, fyne.KeySpace, fyne.KeyZ,
	})
	shortcuts := rapid.SampledFrom([]fyne.Shortcut{
		&fyne.ShortcutCut{}, &fyne.ShortcutCopy{}, &fyne.ShortcutPaste{}, &fyne.ShortcutUndo{}, &fyne.ShortcutSelectAll{},
	})
	point := func(t *rapid.T) fyne.PointEvent {
		return fyne.PointEvent{Position: fyne.NewPos(float32(rapid.IntRange(-9, 210).Draw(t, "x")), float32(rapid.IntRange(-9, 99).Draw(t, "y")))}
	}
	rapid.Check(t, func(t *rapid.T) {
		name, first := "a"+rapid.SampledFrom([]string{".star", ".lisp", ".go", ".asm", ".txt"}).Draw(t, "language"), texts.Draw(t, "text")
		s.Edit(vm.File{Name: name, Text: texts.Draw(t, "built")}, textbuf.New(first))
		s.Annotate(Annotations{Current: 2, Problems: vm.Diagnostics{vm.Errorf(vm.Pos{File: name, Line: 1, Column: 3}, "wrong")}})
		s.Highlight(textbuf.Query{Text: "É"})
		t.Repeat(map[string]func(*rapid.T){
			"type":     func(t *rapid.T) { s.write(pieces.Draw(t, "piece")) },
			"shortcut": func(t *rapid.T) { s.TypedShortcut(shortcuts.Draw(t, "shortcut")) },
			"reload":   func(t *rapid.T) { s.Buffer().SetText(texts.Draw(t, "text")) },
			"key": func(t *rapid.T) {
				s.shift = rapid.Bool().Draw(t, "shift")
				s.press(keys.Draw(t, "key"))
			},
			"chord": func(t *rapid.T) { s.typedChord(keys.Draw(t, "key"), fyne.KeyModifierShortcutDefault, s.shift) },
			"mouse": func(t *rapid.T) {
				pressed := point(t)
				s.MouseDown(&desktop.MouseEvent{PointEvent: pressed, Button: desktop.MouseButtonPrimary})
				if rapid.Bool().Draw(t, "drags") {
					s.Dragged(&fyne.DragEvent{PointEvent: point(t)})
				} else {
					s.Tapped(&pressed)
				}
			},
			"": func(t *rapid.T) {
				s.drawAll(paint.NewCanvas(s.Size(), 1, paint.DarkPalette))
				if text := s.Buffer().Text(); !utf8.ValidString(text) || s.Count() != len(s.Buffer().Lines()) {
					t.Fatalf("%d rows show %q", s.Count(), text)
				}
			},
		})
		for s.Buffer().Undo() {
		}
		if got := s.Buffer().Text(); got != first {
			t.Fatalf("undoing everything gives %q, want %q", got, first)
		}
	})
}
