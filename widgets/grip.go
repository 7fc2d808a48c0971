package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets/paint"
)

// GripSize is the thickness of a Grip.
const GripSize = 9

// Grip is the handle between two panes. It lies along its longer side.
type Grip struct {
	widget.BaseWidget
	// OnDragged gets how far the pointer is from the grip's middle.
	OnDragged func(by float32)
}

// NewGrip returns a grip.
func NewGrip(dragged func(by float32)) *Grip {
	g := &Grip{OnDragged: dragged}
	g.ExtendBaseWidget(g)
	return g
}

func (g *Grip) upright() bool { return g.Size().Height > g.Size().Width }

// Dragged implements fyne.Draggable.
func (g *Grip) Dragged(event *fyne.DragEvent) {
	if g.upright() {
		g.OnDragged(event.Position.X - GripSize/2)
	} else {
		g.OnDragged(event.Position.Y - GripSize/2)
	}
}

// DragEnd implements fyne.Draggable.
func (g *Grip) DragEnd() {}

// Cursor implements desktop.Cursorable.
func (g *Grip) Cursor() desktop.Cursor {
	if g.upright() {
		return desktop.HResizeCursor
	}
	return desktop.VResizeCursor
}

// CreateRenderer implements fyne.Widget.
func (g *Grip) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(g, paint.Fixed(GripSize, GripSize), func(c *paint.Canvas) {
		middle, half := c.Bounds().Center(), fyne.NewPos(15, 0)
		if g.upright() {
			half = fyne.NewPos(0, 15)
		}
		c.Line(middle.Subtract(half), middle.Add(half), 3, c.Border)
	})
}

// Split puts one object above another, with a grip between them. The lower one may be hidden.
type Split struct {
	Object *fyne.Container
	// Share is the upper object's part of the height.
	Share float32
}

// NewSplit returns an even split.
func NewSplit(upper, lower fyne.CanvasObject) *Split {
	s := &Split{Share: 0.5}
	s.Object = container.New(s, upper, NewGrip(func(by float32) {
		s.Share = (upper.Size().Height + by) / s.Object.Size().Height
		s.Layout(s.Object.Objects, s.Object.Size())
	}), lower)
	return s
}

// Layout implements fyne.Layout.
func (s *Split) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	upper, grip, lower := objects[0], objects[1], objects[2]
	height := size.Height
	if lower.Visible() {
		height = float32(int(max(min(s.Share*size.Height, size.Height-GripSize-lower.MinSize().Height), upper.MinSize().Height)))
	}
	upper.Resize(fyne.NewSize(size.Width, height))
	grip.Move(fyne.NewPos(0, height))
	grip.Resize(fyne.NewSize(size.Width, min(GripSize, size.Height-height)))
	lower.Move(fyne.NewPos(0, height+GripSize))
	lower.Resize(fyne.NewSize(size.Width, max(0, size.Height-height-GripSize)))
}

// MinSize implements fyne.Layout.
func (s *Split) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }
