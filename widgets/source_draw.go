package widgets

import (
	"fmt"
	"image/color"
	"math"
	"strconv"
	"unicode/utf8"

	"fyne.io/fyne/v2"

	"botarcade/vm"
	"botarcade/widgets/internal/editing"
	"botarcade/widgets/paint"
	"botarcade/widgets/textbuf"
)

const (
	markColumn = 16
	heatColumn = 44
)

// CreateRenderer implements fyne.Widget. The cursor is steady, so an idle editor is never redrawn.
func (s *Source) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(s, func() fyne.Size { return fyne.NewSize(60, float32(s.MinRows)*RowHeight+2) }, s.drawAll)
}

func (s *Source) drawAll(c *paint.Canvas) {
	s.draw(c)
	if s.focused {
		s.drawBrackets(c)
	}
	if s.maxLeft() > 0 && s.count > 0 {
		c.RoundRect(s.sidewaysThumb().Inset(2), 3, paint.Fade(c.Muted, 0.45))
	}
	s.drawCompletions(c)
}

func (s *Source) gutterWidth() float32 {
	width := markColumn + float32(max(2, len(strconv.Itoa(s.count))))*s.cellWidth + 8
	if s.notes.HeatTotal > 0 {
		width += heatColumn
	}
	return width
}

func (s *Source) textLeft() float32 { return s.gutterWidth() + 2 }

func (s *Source) maxLeft() float32 { return s.ContentWidth + scrollbarWidth - s.Size().Width }

func (s *Source) sidewaysThumb() paint.Box {
	room := s.Size().Width - s.gutterWidth() - scrollbarWidth
	length := max(minThumb, room*room/(room+s.maxLeft()))
	return paint.Box{X: s.gutterWidth() + (room-length)*s.left/s.maxLeft(), Y: s.Size().Height - scrollbarWidth, W: length, H: scrollbarWidth}
}

// boxOf returns where some bytes of a line are drawn.
func (s *Source) boxOf(line, from, to int) paint.Box {
	left, right := s.editor.Column(textbuf.Pos{Line: line, Byte: from}), s.editor.Column(textbuf.Pos{Line: line, Byte: to})
	return paint.Box{
		X: s.textLeft() - s.left + float32(left)*s.cellWidth, W: float32(right-left) * s.cellWidth,
		Y: 1 + float32(float64(line)*s.pitch()-s.top), H: s.rowHeight(),
	}
}

func (s *Source) textArea(c *paint.Canvas) *paint.Canvas {
	return c.Clipped(paint.Box{X: s.gutterWidth(), Y: 1, W: c.Size.Width - s.gutterWidth() - 1, H: c.Size.Height - 2})
}

func (s *Source) problemAt(row int) (problem vm.Diagnostic, found bool) {
	for _, d := range s.unsaved {
		if d.Pos.Line == row+1 && (!found || problem.Warning && !d.Warning) {
			problem, found = d, true
		}
	}
	if origin := s.origins.Of(row); !found && origin >= 0 {
		problem, found = s.problems[origin+1]
	}
	return problem, found
}

func (s *Source) drawLine(c *paint.Canvas, row int, box paint.Box) {
	line, middle, gutter := s.origins.Of(row)+1, box.Center().Y, s.gutterWidth()
	cursor := s.editor.Cursor()
	if s.picked && row == cursor.Line {
		c.Rect(box, paint.Fade(c.Ink, 0.06))
	}
	if count := s.notes.Heat[line]; count > 0 && line > 0 {
		c.Rect(box, paint.Fade(HeatColor, 0.03+0.22*float32(math.Sqrt(float64(count)/float64(s.hottest)))))
	}
	problem, troubled := s.problemAt(row)
	if troubled {
		c.Rect(box, paint.Fade(problemColor(c, problem), 0.14))
	}
	if line == s.notes.Current && line > 0 {
		ink := c.Accent
		if s.notes.Failed {
			ink = c.Bad
		}
		c.Rect(box, paint.Fade(ink, 0.2))
		c.Polygon(ink, fyne.NewPos(gutter-6, middle-4), fyne.NewPos(gutter-1, middle), fyne.NewPos(gutter-6, middle+4))
	}
	s.drawGutter(c, row, line, middle)

	code := s.textArea(c)
	s.drawSelection(code, row)
	s.drawText(code, row, middle)
	if troubled {
		s.drawProblem(code, row, problem)
	}
	if s.focused && row == cursor.Line {
		bar := s.boxOf(row, cursor.Byte, cursor.Byte)
		code.Rect(paint.Box{X: bar.X - 1, Y: bar.Y, W: 2, H: bar.H}, c.Accent)
	}
}

func problemColor(c *paint.Canvas, problem vm.Diagnostic) color.NRGBA {
	if problem.Warning {
		return c.Warning
	}
	return c.Bad
}

// drawGutter takes the row of the buffer, and the line of File or 0.
func (s *Source) drawGutter(c *paint.Canvas, row, line int, middle float32) {
	c.Text(fyne.NewPos(s.gutterWidth()-8, middle), strconv.Itoa(row+1), s.font, paint.Right, paint.Fade(c.Muted, 0.8))
	if line == 0 {
		return
	}
	if count := s.notes.Heat[line]; count > 0 {
		c.Text(fyne.NewPos(markColumn+heatColumn-8, middle), Percent(count, s.notes.HeatTotal), paint.Small, paint.Right, c.Ink)
	}
	if conditional, set := s.notes.Breakpoints[line]; set {
		at := fyne.NewPos(markColumn/2+1, middle)
		c.Disc(at, 5, c.Bad)
		if conditional {
			c.Disc(at, 2.5, c.Sunken)
		}
	}
}

func (s *Source) drawSelection(c *paint.Canvas, row int) {
	const mostMatches = 200 // in one line
	text, matches := s.editor.Lines()[row], 0
	if s.query.Text != "" {
		for from, to := range s.query.In(text) {
			c.Rect(s.boxOf(row, from, to), paint.Fade(c.Warning, 0.3))
			matches++
			if matches == mostMatches {
				break
			}
		}
	}
	from, to := s.editor.Selection().Range()
	if from == to || row < from.Line || row > to.Line {
		return
	}
	if row > from.Line {
		from.Byte = 0
	}
	lineEnd := float32(0)
	if row < to.Line {
		to.Byte, lineEnd = len(text), s.cellWidth
	}
	box := s.boxOf(row, from.Byte, to.Byte)
	box.W += lineEnd
	c.Rect(box, paint.Fade(c.Accent, 0.38))
}

// drawText puts each character in its own cell, so that the cursor and the text agree at any scale.
func (s *Source) drawText(c *paint.Canvas, row int, middle float32) {
	text, left := s.editor.Lines()[row], s.textLeft()-s.left
	runs, column := s.tokens.runs(s.file.Name, s.editor, row), 0
	for at, char := range text {
		for at >= runs[0].end {
			runs = runs[1:]
		}
		x := left + float32(column)*s.cellWidth
		column = editing.Advance(column, char)
		switch {
		case x > c.Size.Width:
			return
		case x < 0, char == ' ', char == '\t':
		case char < ' ', char == '\u00a0', char == '\u200b', char == '\ufeff': // there, but not to be seen
			c.Disc(fyne.NewPos(x+s.cellWidth/2, middle), 1.5, c.Warning)
		default:
			_, size := utf8.DecodeRuneInString(text[at:])
			c.Text(fyne.NewPos(x, middle), text[at:at+size], s.font, paint.Left, tokenColor(runs[0].kind, c.Palette))
		}
	}
}

func (s *Source) drawProblem(c *paint.Canvas, row int, problem vm.Diagnostic) {
	text, ink := s.editor.Lines()[row], problemColor(c, problem)
	if problem.Pos.Column > 0 {
		from := textbuf.Pos{Line: row, Byte: byteOf(text, problem.Pos.Column)}
		word := s.boxOf(row, from.Byte, max(from.Byte, s.editor.NameAt(from).Cursor.Byte))
		c.Rect(paint.Box{X: word.X, Y: word.Y + word.H - 2, W: max(word.W, s.cellWidth), H: 1.5}, ink)
	}
	end := s.boxOf(row, len(text), len(text)).Center().AddXY(14, 0)
	if room := c.Size.Width - scrollbarWidth - end.X; room > 40 {
		c.Text(end, paint.Small.Fit("← "+problem.Message, room), paint.Small, paint.Left, ink)
	}
}

func (s *Source) drawBrackets(c *paint.Canvas) {
	if near, partner, found := s.editor.Brackets(); found {
		for _, p := range []textbuf.Pos{near, partner} {
			s.textArea(c).Outline(s.boxOf(p.Line, p.Byte, p.Byte+1), 2, 1, c.Muted)
		}
	}
}

// Percent gives a share in few characters.
func Percent(part, whole uint64) string {
	switch share := 100 * float64(part) / float64(max(whole, 1)); {
	case part > 0 && share < 0.1:
		return "<0.1%"
	case share < 10:
		return fmt.Sprintf("%.1f%%", share)
	default:
		return fmt.Sprintf("%.0f%%", share)
	}
}
