package standings

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

var (
	_ fyne.Tappable      = (*Crosstable)(nil)
	_ fyne.Focusable     = (*Crosstable)(nil)
	_ fyne.Scrollable    = (*Crosstable)(nil)
	_ fyne.Draggable     = (*Crosstable)(nil)
	_ desktop.Cursorable = (*Crosstable)(nil)
)

// Table is what a Crosstable shows.
type Table struct {
	// Figures and Columns head the Figures and the Cells of each row.
	Figures, Columns []string
	// Numbered tells that the columns are the rows again, so that a number will do for a head.
	Numbered bool
	Rows     []Row
}

// Row is one bot.
type Row struct {
	Name string
	Rank int
	// Broken marks a bot that does not build.
	Broken bool
	// Elo is nil before the bot has played.
	Elo     *Estimate
	Figures []string
	Cells   []Cell
}

// Cell is a result. An empty one has no Text.
type Cell struct {
	Text string
	// Lean goes from -1, as bad as can be, to 1.
	Lean float32
}

// Place is a cell, or with WholeRow as its column a bot's name and figures.
type Place struct{ Row, Column int }

// WholeRow is the column of all that is no cell.
const WholeRow = -1

// Nowhere is the place that is selected when none is.
var Nowhere = Place{-1, WholeRow}

// Crosstable shows standings beside coloured cells. The heads and the standings stay put while the cells scroll.
type Crosstable struct {
	widget.BaseWidget
	// OnSelected gets a place that was clicked, or reached with the arrow keys.
	OnSelected func(Place)
	// OnEnter is called for Enter.
	OnEnter func()
	// Empty is shown while there are no rows.
	Empty string

	table    Table
	selected Place
	scroll   fyne.Position
	focused  bool
}

// NewCrosstable returns an empty table.
func NewCrosstable() *Crosstable {
	t := &Crosstable{selected: Nowhere}
	t.ExtendBaseWidget(t)
	return t
}

// Set shows a table with one place selected, or Nowhere.
func (t *Crosstable) Set(table Table, selected Place) {
	t.table, t.selected = table, selected
	t.scrollBy(0, 0)
}

// Table returns what is shown.
func (t *Crosstable) Table() Table { return t.table }

// FullHeight is the height at which no row is hidden.
func (t *Crosstable) FullHeight() float32 {
	return headHeight + float32(len(t.table.Rows))*rowHeight + margin
}

// Box returns where a place is.
func (t *Crosstable) Box(place Place) paint.Box { return t.measure().box(place) }

// Resize implements fyne.CanvasObject.
func (t *Crosstable) Resize(size fyne.Size) {
	t.BaseWidget.Resize(size)
	t.scrollBy(0, 0)
}

func (t *Crosstable) scrollBy(dx, dy float32) {
	limit := t.measure().overflow()
	t.scroll = fyne.NewPos(max(0, min(t.scroll.X+dx, limit.Width)), max(0, min(t.scroll.Y+dy, limit.Height)))
	t.Refresh()
}

// Scrolled implements fyne.Scrollable. Where only the cells overflow, the wheel moves them sideways.
func (t *Crosstable) Scrolled(event *fyne.ScrollEvent) {
	if t.measure().overflow().Height == 0 {
		t.scrollBy(-2*(event.Scrolled.DX+event.Scrolled.DY), 0)
	} else {
		t.scrollBy(-2*event.Scrolled.DX, -2*event.Scrolled.DY)
	}
}

// Dragged implements fyne.Draggable.
func (t *Crosstable) Dragged(event *fyne.DragEvent) { t.scrollBy(-event.Dragged.DX, -event.Dragged.DY) }

// DragEnd implements fyne.Draggable.
func (t *Crosstable) DragEnd() {}

// Tapped implements fyne.Tappable.
func (t *Crosstable) Tapped(event *fyne.PointEvent) {
	if place := t.measure().placeAt(event.Position); place != Nowhere {
		if canvas := fyne.CurrentApp().Driver().CanvasForObject(t); canvas != nil {
			canvas.Focus(t)
		}
		t.choose(place)
	}
}

func (t *Crosstable) choose(place Place) {
	t.selected = place
	m := t.measure()
	box, view := m.box(place), m.cellView()
	dx := min(0, box.X-view.X) + max(0, box.X+box.W-view.X-view.W)
	if place.Column == WholeRow {
		dx = 0
	}
	t.scrollBy(dx, min(0, box.Y-view.Y)+max(0, box.Y+box.H-view.Y-view.H))
	if t.OnSelected != nil {
		t.OnSelected(place)
	}
}

// TypedKey implements fyne.Focusable.
func (t *Crosstable) TypedKey(key *fyne.KeyEvent) {
	steps := map[fyne.KeyName]Place{fyne.KeyUp: {-1, 0}, fyne.KeyDown: {1, 0}, fyne.KeyLeft: {0, -1}, fyne.KeyRight: {0, 1}}
	step, moves := steps[key.Name]
	switch {
	case moves && len(t.table.Rows) > 0:
		t.choose(Place{
			max(0, min(t.selected.Row+step.Row, len(t.table.Rows)-1)),
			max(WholeRow, min(t.selected.Column+step.Column, len(t.table.Columns)-1)),
		})
	case (key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter) && t.OnEnter != nil:
		t.OnEnter()
	default:
		widgets.PassKey(t, key)
	}
}

// TypedRune implements fyne.Focusable.
func (t *Crosstable) TypedRune(rune) {}

// FocusGained implements fyne.Focusable.
func (t *Crosstable) FocusGained() {
	t.focused = true
	t.Refresh()
}

// FocusLost implements fyne.Focusable.
func (t *Crosstable) FocusLost() {
	t.focused = false
	t.Refresh()
}

// Cursor implements desktop.Cursorable.
func (t *Crosstable) Cursor() desktop.Cursor {
	if len(t.table.Rows) == 0 {
		return desktop.DefaultCursor
	}
	return desktop.PointerCursor
}

// CreateRenderer implements fyne.Widget.
func (t *Crosstable) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(t, paint.Fixed(300, headHeight+2*rowHeight), t.draw)
}
