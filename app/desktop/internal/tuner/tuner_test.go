package tuner

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/connect4tab"
	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/widgets"
)

// carelessBot overlooks wins and threats in as many moves of a hundred as its number says.
const carelessBot = "SLIPS = %v  # tune 0..100\r\n" + `def drop(board, memory):
    if random.randrange(100) >= SLIPS:
        for player in (board.me, board.enemy):
            for column in board.moves():
                if board.wins(column, player):
                    return column
    return random.choice(board.moves())
`

type bench struct {
	*frametest.App
	t            *testing.T
	path, source string
}

func open(t *testing.T, source string) *bench {
	b := &bench{t: t, source: source}
	b.App = frametest.Start(t, frame.Config{Kinds: []frame.Kind{connect4tab.Kind()}, Extras: []func(*frame.Tab) frame.View{NewView}})
	b.path = b.WriteFile("my.star", source)
	tab := b.Current()
	tab.Choose(0, b.path)
	tab.Choose(1, "builtin:random")
	b.Until("the bots", func() bool {
		parts := tab.Setup().Parts
		return parts[0] != nil && parts[1] != nil && parts[0].Source().Name == "my.star" && parts[1].Source().Name == "random.asm"
	})
	tab.Pause()
	b.Menu("Tune Marked Numbers…")
	b.TurnTo("Connect4 Tuning")
	return b
}

func (b *bench) see(text string) {
	b.t.Helper()
	b.UntilText(text, func(shown string) bool { return strings.Contains(shown, text) })
}

func (b *bench) start(games string) {
	frametest.Find[*shell.Entry](b.App, nil).SetText(games)
	b.Press("Start")
}

func (b *bench) best() float64 {
	history := frametest.Find[*chart](b.App, nil).history
	if len(history) == 0 {
		return 100
	}
	return history[len(history)-1].values[0]
}

func (b *bench) expectFile(path, want string) {
	b.t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		b.t.Errorf("%s holds %q, %v; want %q", path, got, err, want)
	}
}

func TestWindow_ChangesTheFileOnlyOnAccept(t *testing.T) {
	b := open(t, fmt.Sprintf(carelessBot, 100))
	b.see("1 marked number")
	b.start("1500")
	b.see("Better (+")
	b.expectFile(b.path, b.source)
	best := b.best()
	b.Press("Accept")
	b.see("Saved my.star")
	b.expectFile(b.path, fmt.Sprintf(carelessBot, best))
	b.Until("the tuned bot's marks", func() bool { return frametest.Find[*chart](b.App, nil).marks[0].Value == best })
}

func TestWindow_StopKeepsTheBestAndAnEditMeanwhileIsSafe(t *testing.T) {
	b := open(t, fmt.Sprintf(carelessBot, 100))
	b.start("40,000")
	b.Until("better values", func() bool { return b.best() != 100 })
	b.Press("Stop")
	b.see("No verdict has checked them")
	edited, tuned := b.source+"# an idea\n", fmt.Sprintf(carelessBot, b.best())
	if err := os.WriteFile(b.path, []byte(edited), 0o644); err != nil {
		t.Fatal(err)
	}
	b.Press("Accept")
	b.see("has changed since tuning began")
	b.expectFile(b.path, edited)

	b.Press("Close")
	b.Press("Save a Copy…")
	copied := filepath.Join(t.TempDir(), "copy.star")
	b.Answer(copied)
	b.see("Saved " + copied)
	b.expectFile(copied, tuned)
}

func TestWindow_TellsOfBadMarksAndValues(t *testing.T) {
	const body = "\ndef drop(board, memory):\n    return 0\n"
	b := open(t, "\nA = 1  # tune 5..2"+body)
	b.see("my.star:2: the range 5..2")
	if err := os.WriteFile(b.path, []byte("A = 1 // 2  # tune 0..5"+body), 0o644); err != nil {
		t.Fatal(err)
	}
	b.see("1 marked number")
	b.start("many")
	b.see("the number of games must be")
	b.start("100")
	b.see("my.star:1: the bot does not build with the value 0")
}

func TestWindow_KeepsAnEmptyResultWhileItIsClosed(t *testing.T) {
	b := open(t, "IDLE = 1  # tune 0..5\ndef drop(board, memory):\n    return 0\n")
	b.start("40")
	b.Key(fyne.KeyEscape)
	b.TurnToMain()
	b.Until("the end", func() bool { return b.Message() == "Tuning my.star: No gain found" })
	b.Menu("Tune Marked Numbers…")
	b.TurnTo("Connect4 Tuning")
	b.see("No gain found")
}

func TestTuner_FieldDoesNotSwallowTheKeysThatCloseTheWindow(t *testing.T) {
	closeKeys := map[string]func(*bench){
		"Ctrl+W": func(b *bench) { b.Shortcut(shell.Command{Key: fyne.KeyW, Modifier: shell.Ctrl}.Shortcut()) },
		"Escape": func(b *bench) { b.Key(fyne.KeyEscape) },
	}
	b := open(t, fmt.Sprintf(carelessBot, 50))
	field := frametest.Find[*shell.Entry](b.App, nil)
	canvas := fyne.CurrentApp().Driver().CanvasForObject(field)
	for name, press := range closeKeys {
		canvas.Focus(field)
		press(b)
		if canvas.Focused() != nil {
			t.Errorf("the field swallows %s", name)
		}
	}
}

func TestWindow_OpensOnTheBotInTheEditorAndTellsOfUnsavedEdits(t *testing.T) {
	b := open(t, fmt.Sprintf(carelessBot, 100))
	b.see("my.star changes only if")
	b.Key(fyne.KeyEscape)
	b.TurnToMain()
	b.Current().Choose(1, b.WriteFile("other.star", b.source))
	b.UntilFrame("the other bot", func(f *session.Frame) bool { return f.Parts[1].Source().Name == "other.star" })
	b.Current().Inspect(1)
	frametest.Find(b.App, func(s *widgets.Source) bool { return s.Editable() && s.File().Name == "other.star" }).TypedRune('#')
	b.Menu("Tune Marked Numbers…")
	b.TurnTo("Connect4 Tuning")
	b.see("other.star changes only if")
	b.see("other.star has unsaved edits")
}
