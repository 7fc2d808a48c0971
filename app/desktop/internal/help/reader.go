package help

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"slices"

	"fyne.io/fyne/v2"
	"golang.org/x/image/draw"

	"botarcade/docs"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	margin          = 16
	copyButtonWidth = 46
)

// reader shows one page as rows of equal height. Fyne's own Markdown has no
// tables and no selection, and makes an object of every word.
type reader struct {
	rows *widgets.Rows
	// follow gets a click on a link, and copy the text for the clipboard.
	follow func(link string)
	copy   func(text string)

	page   *page
	width  float32
	lines  []line
	scaled map[string]*image.RGBA
	// hits are the marked results of a search.
	hits []span
	selection
}

func newReader(follow, copyText func(string)) *reader {
	r := &reader{follow: follow, copy: copyText}
	r.rows = widgets.NewRows(r.drawLine)
	r.rows.Unselectable = true
	r.rows.OnResized = r.reflow
	r.rows.OnTapped, r.rows.OnDragged, r.rows.Menu = r.tapped, r.dragged, r.menu
	r.rows.OnSubmitted = func(int) {} // Enter is not a click on the text
	return r
}

// show puts a place at the top.
func (r *reader) show(at place) {
	if at.page != r.page {
		r.page, r.selected, r.hits = at.page, span{}, nil
		r.layOut()
	}
	r.rows.ScrollToRow(max(0, r.rowOf(at.offset)-1))
}

// place is what is at the top.
func (r *reader) place() place {
	for _, line := range r.lines[min(r.rows.TopRow()+1, len(r.lines)):] {
		if len(line.runs) > 0 {
			return place{r.page, max(0, line.runs[0].offset)}
		}
	}
	return place{page: r.page}
}

func (r *reader) textWidth() float32 { return max(r.rows.Size().Width-2*margin-8, 300) }

// reflow keeps the place while the window is resized.
func (r *reader) reflow() {
	if r.page != nil && r.width != r.textWidth() {
		at := r.place()
		r.layOut()
		r.show(at)
	}
}

func (r *reader) layOut() {
	r.width = r.textWidth()
	r.lines, r.scaled = typeset(r.page.source(), r.width), map[string]*image.RGBA{}
	r.rows.SetCount(len(r.lines))
}

// rowOf returns the row that shows an offset, or the nearest text before it.
func (r *reader) rowOf(offset int) (row int) {
	nearest := -1
	for i, line := range r.lines {
		for _, run := range line.runs {
			if run.offset > nearest && run.offset <= offset {
				nearest, row = run.offset, i
			}
		}
	}
	return row
}

// exampleAt returns the example that a row is part of.
func (r *reader) exampleAt(row int) (span, bool) {
	if line := r.lines[row]; line.shaded {
		at := slices.IndexFunc(r.page.examples, func(s span) bool { return s.has(line.runs[0].offset) })
		return r.page.examples[at], true
	}
	return span{}, false
}

// copyButton returns where a row has the button that copies an example: at the right of its first line.
func (r *reader) copyButton(row int) (left float32, has bool) {
	example, has := r.exampleAt(row)
	return margin + r.width - copyButtonWidth, has && r.lines[row].runs[0].offset == example.from
}

func (r *reader) drawLine(c *paint.Canvas, row int, box paint.Box) {
	line, middle := r.lines[row], box.Center().Y
	if line.shaded {
		c.Rect(paint.Box{X: margin, Y: box.Y, W: r.width, H: box.H}, paint.Fade(c.Raised, 0.55))
	}
	if line.ruled {
		c.Rect(paint.Box{X: margin, Y: box.Y + box.H - 1, W: r.width, H: 1}, paint.Fade(c.Border, 0.7))
	}
	if line.image != "" {
		if picture := r.picture(line.image, c.Scale); picture != nil {
			strip := image.Rect(int(margin*c.Scale), int(box.Y*c.Scale), c.Image.Rect.Max.X, int((box.Y+box.H)*c.Scale)+1)
			draw.Draw(c.Image, strip, picture, image.Pt(0, int(float32(line.strip)*box.H*c.Scale)), draw.Src)
		}
	}
	for _, run := range line.runs {
		for _, hit := range r.hits {
			highlight(c, box, run, hit, paint.Fade(c.Warning, 0.3))
		}
		highlight(c, box, run, r.selected, paint.Fade(c.Accent, 0.4))
		ink := c.Ink
		if run.link != "" {
			ink = c.Accent
		} else if run.font.Mono && !line.shaded {
			ink = paint.Mix(c.Ink, c.Good, 0.55)
		}
		c.Text(fyne.NewPos(margin+run.x, middle), run.text, run.font, paint.Left, ink)
	}
	if left, has := r.copyButton(row); has {
		button := paint.Box{X: left, Y: box.Y, W: copyButtonWidth, H: box.H}
		c.RoundRect(button, 3, c.Raised)
		c.Text(button.Center(), "Copy", paint.Small, paint.Center, c.Accent)
	}
}

// highlight tints the part of a run that is in a span.
func highlight(c *paint.Canvas, row paint.Box, r run, s span, tint color.NRGBA) {
	common := span{max(s.from, r.offset), min(s.to, r.span().to)}
	if r.offset < 0 || common.empty() {
		return
	}
	left, right := r.font.Width(r.text[:common.from-r.offset]), r.font.Width(r.text[:common.to-r.offset])
	c.Rect(paint.Box{X: margin + r.x + left, Y: row.Y, W: right - left, H: row.H}, tint)
}

func (r *reader) picture(name string, scale float32) *image.RGBA {
	if _, cached := r.scaled[name]; !cached {
		r.scaled[name] = nil
		data, _ := docs.Pages.ReadFile(name)
		if full, err := png.Decode(bytes.NewReader(data)); err == nil {
			width := int(imageWidth(full.Bounds().Dx(), r.width) * scale)
			r.scaled[name] = image.NewRGBA(image.Rect(0, 0, width, full.Bounds().Dy()*width/full.Bounds().Dx()))
			draw.BiLinear.Scale(r.scaled[name], r.scaled[name].Rect, full, full.Bounds(), draw.Src, nil)
		}
	}
	return r.scaled[name]
}
