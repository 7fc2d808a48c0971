package widgets

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/widgets/textbuf"
)

// multiClickTime is counted here, since Fyne's double tap would delay every single one.
const multiClickTime = 400 * time.Millisecond

// region is a part of a Source that the mouse can be on.
type region uint8

const (
	onText region = iota
	onGutter
	onScrollbar
	onSidewaysScrollbar
	onCompletions
)

type mouseState struct {
	over, pressedOn region
	// clicks counts a run of them: one selects by characters, two by words, three by lines.
	clicks    int
	pressedAt time.Time
	place     textbuf.Pos
	// first is what the press selected, which a drag always keeps.
	first textbuf.Selection
}

func (s *Source) regionAt(at fyne.Position) region {
	switch {
	case s.completion.shown() && s.completionBox().Has(at):
		return onCompletions
	case s.onScrollbar(at.X):
		return onScrollbar
	case at.X < s.gutterWidth():
		return onGutter
	case s.maxLeft() > 0 && at.Y >= s.Size().Height-scrollbarWidth:
		return onSidewaysScrollbar
	}
	return onText
}

func (s *Source) placeAt(at fyne.Position) textbuf.Pos {
	line := math.Floor((s.top + float64(at.Y-1)) / s.pitch())
	return s.editor.Nearest(int(line), (at.X+s.left-s.textLeft())/s.cellWidth)
}

// Cursor implements desktop.Cursorable.
func (s *Source) Cursor() desktop.Cursor {
	if s.mouse.over == onText && s.count > 0 {
		return desktop.TextCursor
	}
	return desktop.DefaultCursor
}

// MouseIn implements desktop.Hoverable.
func (s *Source) MouseIn(event *desktop.MouseEvent) { s.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (s *Source) MouseMoved(event *desktop.MouseEvent) { s.mouse.over = s.regionAt(event.Position) }

// Focus gives the editor the keys.
func (s *Source) Focus() {
	if c := canvasOf(s); c != nil {
		c.Focus(s)
	}
}

// MouseDown implements desktop.Mouseable.
func (s *Source) MouseDown(event *desktop.MouseEvent) {
	m := &s.mouse
	m.pressedOn = s.regionAt(event.Position)
	if event.Button != desktop.MouseButtonPrimary || m.pressedOn != onText || s.count == 0 {
		return
	}
	s.Focus()
	place := s.placeAt(event.Position)
	if place != m.place || time.Since(m.pressedAt) > multiClickTime {
		m.clicks = 0
	}
	m.clicks, m.pressedAt, m.place = m.clicks%3+1, time.Now(), place
	m.first = s.unitAt(place)
	if event.Modifier&fyne.KeyModifierShift != 0 {
		m.first = textbuf.At(s.editor.Selection().Anchor)
	}
	s.selectUpTo(place)
}

// MouseUp implements desktop.Mouseable.
func (s *Source) MouseUp(*desktop.MouseEvent) {}

func (s *Source) unitAt(p textbuf.Pos) textbuf.Selection {
	switch s.mouse.clicks {
	case 2:
		return s.editor.WordAt(p)
	case 3:
		return s.editor.LineAt(p)
	}
	return textbuf.At(p)
}

func (s *Source) selectUpTo(p textbuf.Pos) {
	first, last := s.mouse.first, s.unitAt(p)
	anchor, cursor := first.Anchor, last.Cursor
	if last.Anchor.Compare(first.Anchor) < 0 {
		anchor, cursor = first.Cursor, last.Anchor
	}
	s.editor.MoveTo(anchor, false)
	s.moveTo(cursor, true)
}

// Dragged implements fyne.Draggable. Beyond an edge, a selection scrolls.
func (s *Source) Dragged(event *fyne.DragEvent) {
	s.ScrolledByHand = true
	switch s.mouse.pressedOn {
	case onText:
		s.selectUpTo(s.placeAt(event.Position))
	case onScrollbar:
		s.dragThumbTo(event.Position.Y)
	case onSidewaysScrollbar:
		s.dragSidewaysTo(event.Position.X)
	}
}

func (s *Source) dragSidewaysTo(x float32) {
	length := s.sidewaysThumb().W
	s.left = (x - s.gutterWidth() - length/2) / max(s.Size().Width-s.gutterWidth()-scrollbarWidth-length, 1) * s.maxLeft()
	s.scrollTo(s.top)
}

// Tapped implements fyne.Tappable. The text itself answers sooner, to the press.
func (s *Source) Tapped(event *fyne.PointEvent) {
	switch at := event.Position; s.regionAt(at) {
	case onCompletions:
		s.clickCompletion(at)
	case onScrollbar:
		s.ScrolledByHand = true
		s.dragThumbTo(at.Y)
	case onSidewaysScrollbar:
		s.dragSidewaysTo(at.X)
	case onGutter:
		if row := s.rowAt(at.Y); row >= 0 {
			s.moveTo(textbuf.Pos{Line: row}, false)
			if s.OnGutter != nil {
				s.OnGutter(s.origins.From(row) + 1)
			}
		}
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (s *Source) TappedSecondary(event *fyne.PointEvent) {
	if s.count == 0 {
		return
	}
	s.Focus()
	place := s.placeAt(event.Position)
	if from, to := s.editor.Selection().Range(); place.Compare(from) < 0 || place.Compare(to) > 0 || from == to {
		s.moveTo(place, false)
	}
	s.showMenu(event.Position)
}

func (s *Source) showMenu(at fyne.Position) {
	item := func(label string, shortcut fyne.Shortcut) *fyne.MenuItem {
		return fyne.NewMenuItem(label, func() { s.TypedShortcut(shortcut) })
	}
	items := []*fyne.MenuItem{item("Copy", &fyne.ShortcutCopy{}), item("Select all", &fyne.ShortcutSelectAll{})}
	if s.editable {
		items = []*fyne.MenuItem{
			item("Cut", &fyne.ShortcutCut{}), items[0], item("Paste", &fyne.ShortcutPaste{}), items[1],
			fyne.NewMenuItemSeparator(),
			fyne.NewMenuItem("Comment or uncomment", s.ToggleComment), fyne.NewMenuItem("Complete the name", s.Complete),
		}
	}
	if s.Menu != nil {
		if more := s.Menu(s.origins.From(s.editor.Cursor().Line), at.X); len(more) > 0 {
			items = append(append(items, fyne.NewMenuItemSeparator()), more...)
		}
	}
	ShowMenu(s, at, items...)
}
