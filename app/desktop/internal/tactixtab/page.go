package tactixtab

import (
	"fmt"
	"image"
	"math/bits"

	"fyne.io/fyne/v2"

	"botarcade/engines/tactix"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/tactixboard"
)

// page lists the nimsums in binary, where the xor can be seen, and the winning moves.
// Its rows are the hints, if any, under their heading; then a heading, the total and the components.
type page struct {
	rows       *widgets.Rows
	reading    reading
	components []tactix.Component
	hints      []tactix.Move
	digits     int
}

func newPage(spotlight func(image.Rectangle)) *page {
	p := &page{}
	p.rows = widgets.NewRows(p.drawRow)
	p.rows.OnTapped = func(row int, _ float32) {
		if i := row - 1; i >= 0 && i < len(p.hints) {
			spotlight(p.hints[i].Cells())
		} else if i := row - p.firstComponent(); i >= 0 && i < len(p.components) {
			spotlight(p.components[i].Bounds())
		}
	}
	return p
}

// tableStart is the row of the components' heading, which the total follows.
func (p *page) tableStart() int {
	if len(p.hints) == 0 {
		return 0
	}
	return len(p.hints) + 2
}

func (p *page) firstComponent() int { return p.tableStart() + 2 }

func (p *page) show(r reading, nimsums bool, hints []tactix.Move) {
	if r.analysis != p.reading.analysis {
		p.rows.Select(-1)
	}
	p.reading, p.hints, p.components, p.digits = r, hints, nil, 4
	count := p.tableStart()
	p.rows.Empty = "Switch Nimsums on to solve the board."
	if nimsums {
		p.rows.Empty = "Finding the components…"
	}
	if nimsums && r.analysis != nil {
		p.components = r.analysis.Components
		count = p.firstComponent() + len(p.components)
		for i := range r.analysis.Shapes {
			nimsum, _ := r.analysis.Nimsum(i)
			p.digits = max(p.digits, bits.Len(uint(nimsum)))
		}
	}
	p.rows.SetCount(count)
}

func (p *page) drawRow(c *paint.Canvas, row int, box paint.Box) {
	at := func(x float32) fyne.Position { return fyne.NewPos(box.X+x, box.Y+box.H/2) }
	heading := paint.Font{Size: paint.SmallSize, Bold: true}
	binaryEnd := box.W - 18
	nimsumEnd := binaryEnd - max(paint.Code.Width("0")*float32(p.digits), 50) - 20
	value := func(nimsum int, known bool, font paint.Font) {
		c.Text(at(nimsumEnd), nimsumText(nimsum, known), font, paint.Right, c.Ink)
		if known {
			c.Text(at(binaryEnd), fmt.Sprintf("%0*b", p.digits, nimsum), paint.Code, paint.Right, c.Ink)
		}
	}
	switch table := p.tableStart(); {
	case row == 0 && table > 0:
		title := "WINNING MOVES"
		if len(p.hints) == maxHints {
			title = fmt.Sprintf("THE FIRST %d %s", maxHints, title)
		}
		c.Text(at(8), title, heading, paint.Left, c.Muted)
	case row <= len(p.hints) && table > 0:
		move := p.hints[row-1]
		c.Ring(at(14), 5, 1.5, c.Good)
		end := c.Text(at(26), move.String(), paint.Body, paint.Left, c.Ink)
		c.Text(fyne.NewPos(end+8, at(0).Y), phrase.Plural(move.Cells().Dx()*move.Cells().Dy(), "token"), paint.Body, paint.Left, c.Muted)
	case row == table:
		c.Text(at(8), "COMPONENTS", heading, paint.Left, c.Muted)
		c.Text(at(nimsumEnd), "NIMSUM", heading, paint.Right, c.Muted)
		c.Text(at(binaryEnd), "BINARY", heading, paint.Right, c.Muted)
	case row == table+1:
		c.Text(at(8), "Xor of "+phrase.Plural(len(p.components), "component"), paint.Strong, paint.Left, c.Ink)
		value(p.reading.total, p.reading.known, paint.Strong)
		c.Rect(paint.Box{X: box.X + 8, Y: box.Y + box.H - 1, W: binaryEnd - 8, H: 1}, c.Border)
	case row > table:
		component := p.components[row-p.firstComponent()]
		shape, corner := p.reading.analysis.Shapes[component.Shape()], component.Bounds().Min
		nimsum, known := p.reading.analysis.Nimsum(component.Shape())
		text := fmt.Sprintf("%s at %d,%d", phrase.Plural(shape.Tokens, "token"), corner.X, corner.Y)
		if !known && shape.Count%2 == 0 {
			text += ", one of a pair"
		}
		c.Disc(at(14), 5, tactixboard.Tint(nimsum, known))
		c.Text(at(26), paint.Body.Fit(text, nimsumEnd-56), paint.Body, paint.Left, c.Ink)
		value(nimsum, known, paint.Body)
	}
}
