package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets/paint"
)

// Tips is the layer on which buttons explain themselves. It lies over the window's content.
type Tips struct {
	Layer *fyne.Container
	tip   *tip
}

// NewTips returns an empty layer.
func NewTips() *Tips {
	t := &Tips{tip: &tip{}}
	t.tip.ExtendBaseWidget(t.tip)
	t.tip.Hide()
	t.Layer = container.NewWithoutLayout(t.tip)
	return t
}

func (t *Tips) show(text string, near fyne.CanvasObject) {
	driver := fyne.CurrentApp().Driver()
	at := driver.AbsolutePositionForObject(near).Subtract(driver.AbsolutePositionForObject(t.Layer))
	size, room := fyne.NewSize(paint.Small.Width(text)+16, 24), t.Layer.Size()
	at.X = max(2, min(at.X+(near.Size().Width-size.Width)/2, room.Width-size.Width-2))
	if at.Y > room.Height/2 {
		at.Y -= size.Height + 3
	} else {
		at.Y += near.Size().Height + 3
	}
	t.tip.text = text
	t.tip.Resize(size)
	t.tip.Move(at)
	t.tip.Show()
	t.tip.Refresh()
	t.Layer.Refresh()
}

type tip struct {
	widget.BaseWidget
	text string
}

func (t *tip) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(t, paint.Fixed(0, 0), func(c *paint.Canvas) {
		c.RoundRect(c.Bounds(), 5, c.Ink)
		c.Text(c.Bounds().Center(), t.text, paint.Small, paint.Center, c.Window)
	})
}

// Icon makes an icon in the theme's colour from an SVG path, filled, on a square of 24 units.
func Icon(name, path string) fyne.Resource {
	svg := `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24"><path fill="#000000" d="` + path + `"/></svg>`
	return theme.NewThemedResource(fyne.NewStaticResource(name+".svg", []byte(svg)))
}

// Tool is an icon button with a tooltip.
type Tool struct {
	widget.Button
	Tip  string
	tips *Tips
}

// Tool returns a button whose tooltip shows on this layer.
func (t *Tips) Tool(icon fyne.Resource, tip string, tapped func()) *Tool {
	b := &Tool{Tip: tip, tips: t}
	b.Icon, b.OnTapped, b.Importance = icon, tapped, widget.LowImportance
	b.ExtendBaseWidget(b)
	return b
}

// Tapped implements fyne.Tappable.
func (b *Tool) Tapped(event *fyne.PointEvent) {
	DropFocus(b)
	b.tips.tip.Hide()
	b.Button.Tapped(event)
}

// MouseIn implements desktop.Hoverable.
func (b *Tool) MouseIn(event *desktop.MouseEvent) {
	b.Button.MouseIn(event)
	b.tips.show(b.Tip, b)
}

// MouseOut implements desktop.Hoverable.
func (b *Tool) MouseOut() {
	b.Button.MouseOut()
	b.tips.tip.Hide()
}

// FocusGained implements fyne.Focusable.
func (b *Tool) FocusGained() {
	b.Button.FocusGained()
	revealFocus()
	b.tips.show(b.Tip, b)
}

// FocusLost implements fyne.Focusable.
func (b *Tool) FocusLost() {
	b.Button.FocusLost()
	b.tips.tip.Hide()
}

// TypedKey implements fyne.Focusable.
func (b *Tool) TypedKey(key *fyne.KeyEvent) {
	if activates(key) {
		b.Button.Tapped(nil)
	} else {
		PassKey(b, key)
	}
}

// TypedRune implements fyne.Focusable.
func (b *Tool) TypedRune(character rune) { passRune(b, character) }
