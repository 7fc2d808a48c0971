package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/widgets/paint"
)

// RowHeight is the height of one line of a Rows.
const RowHeight = 18

const (
	scrollbarWidth = 10
	minThumb       = 24
)

// noPointer is the x that a key passes to OnTapped or Menu in a list with no callback for keys.
const noPointer = -1

// Rows is a list that draws only what is in view, so its length costs nothing.
type Rows struct {
	control
	// DrawRow paints one row. Its box is shifted by the sideways scroll.
	DrawRow func(c *paint.Canvas, row int, box paint.Box)
	// OnTapped gets a click, with its distance from the left edge.
	OnTapped func(row int, x float32)
	// OnSubmitted gets the selected row when Enter is pressed. If it is nil,
	// Enter calls OnTapped with an x of -1.
	OnSubmitted func(row int)
	// Menu returns the context menu for a click on a row, or nil. x is as for OnTapped.
	Menu func(row int, x float32) []*fyne.MenuItem
	// KeyMenu returns the context menu that a key opens. If it is nil, Menu is
	// called with an x of -1, which suits a menu that is the same across the row.
	KeyMenu func(row int) []*fyne.MenuItem
	// OnKey may take a key before the list does.
	OnKey func(*fyne.KeyEvent) bool
	// OnDragged, if not nil, gets the place where a drag begins and then each place
	// that it reaches. Such a drag scrolls only when it leaves the list.
	OnDragged func(row int, x float32, begins bool)
	// OnResized is called when the size has changed.
	OnResized func()
	// Unselectable makes the rows a text to read: none is marked, and keys scroll.
	Unselectable bool
	// Empty is shown while there are no rows.
	Empty string
	// ContentWidth lets the list scroll sideways.
	ContentWidth float32
	// ScrolledByHand is set by the wheel and by drags, for the owner to reset.
	ScrolledByHand bool
	// MinRows reserves height.
	MinRows int

	self            fyne.Widget // the widget that embeds this one, which is what the canvas knows
	count, selected int
	top             float64 // in units; a float32 would wobble at a million rows
	left            float32
	extraBottom     float64 // room to scroll on after the last row
	extraHeight     float32 // what a row has beyond RowHeight
	grabbed         bool
	dragging        bool
	reveal          int // a row to bring into view once the height is known, or -1
}

// NewRows returns an empty list.
func NewRows(draw func(c *paint.Canvas, row int, box paint.Box)) *Rows {
	r := &Rows{}
	r.init(r, draw)
	return r
}

func (r *Rows) init(self fyne.Widget, draw func(c *paint.Canvas, row int, box paint.Box)) {
	r.self, r.DrawRow, r.MinRows, r.selected, r.reveal = self, draw, 2, -1, -1
	r.ExtendBaseWidget(self)
}

func (r *Rows) rowHeight() float32 { return RowHeight + r.extraHeight }

// pitch is rowHeight in the precision of top.
func (r *Rows) pitch() float64 { return float64(r.rowHeight()) }

// SetCount sets the number of rows, and redraws them.
func (r *Rows) SetCount(count int) {
	r.count, r.selected = count, min(r.selected, count-1)
	r.scrollTo(r.top)
}

// Count returns the number of rows.
func (r *Rows) Count() int { return r.count }

// Selected returns the selected row, or -1.
func (r *Rows) Selected() int { return r.selected }

// Select selects a row and brings it into view. -1 selects none.
func (r *Rows) Select(row int) {
	r.selected = min(row, r.count-1)
	r.Reveal(r.selected)
	r.Refresh()
}

// Reveal scrolls, if it has to, so that a row is in view with some around it.
func (r *Rows) Reveal(row int) {
	y, height := float64(row)*r.pitch(), float64(r.Size().Height)
	switch margin := min(r.pitch(), height/4); {
	case row < 0:
	case height <= 0:
		r.reveal = row
	case y < r.top+margin || y+r.pitch() > r.top+height-margin:
		r.scrollTo(y - float64(int(height/2/r.pitch()))*r.pitch())
	}
}

// ScrollToRow puts a row at the top.
func (r *Rows) ScrollToRow(row int) { r.scrollTo(float64(row) * r.pitch()) }

// TopRow returns the first row in view.
func (r *Rows) TopRow() int { return int(r.top / r.pitch()) }

// AtEnd reports whether the last row is in view.
func (r *Rows) AtEnd() bool { return r.top >= r.maxTop()-r.pitch()/2 }

func (r *Rows) maxTop() float64 {
	return max(0, float64(r.count)*r.pitch()+2+r.extraBottom-float64(r.Size().Height))
}

func (r *Rows) scrollTo(top float64) {
	r.top = max(0, min(top, r.maxTop()))
	r.left = max(0, min(r.left, r.ContentWidth+scrollbarWidth-r.Size().Width))
	r.Refresh()
}

// Resize implements fyne.CanvasObject.
func (r *Rows) Resize(size fyne.Size) {
	if size == r.Size() {
		return
	}
	r.BaseWidget.Resize(size)
	if r.OnResized != nil {
		r.OnResized()
	}
	r.scrollTo(r.top)
	row := r.reveal
	r.reveal = -1
	r.Reveal(row)
}

func (r *Rows) rowAt(y float32) int {
	if row := int((r.top + float64(y)) / r.pitch()); row < r.count && y >= 0 {
		return row
	}
	return -1
}

func (r *Rows) onScrollbar(x float32) bool {
	return r.maxTop() > 0 && x >= r.Size().Width-scrollbarWidth-2
}

func (r *Rows) thumb() paint.Box {
	size := r.Size()
	length := max(minThumb, size.Height*size.Height/(float32(r.count)*r.rowHeight()+2))
	return paint.Box{X: size.Width - scrollbarWidth, Y: (size.Height - length) * float32(r.top/r.maxTop()), W: scrollbarWidth, H: length}
}

func (r *Rows) dragThumbTo(y float32) {
	length := r.thumb().H
	r.scrollTo(float64((y-length/2)/max(r.Size().Height-length, 1)) * r.maxTop())
}

// Scrolled implements fyne.Scrollable.
func (r *Rows) Scrolled(event *fyne.ScrollEvent) {
	r.ScrolledByHand = true
	r.left -= 2 * event.Scrolled.DX
	r.scrollTo(r.top - 2*float64(event.Scrolled.DY))
}

// Dragged implements fyne.Draggable.
func (r *Rows) Dragged(event *fyne.DragEvent) {
	r.ScrolledByHand = true
	at, begins := event.Position, !r.dragging
	start := at.Subtract(event.Dragged)
	if begins {
		r.dragging, r.grabbed = true, r.onScrollbar(start.X)
	}
	switch {
	case r.grabbed:
		r.dragThumbTo(at.Y)
	case r.OnDragged == nil || r.count == 0:
		r.left -= event.Dragged.DX
		r.scrollTo(r.top - float64(event.Dragged.DY))
	default:
		if begins {
			r.OnDragged(r.nearestRow(start.Y), start.X, true)
		}
		r.scrollTo(r.top + float64(min(at.Y, 0)+max(at.Y-r.Size().Height, 0)))
		r.OnDragged(r.nearestRow(at.Y), at.X, false)
	}
}

func (r *Rows) nearestRow(y float32) int {
	y = max(0, min(y, r.Size().Height))
	return min(int((r.top+float64(y))/r.pitch()), r.count-1)
}

// DragEnd implements fyne.Draggable.
func (r *Rows) DragEnd() { r.dragging = false }

// Tapped implements fyne.Tappable.
func (r *Rows) Tapped(event *fyne.PointEvent) {
	DropFocus(r.self)
	if r.onScrollbar(event.Position.X) {
		r.dragThumbTo(event.Position.Y)
	} else if row := r.rowAt(event.Position.Y); row >= 0 {
		r.selected = row
		r.Refresh()
		if r.OnTapped != nil {
			r.OnTapped(row, event.Position.X)
		}
	}
}

// MouseMoved implements desktop.Hoverable. Rows look the same under the pointer.
func (r *Rows) MouseMoved(*desktop.MouseEvent) {}

// TappedSecondary implements fyne.SecondaryTappable.
func (r *Rows) TappedSecondary(event *fyne.PointEvent) {
	if row := r.rowAt(event.Position.Y); row >= 0 {
		r.selected = row
		r.ShowMenu(event.Position.X)
	}
}

// ShowMenu opens the selected row's menu for a click at a distance from the
// left edge. With a negative x it is the same as ShowKeyMenu.
func (r *Rows) ShowMenu(x float32) {
	r.Refresh()
	switch {
	case x < 0:
		r.ShowKeyMenu()
	case r.selected >= 0 && r.Menu != nil:
		r.popUp(x, r.Menu(r.selected, x))
	}
}

// ShowKeyMenu opens the selected row's menu as the keyboard does.
func (r *Rows) ShowKeyMenu() {
	r.Refresh()
	switch {
	case r.selected < 0:
	case r.KeyMenu != nil:
		r.popUp(0, r.KeyMenu(r.selected))
	case r.Menu != nil:
		r.popUp(0, r.Menu(r.selected, noPointer))
	}
}

func (r *Rows) popUp(x float32, items []*fyne.MenuItem) {
	below := fyne.NewPos(max(x, 20), float32(float64(r.selected+1)*r.pitch()-r.top))
	ShowMenu(r.self, below, items...)
}

// TypedKey implements fyne.Focusable. Enter acts on a row, and M opens its menu.
func (r *Rows) TypedKey(key *fyne.KeyEvent) {
	if r.OnKey != nil && r.OnKey(key) {
		return
	}
	page := max(1, int(r.Size().Height/r.rowHeight())-1)
	moves := map[fyne.KeyName]int{
		fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -page, fyne.KeyPageDown: page,
		fyne.KeyHome: -r.count, fyne.KeyEnd: r.count,
	}
	submits := (key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter) && r.selected >= 0
	switch move, isMove := moves[key.Name]; {
	case isMove && r.Unselectable:
		r.scrollTo(r.top + float64(move)*r.pitch())
	case isMove && r.selected < 0:
		r.Select(r.rowAt(0))
	case isMove:
		r.Select(max(0, r.selected+move))
	case key.Name == fyne.KeyM:
		r.ShowKeyMenu()
	case submits && r.OnSubmitted != nil:
		r.OnSubmitted(r.selected)
	case submits && r.OnTapped != nil:
		r.OnTapped(r.selected, noPointer)
	default:
		PassKey(r.self, key)
	}
}

// CreateRenderer implements fyne.Widget.
func (r *Rows) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(r, func() fyne.Size { return fyne.NewSize(60, float32(r.MinRows)*RowHeight+2) }, r.draw)
}

func (r *Rows) draw(c *paint.Canvas) {
	c.RoundRect(c.Bounds(), 5, c.Sunken)
	if r.count == 0 {
		lines := paint.Body.Wrap(r.Empty, c.Size.Width-32)
		for i, line := range lines {
			c.Text(c.Bounds().Center().AddXY(0, (float32(i)-float32(len(lines)-1)/2)*RowHeight), line, paint.Body, paint.Center, c.Muted)
		}
	}
	inside := c.Clipped(c.Bounds().Inset(1))
	for row := int(r.top / r.pitch()); row < r.count; row++ {
		box := paint.Box{Y: 1 + float32(float64(row)*r.pitch()-r.top), W: c.Size.Width, H: r.rowHeight()}
		if box.Y > c.Size.Height {
			break
		}
		if row == r.selected && !r.Unselectable {
			inside.Rect(box, paint.Fade(c.Ink, 0.07))
		}
		box.X, box.W = -r.left, box.W+r.left
		r.DrawRow(inside, row, box)
	}
	if r.maxTop() > 0 {
		c.RoundRect(r.thumb().Inset(2), 3, paint.Fade(c.Muted, 0.55))
	}
	r.drawFocus(c)
}
