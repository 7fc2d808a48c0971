package tactixboard

import (
	"image"
	"image/color"

	"botarcade/engines/tactix"
	"botarcade/widgets/paint"
)

// Picture tells which component each cell of a board belongs to. It takes a while
// to make for a large board, and may be made on any goroutine.
type Picture struct {
	board    *tactix.Board
	analysis *tactix.Analysis
	owners   []int32       // by cell: the component's index plus one
	labels   []image.Point // by component: the token nearest to its middle
}

// NewPicture takes an analysis of board.
func NewPicture(board *tactix.Board, analysis *tactix.Analysis) *Picture {
	p := &Picture{
		board: board, analysis: analysis,
		owners: make([]int32, board.Width()*board.Height()), labels: make([]image.Point, len(analysis.Components)),
	}
	for i, component := range analysis.Components {
		bounds, least := component.Bounds(), -1
		twiceMiddle := bounds.Min.Add(bounds.Max).Sub(image.Pt(1, 1))
		for cell := range component.Cells() {
			p.owners[cell.Y*board.Width()+cell.X] = int32(i + 1)
			if off := cell.Mul(2).Sub(twiceMiddle); least < 0 || abs(off.X)+abs(off.Y) < least {
				p.labels[i], least = cell, abs(off.X)+abs(off.Y)
			}
		}
	}
	return p
}

// at returns the component at a cell or -1, and its nimsum if that is known.
func (p *Picture) at(cell image.Point) (component, nimsum int, known bool) {
	if p == nil || !cell.In(extent(p.board)) {
		return -1, 0, false
	}
	component = int(p.owners[cell.Y*p.board.Width()+cell.X]) - 1
	if component >= 0 {
		nimsum, known = p.analysis.Nimsum(p.analysis.Components[component].Shape())
	}
	return component, nimsum, known
}

// tints leaves out the players' blue and orange and the green of hints. Its
// length is prime, so that nimsums which differ by a power of two differ in tint.
var tints = [...]color.NRGBA{
	paint.RGB(0x7fb8c9), paint.RGB(0xcdb0e8), paint.RGB(0xe58fa8), paint.RGB(0x4fbdb3), paint.RGB(0xd3bf5a), paint.RGB(0x7f8ce8),
	paint.RGB(0xd98a6c), paint.RGB(0xecc9a0), paint.RGB(0xd37fd0), paint.RGB(0xbfa07e), paint.RGB(0xe57373),
}

// Tint is the colour of a component. Equal nimsums, which cancel, have equal tints; an unknown one is grey.
func Tint(nimsum int, known bool) color.NRGBA {
	if !known {
		return paint.RGB(0x98a0b2)
	}
	return tints[nimsum%len(tints)]
}
