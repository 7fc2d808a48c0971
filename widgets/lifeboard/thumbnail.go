package lifeboard

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/engines/life/pattern"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

var (
	_ fyne.Tappable     = (*Thumbnail)(nil)
	_ fyne.Focusable    = (*Thumbnail)(nil)
	_ desktop.Hoverable = (*Thumbnail)(nil)
)

// ThumbnailSize is that of every thumbnail.
var ThumbnailSize = fyne.NewSize(101, 66)

// Thumbnail is a button with a pattern's picture and name.
type Thumbnail struct {
	widget.BaseWidget
	OnTapped func()
	// OnFocused reports that the keyboard has reached the thumbnail, which may be scrolled out of sight.
	OnFocused func()

	pattern                  *pattern.Pattern
	chosen, hovered, focused bool
}

// NewThumbnail returns a thumbnail.
func NewThumbnail(p *pattern.Pattern, tapped func()) *Thumbnail {
	t := &Thumbnail{pattern: p, OnTapped: tapped}
	t.ExtendBaseWidget(t)
	return t
}

// Pattern returns what the thumbnail shows.
func (t *Thumbnail) Pattern() *pattern.Pattern { return t.pattern }

// SetChosen highlights the thumbnail, or stops doing so.
func (t *Thumbnail) SetChosen(chosen bool) { t.set(&t.chosen, chosen) }

func (t *Thumbnail) set(flag *bool, value bool) {
	if *flag != value {
		*flag = value
		t.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (t *Thumbnail) Tapped(*fyne.PointEvent) {
	widgets.DropFocus(t)
	t.OnTapped()
}

// MouseIn implements desktop.Hoverable.
func (t *Thumbnail) MouseIn(*desktop.MouseEvent) { t.set(&t.hovered, true) }

// MouseMoved implements desktop.Hoverable.
func (t *Thumbnail) MouseMoved(*desktop.MouseEvent) {}

// MouseOut implements desktop.Hoverable.
func (t *Thumbnail) MouseOut() { t.set(&t.hovered, false) }

// FocusGained implements fyne.Focusable.
func (t *Thumbnail) FocusGained() {
	t.set(&t.focused, true)
	if t.OnFocused != nil {
		t.OnFocused()
	}
}

// FocusLost implements fyne.Focusable.
func (t *Thumbnail) FocusLost() { t.set(&t.focused, false) }

// TypedRune implements fyne.Focusable.
func (t *Thumbnail) TypedRune(rune) {}

// TypedKey implements fyne.Focusable.
func (t *Thumbnail) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || key.Name == fyne.KeyReturn {
		t.Tapped(nil)
	} else {
		widgets.PassKey(t, key)
	}
}

// CreateRenderer implements fyne.Widget.
func (t *Thumbnail) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(t, paint.Fixed(ThumbnailSize.Width, ThumbnailSize.Height), t.draw)
}

func (t *Thumbnail) draw(c *paint.Canvas) {
	const caption = 17
	ground := c.Sunken
	if t.chosen {
		ground = paint.Mix(c.Sunken, c.Accent, 0.25)
	} else if t.hovered {
		ground = c.Raised
	}
	c.RoundRect(c.Bounds(), 5, ground)
	if t.chosen || t.focused {
		c.Outline(c.Bounds(), 5, 1.5, c.Accent)
	}
	t.drawCells(c, paint.Box{W: c.Size.Width, H: c.Size.Height - caption + 3}.Inset(5))
	font := paint.Font{Size: 11}
	c.Text(fyne.NewPos(c.Size.Width/2, c.Size.Height-caption/2-1), font.Fit(t.pattern.Name, c.Size.Width-6), font, paint.Center, c.Muted)
}

func (t *Thumbnail) drawCells(c *paint.Canvas, box paint.Box) {
	p, pixel := t.pattern, 1/c.Scale
	side := min(box.W/float32(p.Width), box.H/float32(p.Height), 7)
	if side >= pixel {
		side = float32(int(side*c.Scale)) * pixel
	}
	dot := max(side, pixel)
	if side >= 4 {
		dot -= pixel
	}
	// Cells that share a pixel each darken it a little.
	ink := paint.Fade(c.Ink, max(2*side*side/(pixel*pixel), 0.02))
	corner := box.Center().SubtractXY(side*float32(p.Width)/2, side*float32(p.Height)/2)
	for _, cell := range p.Cells {
		c.Rect(paint.Box{X: corner.X + side*float32(cell.X), Y: corner.Y + side*float32(cell.Y), W: dot, H: dot}, ink)
	}
}
