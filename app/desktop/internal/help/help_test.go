package help

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
)

func openManual(t *testing.T, page string) *Manual {
	main := test.NewApp().NewWindow("main")
	main.Resize(fyne.NewSize(1280, 720))
	sh := shell.New(main, t.TempDir(), func(func()) {})
	t.Cleanup(func() {
		sh.Stop()
		sh.Wait()
	})
	m := New(sh)
	m.Show(page)
	return m
}

func (m *Manual) selectedText() string {
	return m.reader.page.text[m.reader.selected.from:m.reader.selected.to]
}

// pointAt is where a row of the page is, at a distance from the left.
func (m *Manual) pointAt(row int, x float32) fyne.Position {
	return fyne.NewPos(x, (float32(row-m.reader.rows.TopRow())+0.5)*widgets.RowHeight)
}

func TestManual_SearchesAllPagesAndGoesBack(t *testing.T) {
	m := openManual(t, "shortcuts")
	test.Type(m.query, "NESTED   calls")
	if m.reader.page.name != "shortcuts" || len(m.hits) == 0 {
		t.Fatalf("typing shows %s, with %d hits", m.reader.page.name, len(m.hits))
	}
	m.query.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	row := m.reader.rowOf(m.reader.selected.from)
	if y := m.pointAt(row, 0).Y; !strings.EqualFold(m.selectedText(), "nested calls") || y < 0 || y > m.reader.rows.Size().Height {
		t.Errorf("Enter selects %q at height %v", m.selectedText(), y)
	}
	m.query.SetText(`([*\ no such text`)
	if m.sidebar.rows.Count() != 0 || m.count.Text() != "No results" {
		t.Errorf("%d rows, %q", m.sidebar.rows.Count(), m.count.Text())
	}
	m.query.SetText("e")
	if len(m.hits) != maxHits {
		t.Errorf("%d hits", len(m.hits))
	}

	m.query.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	test.Tap(m.back)
	if m.reader.page.name != "shortcuts" || m.searching() || !m.window.IsOpen() {
		t.Errorf("Escape and Back lead to %s", m.reader.page.name)
	}
	m.reader.rows.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	if m.window.IsOpen() {
		t.Error("a second Escape leaves the window open")
	}
}

func TestManual_CopiesEveryExampleAsItIsWritten(t *testing.T) {
	m := openManual(t, "window")
	m.window.Window.Resize(fyne.NewSize(600, 500)) // long lines wrap
	fenced := regexp.MustCompile("(?ms)^```\\w*\n(.*?)^```")
	total := 0
	for _, p := range allPages() {
		m.Show(p.name)
		var copied []string
		for row := range m.reader.lines {
			if left, has := m.reader.copyButton(row); has {
				m.reader.rows.OnTapped(row, left+10)
				copied = append(copied, fyne.CurrentApp().Clipboard().Content())
			}
		}
		for _, example := range fenced.FindAllStringSubmatch(string(p.source()), -1) {
			total++
			if !slices.Contains(copied, example[1]) {
				t.Errorf("%s: no button copies %q", p.name, example[1])
			}
		}
	}
	if total == 0 {
		t.Error("no example was found")
	}
}

func TestManual_CopiesADraggedSelectionWithoutItsLineBreaks(t *testing.T) {
	m := openManual(t, "debugger")
	m.window.Window.Resize(fyne.NewSize(600, 500))
	text := m.reader.page.text
	start := strings.Index(text, "\n\n") + 2
	paragraph, _, _ := strings.Cut(text[start:], "\n")
	first, last := m.reader.rowOf(start), m.reader.rowOf(start+len(paragraph)-1)
	from, to := m.pointAt(last, m.reader.width+margin), m.pointAt(first, 0)
	m.reader.rows.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: to}, Dragged: fyne.NewDelta(to.X-from.X, to.Y-from.Y)})
	m.reader.rows.DragEnd()
	m.query.TypedShortcut(&fyne.ShortcutCopy{})
	if got := fyne.CurrentApp().Clipboard().Content(); got != paragraph || last == first {
		t.Errorf("rows %d to %d give %q, want %q", first, last, got, paragraph)
	}
}

func TestPage_FollowsALinkToItsHeading(t *testing.T) {
	at, exists := pageNamed("window").follow("lambdaman.md#lambda-mans-program")
	if !exists || !strings.HasPrefix(at.page.text[at.offset:], "Lambda-Man's program\n") {
		t.Errorf("got offset %d, %v", at.offset, exists)
	}
}
