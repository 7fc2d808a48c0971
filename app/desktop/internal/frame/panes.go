package frame

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/settings"
	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
)

const (
	leftWidth, minLeftWidth   = 240, 214
	rightWidth, minRightWidth = 430, 340
	minMiddleWidth            = 370
	gripWidth                 = widgets.GripSize
)

// panes lays a board out between two panels. They keep their widths as the
// window changes, and all tabs share those widths.
type panes struct {
	object              *fyne.Container
	store               *settings.Store
	left, middle, right fyne.CanvasObject
	leftGrip, rightGrip *widgets.Grip
}

func newPanes(store *settings.Store, left, middle, right fyne.CanvasObject) *panes {
	p := &panes{store: store, left: left, middle: middle, right: right}
	p.leftGrip = widgets.NewGrip(func(dx float32) { p.drag(&store.Left, left, dx) })
	p.rightGrip = widgets.NewGrip(func(dx float32) { p.drag(&store.Right, right, -dx) })
	p.object = container.New(p, left, p.leftGrip, middle, p.rightGrip, right)
	return p
}

func (p *panes) drag(panel *settings.Panel, object fyne.CanvasObject, by float32) {
	panel.Width = max(1, object.Size().Width+by)
	p.store.Changed()
	p.Layout(nil, p.object.Size())
}

func (p *panes) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	left := max(cmp.Or(p.store.Left.Width, leftWidth), minLeftWidth)
	right := max(cmp.Or(p.store.Right.Width, rightWidth), minRightWidth)
	room := size.Width - max(minMiddleWidth, p.middle.MinSize().Width) - 2*gripWidth
	if p.store.Left.Folded {
		left = 0
	}
	if right = max(min(right, room-left), minRightWidth); p.store.Right.Folded {
		right = 0
	}
	left = min(left, max(room-right, minLeftWidth))
	x := float32(0)
	place := func(object fyne.CanvasObject, width float32) {
		if shell.SetShown(object, width > 0); width > 0 {
			object.Move(fyne.NewPos(x, 0))
			object.Resize(fyne.NewSize(width, size.Height))
			x += width
		}
	}
	place(p.left, left)
	place(p.leftGrip, min(left, gripWidth))
	place(p.middle, size.Width-x-right-min(right, gripWidth))
	place(p.rightGrip, min(right, gripWidth))
	place(p.right, right)
}

// MinSize is fixed, so that nothing that a tab shows can grow the window.
func (p *panes) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(minLeftWidth+minMiddleWidth+minRightWidth+2*gripWidth, 400)
}
