// Package help is the window that shows the manual.
package help

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/about"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// Title is that of the manual's window.
const Title = about.Name + " Manual"

const sidebarWidth = 250

// Manual is the window. It is built when it is first shown.
type Manual struct {
	main   *shell.Shell
	window *shell.ToolWindow

	reader        *reader
	sidebar       *sidebar
	query         *searchField
	count         *widgets.Label
	back, forward *widgets.Tool

	earlier, later []place
	hits           []hit
	current        int // among the hits
}

// New returns a manual that opens beside a main window.
func New(main *shell.Shell) *Manual { return &Manual{main: main} }

// Show opens the page with a file name, less its extension.
func (m *Manual) Show(page string) { m.showAt(place{page: pageNamed(page)}) }

// ShowReference opens the API that a game offers to the bot with a file name.
func (m *Manual) ShowReference(game, file string) { m.showAt(reference(game, file)) }

func (m *Manual) showAt(at place) {
	if at.page == nil {
		at.page = allPages()[0]
	}
	if m.window == nil {
		m.build()
	}
	m.query.SetText("")
	m.visit(at)
	m.window.Show(m.reader.rows)
}

func (m *Manual) build() {
	m.window = m.main.NewToolWindow("manual", Title, fyne.NewSize(960, 700))
	m.reader, m.sidebar = newReader(m.follow, m.copy), newSidebar(m.choose)
	m.query = newSearchField(m.window.Window.Canvas(), m.step)
	m.query.OnChanged = m.search
	m.count = widgets.NewLabel("", widgets.Muted)
	m.count.Font = paint.Small
	m.back = m.window.Tips.Tool(theme.NavigateBackIcon(), "Back  (Alt+Left)", m.goBack)
	m.forward = m.window.Tips.Tool(theme.NavigateNextIcon(), "Forward  (Alt+Right)", m.goForward)

	strut := widgets.NewLabel("", widgets.Plain)
	strut.MinWidth = sidebarWidth
	left := container.NewBorder(m.query, nil, nil, nil, container.NewStack(strut, m.sidebar.rows))
	right := container.NewBorder(container.NewBorder(nil, nil, container.NewHBox(m.back, m.forward), nil, m.count), nil, nil, nil, m.reader.rows)
	m.window.SetContent(container.NewBorder(nil, nil, left, nil, right))
	m.window.OnEscape = m.endSearch
	m.addKeys()
}

func (m *Manual) addKeys() {
	scroll := func(key fyne.KeyName) shell.Command {
		return shell.Command{Key: key, Action: func() { m.reader.rows.TypedKey(&fyne.KeyEvent{Name: key}) }}
	}
	m.window.AddCommands(
		shell.Command{Key: fyne.KeyF, Modifier: shell.Ctrl, Action: m.beginSearch},
		shell.Command{Key: fyne.KeyF3, Action: func() { m.step(1) }},
		shell.Command{Key: fyne.KeyE, Modifier: shell.Ctrl, Action: m.selectExample},
		shell.Command{Key: fyne.KeyLeft, Modifier: fyne.KeyModifierAlt, Action: m.goBack},
		shell.Command{Key: fyne.KeyRight, Modifier: fyne.KeyModifierAlt, Action: m.goForward},
		scroll(fyne.KeyUp), scroll(fyne.KeyDown), scroll(fyne.KeyPageUp), scroll(fyne.KeyPageDown))
	canvas := m.window.Window.Canvas()
	canvas.AddShortcut(&fyne.ShortcutCopy{}, func(fyne.Shortcut) { m.reader.copySelected() })
	canvas.AddShortcut(&fyne.ShortcutSelectAll{}, func(fyne.Shortcut) { m.reader.selectAll() })
}

// visit goes to a place, and remembers the way back.
func (m *Manual) visit(to place) {
	if m.reader.page != nil && m.reader.place() != to {
		m.earlier, m.later = append(m.earlier, m.reader.place()), nil
	}
	m.open(to)
}

func (m *Manual) goBack() { m.retrace(&m.earlier, &m.later) }

func (m *Manual) goForward() { m.retrace(&m.later, &m.earlier) }

func (m *Manual) retrace(from, to *[]place) {
	if last := len(*from) - 1; last >= 0 {
		target := (*from)[last]
		*from, *to = (*from)[:last], append(*to, m.reader.place())
		m.open(target)
	}
}

func (m *Manual) open(at place) {
	m.reader.show(at)
	shell.SetEnabled(m.back, len(m.earlier) > 0)
	shell.SetEnabled(m.forward, len(m.later) > 0)
	m.markHits()
	if !m.searching() {
		m.sidebar.showContents(at)
	}
}

func (m *Manual) follow(link string) {
	if target, exists := m.reader.page.follow(link); exists {
		m.visit(target)
	}
}

func (m *Manual) choose(e entry) {
	if e.hit == noHit {
		m.visit(e.place)
	} else {
		m.showHit(e.hit)
	}
}

func (m *Manual) copy(text string) {
	fyne.CurrentApp().Clipboard().SetContent(text)
	m.window.Say("Copied "+phrase.Plural(1+strings.Count(strings.TrimSpace(text), "\n"), "line")+".", widgets.Good)
}

func (m *Manual) selectExample() {
	m.reader.focus()
	if !m.reader.selectNextExample() {
		m.window.Say("This page has no example.", widgets.Muted)
	}
}

func (m *Manual) searching() bool { return strings.TrimSpace(m.query.Text) != "" }

func (m *Manual) beginSearch() {
	m.window.Window.Canvas().Focus(m.query)
	m.query.Entry.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func (m *Manual) endSearch() (wasSearching bool) {
	wasSearching = m.searching() || m.window.Window.Canvas().Focused() == m.query
	m.query.SetText("")
	m.reader.focus()
	return wasSearching
}

// search lists the hits as the person types. It stays on the page: only Enter or a click leaves it.
func (m *Manual) search(query string) {
	m.hits, m.current = search(query, m.reader.page), noHit
	m.markHits()
	if !m.searching() {
		m.count.Set("", widgets.Muted)
		m.sidebar.showContents(m.reader.place())
		return
	}
	m.sidebar.showHits(m.hits)
	m.count.Set(m.total()+". Enter goes to the next.", widgets.Muted)
	if len(m.hits) == 0 {
		m.count.Set("No results", widgets.Warning)
	} else if m.hits[0].page == m.reader.page {
		m.showHit(0)
	}
}

func (m *Manual) total() string {
	if len(m.hits) == maxHits {
		return "the first " + phrase.Plural(maxHits, "result")
	}
	return phrase.Plural(len(m.hits), "result")
}

func (m *Manual) markHits() {
	m.reader.hits = nil
	for _, h := range m.hits {
		if h.page == m.reader.page {
			m.reader.hits = append(m.reader.hits, h.span)
		}
	}
	m.reader.rows.Refresh()
}

func (m *Manual) step(by int) {
	if count := len(m.hits); count > 0 {
		m.showHit((max(m.current+by, -1) + count) % count)
	}
}

func (m *Manual) showHit(index int) {
	m.current = index
	h := m.hits[index]
	if h.page != m.reader.page {
		m.visit(place{page: h.page})
	}
	m.reader.reveal(h.span)
	m.sidebar.selectHit(index)
	m.count.Set(fmt.Sprintf("%d of %s. Enter goes to the next.", index+1, m.total()), widgets.Muted)
}
