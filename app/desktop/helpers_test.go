package desktop

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/engines/connect4"
	"botarcade/widgets"
)

// window is the whole app, with helpers for a Connect4 game.
type window struct {
	*frametest.App
	t *testing.T
}

func start(t *testing.T, dataDir string) window {
	return window{frametest.Start(t, config(nil, dataDir, nil)), t}
}

// startConnect4 plays flat out, with a file of the test's own in each seat.
func startConnect4(t *testing.T, red, yellow string) (w window, redPath string) {
	w = start(t, "")
	redPath = w.WriteFile("red.asm", red)
	w.Open(redPath, w.WriteFile("yellow.asm", yellow))
	w.UntilFrame("both bots", func(f *session.Frame) bool { return f.Parts[1] != nil && f.Parts[1].Source().Name == "yellow.asm" })
	for range 9 {
		w.Key(fyne.KeyRightBracket)
	}
	return w, redPath
}

func always(column int) string { return fmt.Sprintf(".label _a\nlw r0, %d\nyield\nj _a\n", column) }

func (w window) save(path, content string) {
	w.t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		w.t.Fatal(err)
	}
}

func (w window) untilMoves(columns ...int) *session.Frame {
	w.t.Helper()
	return w.UntilFrame(fmt.Sprint("the moves ", columns), func(f *session.Frame) bool {
		state, ok := f.State.(*connect4.State)
		return ok && slices.Equal(state.Columns(), columns)
	})
}

func (w window) untilSays(part string) {
	w.t.Helper()
	w.UntilText(part, func(text string) bool { return strings.Contains(text, part) })
}

func (w window) picker(text string) *widgets.Picker {
	w.t.Helper()
	return frametest.Find(w.App, func(p *widgets.Picker) bool { return p.Text() == text })
}

func (w window) tapTool(tip string) {
	w.t.Helper()
	test.Tap(frametest.Find(w.App, func(b *widgets.Tool) bool { return strings.HasPrefix(b.Tip, tip) && !b.Disabled() }))
}

func (w window) source(what string, holds func(*widgets.Source) bool) *widgets.Source {
	w.t.Helper()
	w.Until(what, func() bool { return len(frametest.All(w.App, holds)) > 0 })
	return frametest.Find(w.App, holds)
}

func (w window) untilLine(line int) *widgets.Source {
	w.t.Helper()
	return w.source(fmt.Sprint("line ", line), func(s *widgets.Source) bool { return s.Annotations().Current == line })
}

// tapRow clicks a row of a list that is scrolled to its top.
func tapRow(list fyne.Tappable, row int, x float32) {
	list.Tapped(&fyne.PointEvent{Position: fyne.NewPos(x, (float32(row)+0.5)*widgets.RowHeight)})
}
