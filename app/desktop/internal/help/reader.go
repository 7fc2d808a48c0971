package help

import (
	"bytes"
	"image"
	"image/png"
	"strings"

	"fyne.io/fyne/v2"
	"golang.org/x/image/draw"

	"botarcade/docs"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const margin = 16

// reader shows one page as rows of equal height. Fyne's own Markdown has no
// tables, and makes an object of every word.
type reader struct {
	rows *widgets.Rows
	open func(file string)

	file   string
	source []byte
	width  float32
	lines  []line
	scaled map[string]*image.RGBA
}

func newReader() *reader {
	r := &reader{}
	r.rows = widgets.NewRows(r.drawLine)
	r.rows.Unselectable = true
	r.rows.OnResized = r.layOut
	r.rows.OnTapped = func(row int, x float32) {
		for _, run := range r.lines[row].runs {
			if run.link != "" && x >= margin+run.x && x < margin+run.x+run.font.Width(run.text) {
				file, _, _ := strings.Cut(run.link, "#")
				r.open(file)
				return
			}
		}
	}
	return r
}

func (r *reader) show(file string, source []byte) {
	r.file, r.source, r.width = file, source, 0
	r.layOut()
	r.rows.ScrollToRow(0)
}

func (r *reader) layOut() {
	if width := max(r.rows.Size().Width-2*margin-8, 300); width != r.width {
		r.width, r.lines, r.scaled = width, typeset(r.source, width), map[string]*image.RGBA{}
		r.rows.ContentWidth = 0
		for _, line := range r.lines {
			for _, run := range line.runs {
				r.rows.ContentWidth = max(r.rows.ContentWidth, margin+run.x+run.font.Width(run.text))
			}
		}
		r.rows.SetCount(len(r.lines))
	}
}

func (r *reader) drawLine(c *paint.Canvas, row int, box paint.Box) {
	line, left := r.lines[row], box.X+margin
	if line.shaded {
		c.Rect(paint.Box{X: left, Y: box.Y, W: max(r.width, r.rows.ContentWidth-margin), H: box.H}, paint.Fade(c.Raised, 0.55))
	}
	if line.ruled {
		c.Rect(paint.Box{X: left, Y: box.Y + box.H - 1, W: r.width, H: 1}, paint.Fade(c.Border, 0.7))
	}
	if line.image != "" {
		if picture := r.picture(line.image, int(r.width*c.Scale)); picture != nil {
			strip := image.Rect(int(left*c.Scale), int(box.Y*c.Scale), c.Image.Rect.Max.X, int((box.Y+box.H)*c.Scale)+1)
			draw.Draw(c.Image, strip, picture, image.Pt(0, int(float32(line.strip)*box.H*c.Scale)), draw.Src)
		}
	}
	for _, run := range line.runs {
		ink := c.Ink
		if run.link != "" {
			ink = c.Accent
		} else if run.font.Mono && !line.shaded {
			ink = paint.Mix(c.Ink, c.Good, 0.55)
		}
		c.Text(fyne.NewPos(left+run.x, box.Center().Y), run.text, run.font, paint.Left, ink)
	}
}

func (r *reader) picture(name string, width int) *image.RGBA {
	if _, cached := r.scaled[name]; !cached {
		r.scaled[name] = nil
		data, _ := docs.Pages.ReadFile(name)
		if full, err := png.Decode(bytes.NewReader(data)); err == nil {
			r.scaled[name] = image.NewRGBA(image.Rect(0, 0, width, full.Bounds().Dy()*width/full.Bounds().Dx()))
			draw.BiLinear.Scale(r.scaled[name], r.scaled[name].Rect, full, full.Bounds(), draw.Src, nil)
		}
	}
	return r.scaled[name]
}
