package chipboard

import (
	"fmt"
	"image/color"
	"math"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/widgets/paint"
)

const (
	rim = 16 // the chip's body and pins around the cells
	// Below these sizes, a cell has no room for its value or its mark.
	minNumbered = 24
	minMarked   = 7
)

type geometry struct {
	grid paint.Box
	cell float32
	size int
}

func (b *Board) geometry() geometry {
	room, size := b.Size(), b.state.Size()
	side := max(1, min(room.Width, room.Height)-2*rim-2)
	return geometry{paint.Box{X: (room.Width - side) / 2, Y: (room.Height - side) / 2, W: side, H: side}, side / float32(size), size}
}

func (g geometry) box(cell int) paint.Box {
	return paint.Box{X: g.grid.X + float32(cell%g.size)*g.cell, Y: g.grid.Y + float32(cell/g.size)*g.cell, W: g.cell, H: g.cell}
}

func (g geometry) center(cell int) fyne.Position { return g.box(cell).Center() }

func (g geometry) has(cell int) bool { return cell >= 0 && cell < g.size*g.size }

// CellCenter returns the middle of a cell.
func (b *Board) CellCenter(cell int) fyne.Position { return b.geometry().center(cell) }

func (b *Board) cellAt(at fyne.Position) int {
	if b.state == nil {
		return noCell
	}
	g := b.geometry()
	if !g.grid.Has(at) {
		return noCell
	}
	return min(int((at.Y-g.grid.Y)/g.cell), g.size-1)*g.size + min(int((at.X-g.grid.X)/g.cell), g.size-1)
}

func (b *Board) draw(c *paint.Canvas) {
	if b.state == nil {
		return
	}
	g := b.geometry()
	drawPackage(c, g)
	for cell := range g.size * g.size {
		b.drawCell(c, g, cell)
	}
	// While a person gives orders, the last round fades so that the two are not confused.
	opacity := float32(1)
	if b.seat != match.NoSeat {
		opacity = 0.3
	}
	for seat := range 2 {
		ink := paint.Fade(paint.Mix(paint.DefaultPlayers.Color(seat), c.Ink, 0.7), opacity)
		for _, move := range b.state.Played(seat) {
			drawMove(c, g, move, ink)
		}
	}
	b.drawMarks(c, g)
	b.drawOrders(c, g)
	for seat := range 2 {
		if violation := b.state.Illegal(seat); violation != nil {
			drawViolation(c, g, seat, violation)
		}
	}
	if b.hovered != noCell && b.seat == match.NoSeat {
		c.Outline(g.box(b.hovered), g.cell/8, 1.5, c.Ink)
		c.Callout(g.center(b.hovered).AddXY(g.cell/4, g.cell/4), c.Border, b.describe(b.hovered)...)
	}
}

func drawPackage(c *paint.Canvas, g geometry) {
	const pins = 12
	for i := range pins {
		along := g.grid.W*(float32(i)+0.5)/pins - 5
		c.RoundRect(paint.Box{X: g.grid.X + along, Y: g.grid.Y - rim, W: 10, H: g.grid.H + 2*rim}, 2, c.Border)
		c.RoundRect(paint.Box{X: g.grid.X - rim, Y: g.grid.Y + along, W: g.grid.W + 2*rim, H: 10}, 2, c.Border)
	}
	c.RoundRect(g.grid.Inset(-rim/2), 10, c.Sunken)
	c.Outline(g.grid.Inset(-rim/2), 10, 1, c.Border)
}

func (b *Board) drawCell(c *paint.Canvas, g geometry, index int) {
	cell, box := b.state.Cell(index), g.box(index).Inset(min(2, g.cell/16))
	seat, fill := int(cell.Owner)-1, paint.Mix(c.Sunken, c.Raised, 0.5)
	if seat != match.NoSeat {
		fill = paint.Mix(c.Sunken, paint.DefaultPlayers.Color(seat), 0.28+0.72*float32(math.Sqrt(float64(cell.Value)/sharedmem.MaxValue)))
	}
	if g.cell < minNumbered {
		c.Rect(box, fill)
		// Too small for two shapes to differ, so only the second thread has one.
		if seat == 1 && g.cell >= minMarked {
			c.Rect(box.Inset(0.38*box.W), paint.Fade(paint.On(fill), 0.6))
		}
		return
	}
	c.RoundRect(box, g.cell/8, fill)
	if seat != match.NoSeat {
		c.Mark(seat, fyne.NewPos(box.X+0.16*box.W, box.Y+0.16*box.H), max(0.055*g.cell, 2), paint.Fade(paint.On(fill), 0.6))
		c.Text(box.Center(), strconv.Itoa(int(cell.Value)), paint.Font{Size: max(min(0.27*g.cell, 34), 9.5), Bold: true}, paint.Center, paint.On(fill))
	}
}

func between(from, to fyne.Position, share float32) fyne.Position {
	return from.AddXY((to.X-from.X)*share, (to.Y-from.Y)*share)
}

// drawMove draws across the border of two cells, to the right of the middle so that opposite moves both show.
func drawMove(c *paint.Canvas, g geometry, move sharedmem.Move, ink color.NRGBA) {
	from, to := g.center(move.From), g.center(move.To)
	aside := fyne.NewPos(-(to.Y-from.Y)*0.06, (to.X-from.X)*0.06)
	from, to = from.Add(aside), to.Add(aside)
	width := max(1, min(g.cell, 110)*(0.03+0.035*float32(move.Amount)/sharedmem.MaxValue))
	c.Arrow(between(from, to, 0.31), between(from, to, 0.71), width, ink)
}

func (b *Board) drawOrders(c *paint.Canvas, g geometry) {
	if b.selected != noCell {
		c.Outline(g.box(b.selected), g.cell/8, 2.5, c.Ink)
	}
	if b.cursor != noCell && b.seat != match.NoSeat {
		c.Outline(g.box(b.cursor).Inset(-1), g.cell/8, 2, c.Good)
	}
	for _, order := range b.orders {
		drawMove(c, g, order, c.Ink)
	}
	for _, order := range b.orders {
		text, font := strconv.Itoa(order.Amount), paint.Font{Size: paint.SmallSize, Bold: true}
		// The amount sits in the source cell, on the side away from the arrow.
		at := g.center(order.From).AddXY(0, 0.32*g.cell)
		if order.To/g.size > order.From/g.size {
			at.Y -= 0.64 * g.cell
		}
		if g.cell >= minNumbered || order.From == b.selected {
			width := font.Width(text) + 10
			c.RoundRect(paint.Box{X: at.X - width/2, Y: at.Y - 8, W: width, H: 16}, 8, c.Ink)
			c.Text(at, text, font, paint.Center, c.Window)
		}
	}
}

func drawViolation(c *paint.Canvas, g geometry, seat int, v *sharedmem.Violation) {
	near := g.grid.Center().AddXY(-g.grid.W/3, float32(seat*70-70))
	for _, cell := range []int{v.Move.To, v.Move.From} {
		if g.has(cell) {
			c.Outline(g.box(cell), g.cell/8, 3, c.Bad)
			near = g.center(cell).AddXY(g.cell/3, -g.cell/2)
		}
	}
	if g.has(v.Move.From) && g.has(v.Move.To) {
		c.Arrow(g.center(v.Move.From), g.center(v.Move.To), max(2.5, min(g.cell, 100)*0.07), c.Bad)
	}
	title := fmt.Sprintf("Thread %d: MOV %d %d %d", seat+1, v.Move.From, v.Move.To, v.Move.Amount)
	c.Callout(near, c.Bad, append([]string{title}, paint.Small.Wrap(v.Rule, 260)...)...)
}

func (b *Board) describe(index int) []string {
	size, cell := b.state.Size(), b.state.Cell(index)
	lines := []string{fmt.Sprintf("Cell %d (row %d, column %d)", index, index/size, index%size), "Empty"}
	if cell.Owner != 0 {
		lines[1] = fmt.Sprintf("Thread %d, value %d", cell.Owner, cell.Value)
	}
	for seat := range 2 {
		for _, move := range b.state.Played(seat) {
			if move.From == index {
				lines = append(lines, fmt.Sprintf("Thread %d sent %d to cell %d", seat+1, move.Amount, move.To))
			} else if move.To == index {
				lines = append(lines, fmt.Sprintf("Thread %d brought %d from cell %d", seat+1, move.Amount, move.From))
			}
		}
	}
	return lines
}
