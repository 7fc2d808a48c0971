package help

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// sidebar lists the pages, with the sections of the open one, or else the results of a search.
type sidebar struct {
	rows    *widgets.Rows
	entries []entry
	open    *page
}

// entry is a row of the sidebar: a title that leads to a place, or a hit.
type entry struct {
	title string
	depth int
	place place
	// hit indexes the results, or is noHit.
	hit                  int
	before, match, after string
}

const noHit = -1

func newSidebar(chosen func(entry)) *sidebar {
	s := &sidebar{}
	s.rows = widgets.NewRows(s.draw)
	s.rows.Empty = "Nothing found"
	s.rows.OnTapped = func(row int, _ float32) { chosen(s.entries[row]) }
	return s
}

func (s *sidebar) showContents(at place) {
	s.entries, s.open = nil, at.page
	selected := -1
	for _, p := range allPages() {
		for i, h := range p.headings {
			if i > 0 && p != at.page {
				break
			}
			if p == at.page && h.offset <= at.offset {
				selected = len(s.entries)
			}
			s.entries = append(s.entries, entry{title: h.title, depth: h.level - 1, place: place{p, h.offset}, hit: noHit})
		}
	}
	s.rows.SetCount(len(s.entries))
	s.rows.Select(selected)
}

func (s *sidebar) showHits(hits []hit) {
	s.entries, s.open = nil, nil
	for i, h := range hits {
		if i == 0 || h.where() != hits[i-1].where() {
			s.entries = append(s.entries, entry{title: h.where(), hit: i})
		}
		found := entry{depth: 1, hit: i}
		found.before, found.match, found.after = h.snippet()
		s.entries = append(s.entries, found)
	}
	s.rows.SetCount(len(s.entries))
	s.rows.ScrollToRow(0)
}

func (s *sidebar) selectHit(index int) {
	s.rows.Select(slices.IndexFunc(s.entries, func(e entry) bool { return e.hit == index && e.match != "" }))
}

func (s *sidebar) draw(c *paint.Canvas, row int, box paint.Box) {
	e := s.entries[row]
	at := fyne.NewPos(8+12*float32(e.depth), box.Center().Y)
	font, ink := paint.Body, c.Ink
	switch {
	case e.match != "":
		at.X = c.Text(at, e.before, paint.Small, paint.Left, c.Muted)
		at.X = c.Text(at, paint.Small.Fit(e.match, box.W-at.X-12), paint.Small, paint.Left, c.Warning)
		c.Text(at, paint.Small.Fit(e.after, box.W-at.X-12), paint.Small, paint.Left, c.Muted)
		return
	case e.hit != noHit:
		font = paint.Font{Size: paint.SmallSize, Bold: true}
	case e.depth > 0:
		ink = c.Muted
	case e.place.page == s.open:
		font = paint.Strong
	}
	c.Text(at, font.Fit(e.title, box.W-at.X-12), font, paint.Left, ink)
}

// searchField is an entry that leaves the window its keys.
type searchField struct {
	widget.Entry
	canvas fyne.Canvas
	// step goes to the next or the previous result.
	step func(by int)
}

func newSearchField(canvas fyne.Canvas, step func(by int)) *searchField {
	f := &searchField{canvas: canvas, step: step}
	f.PlaceHolder, f.Wrapping = "Search all pages", fyne.TextWrap(fyne.TextTruncateClip)
	f.ExtendBaseWidget(f)
	return f
}

// TypedKey implements fyne.Focusable.
func (f *searchField) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeyDown:
		f.step(1)
	case fyne.KeyUp:
		f.step(-1)
	case fyne.KeyEscape, fyne.KeyF3, fyne.KeyPageUp, fyne.KeyPageDown:
		f.canvas.OnTypedKey()(key)
	default:
		f.Entry.TypedKey(key)
	}
}

// TypedShortcut implements fyne.Shortcutable.
func (f *searchField) TypedShortcut(shortcut fyne.Shortcut) {
	_, isCopy := shortcut.(*fyne.ShortcutCopy)
	_, isSelectAll := shortcut.(*fyne.ShortcutSelectAll)
	if window, ok := f.canvas.(fyne.Shortcutable); ok && !isSelectAll && (!isCopy || f.SelectedText() == "") {
		window.TypedShortcut(shortcut)
	}
	if !isCopy || f.SelectedText() != "" {
		f.Entry.TypedShortcut(shortcut)
	}
}
