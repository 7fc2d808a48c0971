// Package discboard draws Connect4, and reports the column that a person picks.
package discboard

import (
	"strconv"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/engines/connect4"
	"botarcade/engines/match"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

var (
	_ fyne.Tappable     = (*Board)(nil)
	_ desktop.Hoverable = (*Board)(nil)
)

// Players differ in lightness and in their marks, as well as in hue.
var Players = paint.Players{paint.RGB(0xe0482f), paint.RGB(0xf2c230)}

const (
	noColumn = -1
	fallTime = 380 * time.Millisecond
	maxCell  = 150

	numbersHeight = 24
)

// Board is the Connect4 board.
type Board struct {
	widget.BaseWidget
	// OnDrop gets a column that has room, while the board takes moves.
	OnDrop func(column int)

	state   *connect4.State
	columns []int
	open    bool
	aim     int
	hints   []Hint
	marks   []marks.Layer
	// fallen is how far the latest disc has come, from 0 to 1.
	fallen float32
	fall   *fyne.Animation
}

// New returns a board with no game yet.
func New(drop func(column int)) *Board {
	b := &Board{OnDrop: drop, aim: noColumn, fallen: 1}
	b.ExtendBaseWidget(b)
	return b
}

// Set shows a position. open tells whether a person may move. A disc that is new
// by one move falls, unless the moves come faster than it could.
func (b *Board) Set(state *connect4.State, open bool, pace time.Duration) {
	if state == b.state && open == b.open {
		return
	}
	columns := state.Columns()
	if len(columns) != len(b.columns) {
		b.fallen = 1
		if b.fall != nil {
			b.fall.Stop()
		}
		if len(columns) == len(b.columns)+1 && pace > fallTime/4 {
			b.fallen = 0
			b.fall = &fyne.Animation{Duration: min(fallTime, pace), Curve: fyne.AnimationLinear, Tick: func(done float32) {
				b.fallen = done
				b.Refresh()
			}}
			defer b.fall.Start()
		}
	}
	b.state, b.columns, b.open = state, columns, open
	b.aim = min(b.aim, state.Width()-1)
	b.Refresh()
}

// geometry is where the grid lies: a row above it holds the next disc, a strip below the numbers and any hints.
type geometry struct {
	grid paint.Box
	cell float32
	rows int
}

func (b *Board) geometry() geometry {
	size, width, height := b.Size(), float32(b.state.Width()), float32(b.state.Height())
	numbers := float32(numbersHeight)
	if b.hints != nil {
		numbers += hintHeight + hintGap
	}
	cell := min((size.Width-8)/(width+0.3), (size.Height-numbers)/(height+1.25), maxCell)
	grid := paint.Box{W: cell * width, H: cell * height}
	grid.X, grid.Y = (size.Width-grid.W)/2, (size.Height-numbers-grid.H+cell*0.95)/2
	return geometry{grid, cell, b.state.Height()}
}

func (g geometry) center(column int, row float32) fyne.Position {
	return fyne.NewPos(g.grid.X+(float32(column)+0.5)*g.cell, g.grid.Y+(float32(g.rows)-row-0.5)*g.cell)
}

// ColumnCenter returns a point in a column.
func (b *Board) ColumnCenter(column int) fyne.Position { return b.geometry().center(column, 0) }

func (b *Board) columnAt(at fyne.Position) int {
	if b.state == nil {
		return noColumn
	}
	if g := b.geometry(); at.X >= g.grid.X && at.X < g.grid.X+g.grid.W {
		return min(int((at.X-g.grid.X)/g.cell), b.state.Width()-1)
	}
	return noColumn
}

func (b *Board) filled(column int) int {
	row := 0
	for row < b.state.Height() && b.state.Cell(column, row) != match.NoSeat {
		row++
	}
	return row
}

func (b *Board) aimAt(column int) {
	if column != b.aim {
		b.aim = column
		b.Refresh()
	}
}

func (b *Board) drop(column int) {
	if b.open && column >= 0 && column < b.state.Width() && b.filled(column) < b.state.Height() {
		b.aimAt(column)
		b.OnDrop(column)
	}
}

// Tapped implements fyne.Tappable.
func (b *Board) Tapped(event *fyne.PointEvent) { b.drop(b.columnAt(event.Position)) }

// MouseIn implements desktop.Hoverable.
func (b *Board) MouseIn(event *desktop.MouseEvent) { b.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (b *Board) MouseMoved(event *desktop.MouseEvent) { b.aimAt(b.columnAt(event.Position)) }

// MouseOut implements desktop.Hoverable.
func (b *Board) MouseOut() { b.aimAt(noColumn) }

// Key takes the keys of a person's move: arrows aim, Enter or Down drops, and a digit drops at once.
func (b *Board) Key(key *fyne.KeyEvent) bool {
	if !b.open {
		return false
	}
	digit, err := strconv.Atoi(string(key.Name))
	switch {
	case err == nil:
		b.drop(digit)
	case key.Name != fyne.KeyLeft && key.Name != fyne.KeyRight && key.Name != fyne.KeyDown && key.Name != fyne.KeyReturn && key.Name != fyne.KeyEnter:
		return false
	case b.aim == noColumn:
		b.aimAt(b.state.Width() / 2)
	case key.Name == fyne.KeyLeft:
		b.aimAt(max(b.aim-1, 0))
	case key.Name == fyne.KeyRight:
		b.aimAt(min(b.aim+1, b.state.Width()-1))
	default:
		b.drop(b.aim)
	}
	return true
}

// CreateRenderer implements fyne.Widget.
func (b *Board) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(b, paint.Fixed(240, 200), b.draw)
}
