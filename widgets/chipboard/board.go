// Package chipboard draws a SharedMem chip, and lets a person put a round's orders together.
package chipboard

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

var (
	_ fyne.Tappable          = (*Board)(nil)
	_ fyne.SecondaryTappable = (*Board)(nil)
	_ fyne.Draggable         = (*Board)(nil)
	_ fyne.Scrollable        = (*Board)(nil)
	_ desktop.Hoverable      = (*Board)(nil)
)

const noCell = -1

// Board is the chip. Every gesture that would break a rule is ignored, so its orders are always legal.
type Board struct {
	widget.BaseWidget
	// OnChanged is called when the orders or the selected one have changed.
	OnChanged func()

	state *sharedmem.State
	marks []marks.Layer
	// seat is whose orders are being entered, or match.NoSeat.
	seat   int
	orders []sharedmem.Move
	// selected is the source cell that is picked, with or without an order.
	selected int
	hovered  int
	cursor   int // of the keyboard
	dragging bool
}

// New returns a board with no game yet.
func New(changed func()) *Board {
	b := &Board{OnChanged: changed, seat: match.NoSeat, selected: noCell, hovered: noCell, cursor: noCell}
	b.ExtendBaseWidget(b)
	return b
}

// Set shows a chip, and takes the orders of a seat or of match.NoSeat. Orders
// are dropped when the seat changes, or when the chip no longer allows them.
func (b *Board) Set(state *sharedmem.State, seat int) {
	if state == b.state && seat == b.seat {
		return
	}
	if b.state == nil || seat != b.seat || state.Time() != b.state.Time() || state.Size() != b.state.Size() || seat != match.NoSeat && state.Check(seat, b.orders...) != nil {
		b.orders, b.selected = nil, noCell
	}
	if cells := state.Size() * state.Size(); b.hovered >= cells || b.cursor >= cells {
		b.hovered, b.cursor = noCell, noCell
	}
	if seat != b.seat {
		b.cursor = noCell // it would give away where the other player last looked
	}
	b.state, b.seat = state, seat
	b.Refresh()
}

// Orders returns the moves entered so far.
func (b *Board) Orders() []sharedmem.Move { return slices.Clone(b.orders) }

// Selected returns the order that SetAmount works on, and the most that it could send.
func (b *Board) Selected() (order sharedmem.Move, most int, ok bool) {
	if at := b.orderFrom(b.selected); at >= 0 {
		return b.orders[at], b.value(b.selected), true
	}
	return sharedmem.Move{}, 0, false
}

// SetAmount changes the selected order, within what its source holds.
func (b *Board) SetAmount(amount int) {
	if at := b.orderFrom(b.selected); at >= 0 {
		b.orders[at].Amount = max(0, min(amount, b.value(b.selected)))
		b.changed()
	}
}

// Clear drops all orders.
func (b *Board) Clear() {
	b.orders, b.selected = nil, noCell
	b.changed()
}

func (b *Board) changed() {
	b.Refresh()
	b.OnChanged()
}

func (b *Board) value(cell int) int { return int(b.state.Cell(cell).Value) }

func (b *Board) owns(cell int) bool {
	return b.seat != match.NoSeat && cell != noCell && int(b.state.Cell(cell).Owner) == b.seat+1
}

func (b *Board) orderFrom(cell int) int {
	return slices.IndexFunc(b.orders, func(move sharedmem.Move) bool { return move.From == cell })
}

func (b *Board) remove(cell int) {
	b.orders = slices.DeleteFunc(b.orders, func(move sharedmem.Move) bool { return move.From == cell })
}

// send orders half of the selected cell to a target, if the rules allow it. A redirected order keeps its amount.
func (b *Board) send(target int) bool {
	if !b.owns(b.selected) || target == noCell {
		return false
	}
	move := sharedmem.Move{From: b.selected, To: target, Amount: (b.value(b.selected) + 1) / 2}
	if b.state.Check(b.seat, move) != nil {
		return false
	}
	if earlier, _, ok := b.Selected(); ok {
		move.Amount = earlier.Amount
	}
	b.remove(b.selected)
	b.orders = append(b.orders, move)
	return true
}

// pick is a click: a first one picks a source, a second its destination.
func (b *Board) pick(cell int) {
	switch {
	case b.orderFrom(b.selected) < 0 && b.send(cell):
	case b.owns(cell) && cell != b.selected:
		b.selected = cell
	default:
		b.selected = noCell
	}
	b.changed()
}

// Tapped implements fyne.Tappable.
func (b *Board) Tapped(event *fyne.PointEvent) { b.pick(b.cellAt(event.Position)) }

// TappedSecondary implements fyne.SecondaryTappable. It takes back a cell's order.
func (b *Board) TappedSecondary(event *fyne.PointEvent) {
	b.remove(b.cellAt(event.Position))
	b.selected = noCell
	b.changed()
}

// Dragged implements fyne.Draggable. The order goes to the neighbour that the drag points at.
func (b *Board) Dragged(event *fyne.DragEvent) {
	if !b.dragging {
		b.dragging, b.hovered = true, noCell
		b.selected = b.cellAt(event.Position.Subtract(event.Dragged))
		if !b.owns(b.selected) {
			b.selected = noCell
		}
	}
	if b.selected == noCell {
		return
	}
	g := b.geometry()
	offset := event.Position.Subtract(g.center(b.selected))
	if reach := max(offset.X, -offset.X, offset.Y, -offset.Y); reach < g.cell/2 {
		b.remove(b.selected)
	} else {
		b.send(b.cellAt(g.center(b.selected).AddXY(offset.X*g.cell/max(reach, g.cell), offset.Y*g.cell/max(reach, g.cell))))
	}
	b.changed()
}

// DragEnd implements fyne.Draggable.
func (b *Board) DragEnd() { b.dragging = false }

// Scrolled implements fyne.Scrollable. The wheel changes an amount.
func (b *Board) Scrolled(event *fyne.ScrollEvent) {
	if cell := b.cellAt(event.Position); b.orderFrom(cell) >= 0 {
		b.selected = cell
	}
	if event.Scrolled.DY > 0 {
		b.nudge(1)
	} else if event.Scrolled.DY < 0 {
		b.nudge(-1)
	}
}

func (b *Board) nudge(direction int) {
	if order, most, ok := b.Selected(); ok {
		b.SetAmount(order.Amount + direction*max(1, most/16))
	}
}

// MouseIn implements desktop.Hoverable.
func (b *Board) MouseIn(event *desktop.MouseEvent) { b.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (b *Board) MouseMoved(event *desktop.MouseEvent) { b.hover(b.cellAt(event.Position)) }

// MouseOut implements desktop.Hoverable.
func (b *Board) MouseOut() { b.hover(noCell) }

func (b *Board) hover(cell int) {
	if cell != b.hovered && !b.dragging {
		b.hovered = cell
		b.Refresh()
	}
}

// Key takes the keys of a person's orders: arrows move a cursor, Enter is a
// click, - and = change the amount, and Delete takes an order back.
func (b *Board) Key(key *fyne.KeyEvent) bool {
	if b.seat == match.NoSeat {
		return false
	}
	size := b.state.Size()
	step, isArrow := map[fyne.KeyName][2]int{fyne.KeyLeft: {-1, 0}, fyne.KeyRight: {1, 0}, fyne.KeyUp: {0, -1}, fyne.KeyDown: {0, 1}}[key.Name]
	enter := key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter
	switch {
	case b.cursor == noCell && (isArrow || enter):
		for b.cursor = 0; b.cursor < size*size-1 && !b.owns(b.cursor); {
			b.cursor++
		}
	case isArrow:
		b.cursor = max(0, min(b.cursor/size+step[1], size-1))*size + max(0, min(b.cursor%size+step[0], size-1))
	case enter:
		b.pick(b.cursor)
	case key.Name == fyne.KeyMinus:
		b.nudge(-1)
	case key.Name == fyne.KeyEqual || key.Name == fyne.KeyPlus:
		b.nudge(1)
	case key.Name == fyne.KeyDelete || key.Name == fyne.KeyBackspace:
		b.remove(b.selected)
		b.selected = noCell
	default:
		return false
	}
	b.changed()
	return true
}

// CreateRenderer implements fyne.Widget.
func (b *Board) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(b, paint.Fixed(240, 200), b.draw)
}
