package widgets

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"github.com/alecthomas/chroma/v2"

	"botarcade/vm"
	"botarcade/widgets/textbuf"
)

// newEditor returns a focused editor in a window, and the keys that reach the window.
func newEditor(t testing.TB, name, text string) (s *Source, passed *[]fyne.KeyName) {
	test.NewTempApp(t)
	s, passed = NewSource(), new([]fyne.KeyName)
	window := test.NewTempWindow(t, s)
	window.Resize(fyne.NewSize(740, 560))
	window.Canvas().SetOnTypedKey(func(key *fyne.KeyEvent) { *passed = append(*passed, key.Name) })
	s.Edit(vm.File{Name: name, Text: text}, textbuf.New(text))
	s.Focus()
	return s, passed
}

func (s *Source) press(names ...fyne.KeyName) {
	for _, name := range names {
		s.TypedKey(&fyne.KeyEvent{Name: name})
	}
}

// write sends each character as a desktop does: its key, and then its rune.
func (s *Source) write(text string) {
	for _, char := range text {
		switch char {
		case '\n':
			s.press(fyne.KeyReturn)
		case ' ':
			s.press(fyne.KeySpace)
			s.TypedRune(char)
		default:
			s.press(fyne.KeyName(strings.ToUpper(string(char))))
			s.TypedRune(char)
		}
	}
}

func (s *Source) pointAt(line, at int) fyne.PointEvent {
	return fyne.PointEvent{Position: s.boxOf(line, at, at).Center()}
}

func (s *Source) wantSelected(t *testing.T, want string) {
	t.Helper()
	if got := s.Buffer().Slice(s.Buffer().Selection().Range()); got != want {
		t.Errorf("%q is selected, want %q", got, want)
	}
}

func (s *Source) wantText(t *testing.T, want string) {
	t.Helper()
	if got := s.Buffer().Text(); got != want {
		t.Errorf("the text is %q, want %q", got, want)
	}
}

func TestSource_TypingNeverReachesTheGame(t *testing.T) {
	s, passed := newEditor(t, "a.star", "")
	s.write("c = [1, 2] # é. Привет")
	s.TypedShortcut(&desktop.CustomShortcut{KeyName: fyne.Key7, Modifier: fyne.KeyModifierControl | fyne.KeyModifierAlt})
	s.TypedRune('{')
	s.press(fyne.KeyHome, fyne.KeyRight, fyne.KeyEnd, fyne.KeyF8, fyne.KeyEscape)
	s.wantText(t, "c = [1, 2] # é. Привет{")
	if !slices.Equal(*passed, []fyne.KeyName{fyne.KeyF8}) || s.Focused() {
		t.Errorf("the window got %v; focused: %v", *passed, s.Focused())
	}
}

func TestSource_SelectsByKeysAndUsesTheClipboard(t *testing.T) {
	s, _ := newEditor(t, "a.star", "one two\nthree\n")
	s.KeyDown(&fyne.KeyEvent{Name: desktop.KeyShiftLeft})
	s.press(fyne.KeyDown, fyne.KeyRight)
	s.KeyUp(&fyne.KeyEvent{Name: desktop.KeyShiftLeft})
	s.wantSelected(t, "one two\nt")
	s.TypedShortcut(&fyne.ShortcutCut{})
	s.press(fyne.KeyEnd)
	s.TypedShortcut(&fyne.ShortcutPaste{})
	s.wantText(t, "hreeone two\nt\n")
	s.TypedShortcut(&fyne.ShortcutCopy{})
	s.TypedShortcut(&fyne.ShortcutPaste{})
	s.wantText(t, "hreeone two\nt\nt\n")
	for range 3 {
		s.TypedShortcut(&fyne.ShortcutUndo{})
	}
	s.wantSelected(t, "one two\nt")
}

func TestSource_SelectsByMouse(t *testing.T) {
	s, _ := newEditor(t, "a.star", "\tóne two\nthree four\n")
	s.SetFontSize(17)
	click := &desktop.MouseEvent{PointEvent: s.pointAt(0, 3), Button: desktop.MouseButtonPrimary}
	s.MouseDown(click)
	s.Dragged(&fyne.DragEvent{PointEvent: s.pointAt(1, 2)})
	s.wantSelected(t, "ne two\nth")
	s.mouse.pressedAt = s.mouse.pressedAt.Add(1000 * multiClickTime) // however slow the test is
	s.MouseDown(click)
	s.wantSelected(t, "óne")
	s.Dragged(&fyne.DragEvent{PointEvent: s.pointAt(1, 2)})
	s.wantSelected(t, "óne two\nthree")
	s.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(-50, -50)}})
	s.wantSelected(t, "\tóne")
}

func TestSource_AFileThatIsOnlyShownCanBeCopiedButNotChanged(t *testing.T) {
	s, _ := newEditor(t, "a.star", "")
	attempts := 0
	s.OnReadOnly = func() { attempts++ }
	s.SetFile(vm.File{Name: "b.star", Text: "x = 1\n"})
	s.TypedShortcut(&fyne.ShortcutSelectAll{})
	s.TypedShortcut(&fyne.ShortcutCopy{})
	s.write("a\n")
	s.wantText(t, "x = 1\n")
	if copied := fyne.CurrentApp().Clipboard().Content(); copied != "x = 1\n" || attempts != 2 {
		t.Errorf("copied %q, with %d attempts to edit", copied, attempts)
	}
}

func TestSource_MarksMoveWithEdits(t *testing.T) {
	s, _ := newEditor(t, "a.asm", "nop\nnop\nyield\n")
	clicked := 0
	s.OnGutter = func(line int) { clicked = line }
	s.Annotate(Annotations{Problems: vm.Diagnostics{vm.Errorf(vm.Pos{File: "a.asm", Line: 2}, "built")}})
	s.SetUnsavedProblems(vm.Diagnostics{vm.Errorf(vm.Pos{File: "a.asm", Line: 3, Column: 9}, "typed")})
	s.write("nop\nnop\n")
	render(s)
	var marks []string
	for row := range s.Count() {
		problem, _ := s.problemAt(row)
		marks = append(marks, problem.Message)
	}
	s.Tapped(&fyne.PointEvent{Position: fyne.NewPos(5, s.pointAt(4, 0).Position.Y)})
	if want := []string{"", "", "", "built", "typed", ""}; !slices.Equal(marks, want) || clicked != 3 || s.Selected() != 2 {
		t.Errorf("got %q; the click was on line %d, and row %d is selected", marks, clicked, s.Selected())
	}
}

func TestSource_HelpsWithTheMemberOfTheNameAtTheCursor(t *testing.T) {
	s, _ := newEditor(t, "a.star", "draw.cell(chip.mine.pop())")
	s.Completions = []Completion{{Name: "draw.cell"}, {Name: "chip.mine"}}
	for column, want := range map[int]string{1: "draw.cell", 7: "draw.cell", 12: "chip.mine", 17: "chip.mine", 22: ""} {
		s.GoTo(1, column)
		if help, _ := s.HelpAtCursor(); help.Name != want {
			t.Errorf("at column %d the help is for %q, want %q", column, help.Name, want)
		}
	}
}

func TestSource_Completes(t *testing.T) {
	s, _ := newEditor(t, "a.star", "")
	s.Completions = []Completion{{Name: "chip.rounds"}, {Name: "chip.round", Help: "from 1"}, {Name: "chip.mine"}, {Name: "print"}, {Name: "MOV"}, {Name: `turn["me"]`}}
	s.write("chip.m\n+chip.round")
	if help, _ := s.HelpAtCursor(); len(s.Offered()) != 2 || help.Help != "from 1" {
		t.Errorf("it offers %v, with the help %q", s.Offered(), help.Help)
	}
	s.write("\npr\nmo")
	s.press(fyne.KeyTab)
	s.write(" c.mi")
	render(s)
	s.Tapped(&fyne.PointEvent{Position: fyne.NewPos(s.completionBox().X+9, s.completionBox().Y+9)})
	s.write(" turn[\"m\n ripeness ri")
	s.Complete()
	s.write("\n # chip.")
	s.wantText(t, "chip.mine+chip.round\npr\nmov c.mine turn[\"me\"] ripeness ripeness # chip.")
	if len(s.Offered()) > 0 {
		t.Errorf("in a comment it offers %v", s.Offered())
	}
}

func TestHighlight_TellsTheKindsApart(t *testing.T) {
	for _, c := range []struct {
		file, text string
		want       map[string]chroma.TokenType
	}{
		{"a.ASM", "  lw r3, 0x1F # note", map[string]chroma.TokenType{
			"lw": chroma.Keyword, "r3": chroma.NameVariable, "0x1F": chroma.LiteralNumber, "# note": chroma.Comment,
		}},
		{"a.lisp", "(define (go-left) -3) ; note", map[string]chroma.TokenType{
			"define": chroma.Keyword, "go-left": chroma.NameLabel, "-3": chroma.LiteralNumber, "; note": chroma.Comment,
		}},
		{"a.py", "'''A docstring,\nfor 1 é''' if f('#') else 2", map[string]chroma.TokenType{
			"for 1 é'''": chroma.LiteralString, "if": chroma.Keyword, "'#'": chroma.LiteralString, "2": chroma.LiteralNumber,
		}},
	} {
		s, _ := newEditor(t, c.file, c.text)
		last := s.Count() - 1
		kinds, from, line := map[string]chroma.TokenType{}, 0, s.Buffer().Lines()[last]
		for _, run := range s.tokens.runs(c.file, s.editor, last) {
			if end := min(run.end, len(line)); end > from {
				kinds[line[from:end]], from = run.kind, end
			}
		}
		for text, kind := range c.want {
			if kinds[text] != kind {
				t.Errorf("%s: %q is %v, want %v", c.file, text, kinds[text], kind)
			}
		}
	}
}

// BenchmarkSourceScroll draws a page of a long program that has not been seen before.
func BenchmarkSourceScroll(b *testing.B) {
	var text strings.Builder
	for i := range 36_000 {
		fmt.Fprintf(&text, "  LD 0 %d   ; a comment of some length\n", i)
	}
	source, _ := newEditor(b, "big.gcc", text.String())
	for row := 0; b.Loop(); row = (row + 997) % 36_000 {
		source.ScrollToRow(row)
		render(source)
	}
}
