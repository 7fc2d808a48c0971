package standings

import (
	"fmt"
	"math"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	headHeight, rowHeight      = 28, 28
	margin, gap                = 8, 14
	rankWidth                  = 30
	minNameWidth, maxNameWidth = 70, 180
	eloWidth, marginWidth      = 46, 44
	barWidth                   = 96
	minCellWidth, maxCellWidth = 46, 104
	minNamedCellWidth          = 56
)

var headFont = paint.Font{Size: paint.SmallSize, Bold: true}

// metrics is where the columns of a table lie.
type metrics struct {
	*Crosstable
	// nameEnd and the like are right edges. The bar lies between marginEnd and barEnd, if there is room for one.
	nameEnd, eloEnd, marginEnd, barEnd float32
	figureEnds                         []float32
	cellsStart, cellWidth              float32
}

func (t *Crosstable) measure() metrics {
	m := metrics{Crosstable: t}
	name, longestCell := float32(minNameWidth), ""
	figures := make([]float32, len(t.table.Figures))
	for i, head := range t.table.Figures {
		figures[i] = headFont.Width(head)
	}
	for _, row := range t.table.Rows {
		name = max(name, min(paint.Strong.Width(row.Name)+2, maxNameWidth))
		for i, figure := range row.Figures {
			figures[i] = max(figures[i], paint.Body.Width(figure))
		}
		for _, cell := range row.Cells {
			if len(cell.Text) > len(longestCell) {
				longestCell = cell.Text
			}
		}
	}
	m.nameEnd = rankWidth + margin + name
	m.eloEnd = m.nameEnd + eloWidth
	m.marginEnd = m.eloEnd + marginWidth
	figuresWidth := float32(gap)
	for _, width := range figures {
		figuresWidth += gap + width
	}
	narrowest, columns := max(minCellWidth, paint.Body.Width(longestCell)+gap), float32(max(1, len(t.table.Columns)))
	room := t.Size().Width - margin - m.marginEnd - figuresWidth
	m.barEnd = m.marginEnd
	if room-barWidth >= narrowest*columns {
		m.barEnd, room = m.marginEnd+barWidth, room-barWidth
	}
	x := m.barEnd
	for _, width := range figures {
		x += gap + width
		m.figureEnds = append(m.figureEnds, x)
	}
	m.cellsStart, m.cellWidth = x+gap, max(narrowest, min(float32(int(room/columns)), maxCellWidth))
	return m
}

// numbered reports whether the columns are too narrow for names.
func (m metrics) numbered() bool { return m.table.Numbered && m.cellWidth < minNamedCellWidth }

func (m metrics) cellView() paint.Box {
	return paint.Box{X: m.cellsStart, Y: headHeight, W: m.Size().Width - margin - m.cellsStart, H: m.Size().Height - margin - headHeight}
}

func (m metrics) overflow() fyne.Size {
	view := m.cellView()
	return fyne.NewSize(max(0, float32(len(m.table.Columns))*m.cellWidth-view.W), max(0, float32(len(m.table.Rows))*rowHeight-view.H))
}

func (m metrics) box(place Place) paint.Box {
	y := headHeight + float32(place.Row)*rowHeight - m.scroll.Y
	if place.Column == WholeRow {
		return paint.Box{X: margin / 2, Y: y, W: m.cellsStart - margin, H: rowHeight}
	}
	return paint.Box{X: m.cellsStart + float32(place.Column)*m.cellWidth - m.scroll.X, Y: y, W: m.cellWidth, H: rowHeight}
}

func (m metrics) placeAt(at fyne.Position) Place {
	place := Place{int((at.Y - headHeight + m.scroll.Y) / rowHeight), WholeRow}
	if at.X >= m.cellsStart {
		place.Column = int((at.X - m.cellsStart + m.scroll.X) / m.cellWidth)
	}
	if at.Y < headHeight || place.Row >= len(m.table.Rows) || place.Column >= len(m.table.Columns) {
		return Nowhere
	}
	return place
}

func (t *Crosstable) draw(c *paint.Canvas) {
	c.RoundRect(c.Bounds(), 5, c.Sunken)
	if t.focused {
		defer c.Outline(c.Bounds(), 5, 1.5, c.Accent)
	}
	if len(t.table.Rows) == 0 {
		c.Text(c.Bounds().Center(), paint.Body.Fit(t.Empty, c.Size.Width-2*margin), paint.Body, paint.Center, c.Muted)
		return
	}
	m := t.measure()
	m.drawHeads(c)
	view, reach := m.cellView(), 1.0
	for _, row := range t.table.Rows {
		if row.Elo != nil {
			reach = max(reach, -row.Elo.Low, row.Elo.High)
		}
	}
	rows, cells := c.Clipped(paint.Box{Y: view.Y, W: c.Size.Width, H: view.H}), c.Clipped(view)
	for index := int(t.scroll.Y / rowHeight); index < len(t.table.Rows) && m.box(Place{index, 0}).Y < c.Size.Height; index++ {
		m.drawStanding(rows, index, reach)
		for column := int(t.scroll.X / m.cellWidth); column < len(t.table.Columns) && m.box(Place{0, column}).X < c.Size.Width; column++ {
			m.drawCell(cells, Place{index, column})
		}
	}
	m.drawScrollMarks(c)
}

func (m metrics) drawHeads(c *paint.Canvas) {
	head := func(on *paint.Canvas, x float32, text string, align paint.Align) {
		on.Text(fyne.NewPos(x, headHeight/2+1), text, headFont, align, c.Muted)
	}
	head(c, rankWidth+margin, "Bot", paint.Left)
	head(c, m.eloEnd, "Elo", paint.Right)
	head(c, m.eloEnd+5, "95%", paint.Left)
	for i, text := range m.table.Figures {
		head(c, m.figureEnds[i], text, paint.Right)
	}
	above := c.Clipped(paint.Box{X: m.cellsStart, W: m.cellView().W, H: headHeight})
	for column, text := range m.table.Columns {
		if m.numbered() {
			text = strconv.Itoa(column + 1)
		}
		head(above, m.box(Place{0, column}).Center().X, headFont.Fit(text, m.cellWidth-4), paint.Center)
	}
}

func (m metrics) drawStanding(c *paint.Canvas, index int, reach float64) {
	row, box := m.table.Rows[index], m.box(Place{index, WholeRow})
	if index == m.selected.Row {
		c.RoundRect(box.Inset(1), 4, paint.Fade(c.Ink, 0.08))
	}
	if (Place{index, WholeRow}) == m.selected {
		c.Outline(box.Inset(1), 4, 1.5, c.Ink)
	}
	at := func(x float32) fyne.Position { return fyne.NewPos(x, box.Center().Y) }
	nameInk := c.Ink
	if row.Broken {
		nameInk = c.Bad
	}
	if m.numbered() {
		row.Rank = index + 1 // a shared rank would not find its column
	}
	c.Text(at(rankWidth-2), strconv.Itoa(row.Rank), paint.Body, paint.Right, c.Muted)
	c.Text(at(rankWidth+margin), paint.Strong.Fit(row.Name, m.nameEnd-rankWidth-margin), paint.Strong, paint.Left, nameInk)
	if elo := row.Elo; elo != nil {
		c.Text(at(m.eloEnd), fmt.Sprintf("%+d", int(math.Round(elo.Value))), paint.Body, paint.Right, c.Ink)
		c.Text(at(m.eloEnd+5), fmt.Sprintf("±%.0f", elo.High-elo.Value), paint.Small, paint.Left, c.Muted)
		if m.barEnd > m.marginEnd {
			elo.draw(c, paint.Box{X: m.marginEnd + 4, Y: box.Y, W: barWidth - 8, H: box.H}, reach, widgets.Accent)
		}
	}
	for i, figure := range row.Figures {
		c.Text(at(m.figureEnds[i]), figure, paint.Body, paint.Right, c.Ink)
	}
}

// drawCell colours from orange to blue, which everybody can tell apart.
func (m metrics) drawCell(c *paint.Canvas, place Place) {
	cell, box := m.table.Rows[place.Row].Cells[place.Column], m.box(place).Inset(1)
	fill := paint.Mix(c.Sunken, c.Raised, 0.35)
	if cell.Text != "" {
		fill = paint.Mix(c.Raised, paint.RGB(0x2f7fd6), max(0, cell.Lean))
		if cell.Lean < 0 {
			fill = paint.Mix(c.Raised, paint.RGB(0xd9822b), -cell.Lean)
		}
	}
	c.RoundRect(box, 4, fill)
	c.Text(box.Center(), cell.Text, paint.Body, paint.Center, paint.On(fill))
	if place == m.selected {
		c.Outline(box, 4, 2, c.Ink)
	}
}

func (m metrics) drawScrollMarks(c *paint.Canvas) {
	view, hidden, ink := m.cellView(), m.overflow(), paint.Fade(c.Muted, 0.55)
	if hidden.Width > 0 {
		whole := view.W + hidden.Width
		c.RoundRect(paint.Box{X: view.X + view.W*m.scroll.X/whole, Y: c.Size.Height - 6, W: view.W * view.W / whole, H: 4}, 2, ink)
	}
	if hidden.Height > 0 {
		whole := view.H + hidden.Height
		c.RoundRect(paint.Box{X: c.Size.Width - 6, Y: view.Y + view.H*m.scroll.Y/whole, W: 4, H: view.H * view.H / whole}, 2, ink)
	}
}
