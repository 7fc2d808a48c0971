package frame

import (
	"cmp"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/editor"
	"botarcade/app/desktop/internal/settings"
	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
)

const (
	leftWidth, minLeftWidth   = 240, 214
	rightWidth, minRightWidth = 430, 340
	minMiddleWidth            = 370
	// The panels give up their own widths first, so that the board has this much.
	middleWidth = 450
	gripWidth   = widgets.GripSize

	writingColumns = 90
	maxUnderBoard  = 300
)

// panes lays a board out between two panels. They keep their widths as the
// window changes, and all tabs share those widths.
type panes struct {
	object              *fyne.Container
	store               *settings.Store
	left, middle, right fyne.CanvasObject
	leftGrip, rightGrip *widgets.Grip

	// The writing layout takes what home holds out of the left panel, and shows it in aside.
	home, away *fyne.Container
	aside      *container.Scroll
}

func newPanes(store *settings.Store, left, middle, right fyne.CanvasObject, results *fyne.Container) *panes {
	p := &panes{store: store, left: left, middle: middle, right: right, home: results, away: container.NewVBox()}
	p.aside = shell.VScroll(container.New(layout.NewCustomPaddedLayout(4, 0, 6, 6), p.away))
	p.leftGrip = widgets.NewGrip(func(dx float32) { p.drag(&store.Left.Width, left, dx) })
	p.rightGrip = widgets.NewGrip(func(dx float32) {
		if store.Writing {
			p.drag(&store.WritingWidth, right, -dx)
		} else {
			p.drag(&store.Right.Width, right, -dx)
		}
	})
	p.object = container.New(p, left, p.aside, p.leftGrip, middle, p.rightGrip, right)
	return p
}

func (p *panes) drag(width *float32, object fyne.CanvasObject, by float32) {
	*width = max(1, object.Size().Width+by)
	p.store.Changed()
	p.Layout(nil, p.object.Size())
}

func (p *panes) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	p.moveResults()
	if p.writing() {
		p.layOutForWriting(size)
		return
	}
	shell.SetShown(p.aside, false)
	left := max(cmp.Or(p.store.Left.Width, leftWidth), minLeftWidth)
	right := max(cmp.Or(p.store.Right.Width, rightWidth), minRightWidth)
	room := size.Width - max(middleWidth, p.middle.MinSize().Width) - 2*gripWidth
	if p.store.Left.Folded {
		left = 0
	}
	right = max(min(right, room-left), minRightWidth)
	if p.store.Right.Folded {
		right = 0
	}
	left = min(left, max(room-right, minLeftWidth))
	x := float32(0)
	place := func(object fyne.CanvasObject, width float32) {
		shell.SetShown(object, width > 0)
		if width > 0 {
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

func (p *panes) writing() bool { return p.store.Writing && !p.store.Right.Folded }

func (p *panes) moveResults() {
	from, to := p.away, p.home
	if p.writing() {
		from, to = to, from
	}
	if len(from.Objects) > 0 {
		from.Objects, to.Objects = nil, from.Objects
		p.left.Refresh()
		p.aside.Refresh()
	}
}

// layOutForWriting gives the right panel its full columns, and puts the left panel and the results under the board.
func (p *panes) layOutForWriting(size fyne.Size) {
	right := cmp.Or(p.store.WritingWidth, max(editor.WidthFor(p.store, writingColumns), size.Width/2))
	right = max(min(right, size.Width-minMiddleWidth-gripWidth), minRightWidth)
	rest := float32(int(size.Width - right - gripWidth))
	under := float32(int(min(size.Height*0.3, maxUnderBoard)))
	if p.store.Left.Folded {
		under = 0
	}
	left := float32(0)
	if rest >= 2*minLeftWidth {
		left = float32(int(rest / 2))
	}
	place := func(object fyne.CanvasObject, x, y, width, height float32) {
		shell.SetShown(object, width > 0 && height > 0)
		object.Move(fyne.NewPos(x, y))
		object.Resize(fyne.NewSize(width, height))
	}
	shell.SetShown(p.leftGrip, false)
	place(p.middle, 0, 0, rest, size.Height-under)
	place(p.left, 0, size.Height-under, left, under)
	place(p.aside, left, size.Height-under, rest-left, under)
	place(p.rightGrip, rest, 0, gripWidth, size.Height)
	place(p.right, rest+gripWidth, 0, size.Width-rest-gripWidth, size.Height)
}

// MinSize is fixed, so that nothing that a tab shows can grow the window.
func (p *panes) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(minLeftWidth+minMiddleWidth+minRightWidth+2*gripWidth, 400)
}
