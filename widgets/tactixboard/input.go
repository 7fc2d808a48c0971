package tactixboard

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/engines/tactix"
	"botarcade/widgets"
)

type dragKind uint8

const (
	notDragging dragKind = iota
	dragRun
	dragDraw
	dragErase
	dragView
	dragAbandoned
)

func (b *Board) has(p image.Point) bool { return b.scene.Board.Has(p.X, p.Y) }

func (b *Board) onBoard(p image.Point) bool { return p.In(extent(b.scene.Board)) }

// abandon drops the run that is being chosen. The rest of its drag does nothing.
func (b *Board) abandon() {
	b.choosing = false
	if b.drag != notDragging && b.drag != dragView {
		b.drag = dragAbandoned
	}
}

// run is the move from the anchor towards the cursor, as far as there are tokens.
func (b *Board) run() tactix.Move {
	reach := b.cursor.Sub(b.anchor)
	step, length := image.Pt(sign(reach.X), 0), abs(reach.X)
	if abs(reach.Y) > length {
		step, length = image.Pt(0, sign(reach.Y)), abs(reach.Y)
	}
	end := b.anchor
	for ; length > 0 && b.has(end.Add(step)); length-- {
		end = end.Add(step)
	}
	return tactix.Move{From: b.anchor, To: end}
}

func abs(n int) int  { return max(n, -n) }
func sign(n int) int { return min(max(n, -1), 1) }

func (b *Board) point(cell image.Point, shown bool) {
	if cell != b.cursor || shown != b.hasCursor {
		b.cursor, b.hasCursor = cell, shown
		b.Refresh()
	}
}

func (b *Board) take(move tactix.Move) {
	b.choosing = false
	b.Refresh()
	b.OnTake(move)
}

// Tapped implements fyne.Tappable. It takes or toggles one token.
func (b *Board) Tapped(event *fyne.PointEvent) {
	if b.scene.Board == nil {
		return
	}
	switch cell := b.projection().CellAt(event.Position); {
	case b.scene.Mode == Playing && b.has(cell):
		b.take(tactix.Move{From: cell, To: cell})
	case b.scene.Mode == Editing && b.onBoard(cell):
		b.OnPaint([]image.Point{cell}, !b.has(cell), true)
	}
}

// Dragged implements fyne.Draggable. The cell where a drag starts decides what it does.
func (b *Board) Dragged(event *fyne.DragEvent) {
	if b.scene.Board == nil {
		return
	}
	p := b.projection()
	from, to := p.CellAt(event.Position.Subtract(event.Dragged)), p.CellAt(event.Position)
	first := b.drag == notDragging
	switch {
	case !first:
	case b.panning || !b.onBoard(from):
		b.drag = dragView
	case b.scene.Mode == Playing && b.has(from):
		b.drag, b.anchor, b.choosing = dragRun, from, true
		b.Refresh()
	case b.scene.Mode != Editing:
		b.drag = dragView
	case b.has(from):
		b.drag = dragErase
	default:
		b.drag = dragDraw
	}
	switch b.drag {
	case dragView:
		b.pointer = event.Position
		b.pan(event.Dragged)
	case dragRun:
		b.point(to, true)
	case dragDraw, dragErase:
		b.point(to, b.onBoard(to))
		if first || from != to {
			b.OnPaint(stroke(from, to), b.drag == dragDraw, first)
		}
	}
}

// stroke lists the cells along a line. Each touches the one before by a side, so that they hang together.
func stroke(from, to image.Point) []image.Point {
	reach := to.Sub(from)
	cells := []image.Point{from}
	for p, across, down := from, 0, 0; p != to; cells = append(cells, p) {
		if (2*across+1)*abs(reach.Y) < (2*down+1)*abs(reach.X) {
			p.X, across = p.X+sign(reach.X), across+1
		} else {
			p.Y, down = p.Y+sign(reach.Y), down+1
		}
	}
	return cells
}

// DragEnd implements fyne.Draggable.
func (b *Board) DragEnd() {
	finished := b.drag
	b.drag, b.panning = notDragging, false
	if finished == dragRun {
		b.take(b.run())
	}
}

// Scrolled implements fyne.Scrollable. The wheel zooms.
func (b *Board) Scrolled(event *fyne.ScrollEvent) {
	if b.scene.Board != nil {
		b.zoom(widgets.WheelZoom(event), event.Position)
	}
}

// MouseDown implements desktop.Mouseable.
func (b *Board) MouseDown(event *desktop.MouseEvent) {
	b.panning, b.pointer = event.Button != desktop.MouseButtonPrimary, event.Position
}

// MouseUp implements desktop.Mouseable.
func (b *Board) MouseUp(*desktop.MouseEvent) { b.panning = false }

// MouseIn implements desktop.Hoverable.
func (b *Board) MouseIn(event *desktop.MouseEvent) { b.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable. Fyne reports no drags with the right button, so they are followed here.
func (b *Board) MouseMoved(event *desktop.MouseEvent) {
	if b.scene.Board == nil || b.drag != notDragging {
		return
	}
	if b.panning && event.Button == desktop.MouseButtonSecondary {
		b.pan(fyne.NewDelta(event.Position.X-b.pointer.X, event.Position.Y-b.pointer.Y))
	}
	b.pointer = event.Position
	cell := b.projection().CellAt(event.Position)
	b.point(cell, b.onBoard(cell))
}

// MouseOut implements desktop.Hoverable.
func (b *Board) MouseOut() {
	if b.drag == notDragging {
		b.panning = false
		b.point(b.cursor, b.choosing)
	}
}

var arrows = map[fyne.KeyName]image.Point{fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: -1}, fyne.KeyDown: {Y: 1}}

// Key takes the keys of a person's move or edit. Arrows move the cursor. Enter
// starts a run and then takes it, or toggles a cell. Escape drops the run.
func (b *Board) Key(key *fyne.KeyEvent) bool {
	step, arrow := arrows[key.Name]
	switch enter := key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter; {
	case b.scene.Mode == Watching || extent(b.scene.Board).Empty():
		return false
	case key.Name == fyne.KeyEscape && b.choosing:
		b.abandon()
	case !arrow && !enter:
		return false
	case b.drag != notDragging:
	case !b.hasCursor:
		b.hasCursor = true
		if !b.onBoard(b.cursor) {
			b.cursor = image.Point{}
		}
	case arrow:
		if b.onBoard(b.cursor.Add(step)) {
			b.cursor = b.cursor.Add(step)
		}
	case b.scene.Mode == Editing:
		b.OnPaint([]image.Point{b.cursor}, !b.has(b.cursor), true)
	case b.choosing:
		b.take(b.run())
	case b.has(b.cursor):
		b.anchor, b.choosing = b.cursor, true
	}
	b.reveal(tactix.Move{From: b.cursor, To: b.cursor}.Cells())
	b.Refresh()
	return true
}
