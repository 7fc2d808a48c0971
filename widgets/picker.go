package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets/paint"
)

// controlHeight is that of an entry or a button in the app's theme.
const controlHeight = 30

const pickerMargin, markRoom, arrowRoom = 9, 20, 22

// Picker shows a choice, and opens a menu that is built at that moment.
type Picker struct {
	control
	// Items returns the menu.
	Items    func() []*fyne.MenuItem
	MinWidth float32

	text   string
	tone   Tone
	seat   int
	colour color.NRGBA
}

// NewPicker returns a picker with a menu of its own making.
func NewPicker(text string, items func() []*fyne.MenuItem) *Picker {
	p := &Picker{Items: items, MinWidth: 60, text: text}
	p.ExtendBaseWidget(p)
	return p
}

// NewChoice returns a picker among fixed words.
func NewChoice(words []string, chosen string, changed func(string)) *Picker {
	p := NewPicker(chosen, nil)
	p.Items = func() []*fyne.MenuItem {
		items := make([]*fyne.MenuItem, len(words))
		for i, word := range words {
			items[i] = &fyne.MenuItem{Label: word, Checked: word == p.text, Action: func() {
				p.Set(word, Plain)
				changed(word)
			}}
		}
		return items
	}
	return p
}

// Set changes the text and its tone.
func (p *Picker) Set(text string, tone Tone) {
	if text != p.text || tone != p.tone {
		p.text, p.tone = text, tone
		p.Refresh()
	}
}

// Text returns what the picker shows.
func (p *Picker) Text() string { return p.text }

// FullWidth returns the width at which the whole text shows.
func (p *Picker) FullWidth() float32 { return p.textLeft() + paint.Body.Width(p.text) + arrowRoom + 1 }

func (p *Picker) textLeft() float32 {
	if p.colour.A > 0 {
		return pickerMargin + markRoom
	}
	return pickerMargin
}

// SetMark puts a seat's mark before the text. A transparent colour removes it.
func (p *Picker) SetMark(seat int, colour color.NRGBA) {
	if seat != p.seat || colour != p.colour {
		p.seat, p.colour = seat, colour
		p.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (p *Picker) Tapped(*fyne.PointEvent) {
	DropFocus(p)
	p.open()
}

// TypedKey implements fyne.Focusable.
func (p *Picker) TypedKey(key *fyne.KeyEvent) {
	if activates(key) || key.Name == fyne.KeyDown {
		p.open()
	} else {
		PassKey(p, key)
	}
}

func (p *Picker) open() {
	ShowMenu(p, fyne.NewPos(0, p.Size().Height), p.Items()...)
}

// ShowMenu opens a menu at a position within an object.
func ShowMenu(over fyne.CanvasObject, at fyne.Position, items ...*fyne.MenuItem) {
	if c := canvasOf(over); c != nil && len(items) > 0 {
		widget.ShowPopUpMenuAtRelativePosition(fyne.NewMenu("", items...), c, at, over)
	}
}

// CreateRenderer implements fyne.Widget.
func (p *Picker) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(p, func() fyne.Size { return fyne.NewSize(p.MinWidth, controlHeight) }, p.draw)
}

func (p *Picker) draw(c *paint.Canvas) {
	fill := c.Raised
	if p.hovered {
		fill = paint.Mix(fill, c.Ink, 0.08)
	}
	c.RoundRect(c.Bounds(), 5, fill)
	at := fyne.NewPos(p.textLeft(), c.Size.Height/2)
	if p.colour.A > 0 {
		c.Mark(p.seat, fyne.NewPos(pickerMargin+6, at.Y), 6, p.colour)
	}
	c.Text(at, paint.Body.Fit(p.text, c.Size.Width-at.X-arrowRoom), paint.Body, paint.Left, p.tone.Color(c.Palette))
	tip := fyne.NewPos(c.Size.Width-13, at.Y+2.5)
	c.Polygon(c.Muted, tip, tip.AddXY(-4, -4.5), tip.AddXY(4, -4.5))
	p.drawFocus(c)
}
