//go:build unix

package desktop

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"golang.org/x/sys/unix"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/widgets"
)

// threadTime is the CPU time of the calling thread, which a busy machine does not inflate.
func threadTime(b *testing.B) time.Duration {
	var now unix.Timespec
	if err := unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now); err != nil {
		b.Fatal(err)
	}
	return time.Duration(now.Nano())
}

// BenchmarkKeystroke types near the top, in the middle and at the end of a
// 36,000-line bot, in the writing layout. A key counts from its arrival until the editor's picture is painted.
func BenchmarkKeystroke(b *testing.B) {
	const lines = 36_000
	for _, c := range []struct{ file, line, typed string }{
		{"big.gcc", "  LDC %d   ; a comment of some length\n", "LDC 12 ; push\n\b\b\r"},
		{"big.star", "a%d = [1, (\"two\")]  # c\n", "b = (\"\"\"x\"\"\")\n\b\b\r"},
	} {
		b.Run(c.file, func(b *testing.B) {
			var text strings.Builder
			text.WriteString(map[string]string{"big.star": "def move(chip, memory): return []\n"}[c.file])
			for i := range lines {
				fmt.Fprintf(&text, c.line, i)
			}
			a := frametest.Start(b, config(nil, "", nil))
			a.Menu("Writing Layout")
			a.Open(a.WriteFile(c.file, text.String()))
			source := frametest.Find(a, func(s *widgets.Source) bool { return s.Editable() })
			a.Current().Pause()
			source.Focus()
			picture := test.WidgetRenderer(source).Objects()[0].(*canvas.Raster)

			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			var times []time.Duration
			for i := 0; b.Loop(); i++ {
				if i%len(c.typed) == 0 {
					source.GoTo(2+i/len(c.typed)%3*(lines/2-1), 1)
				}
				began := threadTime(b)
				switch char := c.typed[i%len(c.typed)]; char {
				case '\n':
					a.Key(fyne.KeyReturn)
				case '\b':
					a.Key(fyne.KeyBackspace)
				case '\r':
					source.TypedShortcut(&fyne.ShortcutUndo{})
				default:
					source.TypedRune(rune(char))
				}
				a.Until("the queued work", func() bool { return true })
				picture.Generator(int(source.Size().Width), int(source.Size().Height))
				times = append(times, threadTime(b)-began)
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2].Seconds()*1000, "median-cpu-ms")
			b.ReportMetric(times[len(times)-1].Seconds()*1000, "worst-cpu-ms")
		})
	}
}
