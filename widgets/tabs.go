package widgets

import (
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/widgets/paint"
)

// Tabs is a row of titles of which one is selected. Unlike Fyne's AppTabs it
// holds no content, so hidden pages cost nothing and cannot widen the window.
type Tabs struct {
	control
	OnSelected func(index int)

	titles   []string
	selected int
	font     paint.Font
}

// NewTabs returns tabs with the first selected.
func NewTabs(size float32, titles ...string) *Tabs {
	t := &Tabs{titles: titles, font: paint.Font{Size: size, Bold: true}}
	t.ExtendBaseWidget(t)
	return t
}

// Selected returns the index of the selected title.
func (t *Tabs) Selected() int { return t.selected }

// Select selects a title, as a click would.
func (t *Tabs) Select(index int) {
	if index == t.selected || index < 0 || index >= len(t.titles) {
		return
	}
	t.selected = index
	t.Refresh()
	if t.OnSelected != nil {
		t.OnSelected(index)
	}
}

// SetTitles renames the tabs.
func (t *Tabs) SetTitles(titles ...string) {
	if !slices.Equal(titles, t.titles) {
		t.titles = titles
		t.Refresh()
	}
}

// Box returns where a title is.
func (t *Tabs) Box(index int) paint.Box {
	box := paint.Box{H: t.Size().Height}
	for _, title := range t.titles[:index+1] {
		box.X, box.W = box.X+box.W, t.font.Width(title)+1.8*t.font.Size
	}
	return box
}

// Tapped implements fyne.Tappable.
func (t *Tabs) Tapped(event *fyne.PointEvent) {
	DropFocus(t)
	for i := range t.titles {
		if t.Box(i).Has(event.Position) {
			t.Select(i)
		}
	}
}

// TypedKey implements fyne.Focusable.
func (t *Tabs) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyLeft:
		t.Select(t.selected - 1)
	case fyne.KeyRight:
		t.Select(t.selected + 1)
	default:
		PassKey(t, key)
	}
}

// CreateRenderer implements fyne.Widget.
func (t *Tabs) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(t, paint.Fixed(60, t.font.Size*2+5), t.draw)
}

func (t *Tabs) draw(c *paint.Canvas) {
	c.Rect(paint.Box{Y: c.Size.Height - 1, W: c.Size.Width, H: 1}, c.Border)
	for i, title := range t.titles {
		box, ink := t.Box(i), c.Muted
		if i == t.selected || t.hovered && box.Has(t.pointer) {
			ink = c.Ink
		}
		if i == t.selected {
			c.RoundRect(paint.Box{X: box.X + 6, Y: box.H - 3, W: box.W - 12, H: 3}, 1.5, c.Accent)
			if t.focused {
				c.Outline(box.Inset(1), 5, 1.5, c.Accent)
			}
		}
		c.Text(box.Center().SubtractXY(0, 1), title, t.font, paint.Center, ink)
	}
}
