package verdict

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/engines/match"
	"botarcade/widgets"
)

// bench is a window with a file of the person's in a seat.
type bench struct {
	*frametest.App
	t    *testing.T
	seat int
	path string
}

func open(t *testing.T, dataDir string, kinds ...frame.Kind) *bench {
	return &bench{App: frametest.Start(t, frame.Config{Kinds: kinds, DataDir: dataDir, Extras: []func(*frame.Tab) frame.View{NewView}}), t: t}
}

func (b *bench) builtin(name string) match.Source {
	src, err := b.Current().Game.Slots[b.seat].Read(match.BuiltinPrefix + name)
	must(b.t, err)
	return src
}

// seatCopy seats a copy of a bundled bot.
func (b *bench) seatCopy(seat int, name string) {
	b.seat = seat
	src := b.builtin(name)
	b.seatFile("my"+filepath.Ext(src.Name), string(src.Data))
}

func (b *bench) seatFile(name, content string) {
	b.path = b.WriteFile(name, content)
	b.Current().Choose(b.seat, b.path)
	b.untilSeated(b.seat, content)
}

func (b *bench) untilSeated(seat int, content string) {
	b.t.Helper()
	b.Until("the bot to be seated", func() bool {
		part := b.Current().Setup().Parts[seat]
		return part != nil && part.Source().Origin == match.FromFile && string(part.Source().Data) == content
	})
}

func (b *bench) save(content string) {
	b.t.Helper()
	must(b.t, os.WriteFile(b.path, []byte(content), 0o644))
	b.untilSeated(b.seat, content)
}

func (b *bench) saveCopy(name string) { b.save(string(b.builtin(name).Data)) }

func (b *bench) see(text string) {
	b.t.Helper()
	b.UntilText(text, func(shown string) bool { return strings.Contains(shown, text) })
}

func (b *bench) link(prefix string) *widgets.Link {
	b.t.Helper()
	return frametest.Find(b.App, func(l *widgets.Link) bool { return strings.HasPrefix(strings.TrimSpace(l.Text()), prefix) })
}

func (b *bench) toggle() *widgets.Check {
	return frametest.Find(b.App, func(c *widgets.Check) bool { return c.Text == "After a save" })
}

func comparing() bool { return running("tournament.Comparison.Run") }

func running(function string) bool {
	stacks := make([]byte, 1<<20)
	return strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), function)
}

func (b *bench) untilIdle() { b.Until("the comparison to end", func() bool { return !comparing() }) }

// shows reports whether a label in view has a text.
func (b *bench) shows(text string) bool {
	return len(frametest.All(b.App, func(l *widgets.Label) bool { return strings.Contains(l.Text(), text) })) > 0
}

// rows returns the list that holds some number of rows.
func (b *bench) rows(count int) *widgets.Rows {
	return frametest.Find(b.App, func(r *widgets.Rows) bool { return r.Count() == count })
}

// purplePixels counts those of the middle of the window, where the board is.
func (b *bench) purplePixels() (count int) {
	picture := b.Capture()
	size := picture.Bounds().Size()
	for y := range size.Y {
		for x := size.X / 5; x < size.X*3/5; x++ {
			if red, green, blue, _ := picture.At(x, y).RGBA(); red > green+0x2800 && blue > red+0x2800 {
				count++
			}
		}
	}
	return count
}
