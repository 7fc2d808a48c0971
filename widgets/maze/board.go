// Package maze draws Lambda-Man. It moves the figures smoothly between the steps
// of the game, and lets a person zoom, pan and follow on a large map.
package maze

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/engines/lambdaman"
	"botarcade/widgets"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

var (
	_ fyne.Tappable     = (*Board)(nil)
	_ fyne.Draggable    = (*Board)(nil)
	_ fyne.Scrollable   = (*Board)(nil)
	_ desktop.Hoverable = (*Board)(nil)
)

// Players has Lambda-Man's colour and then each ghost program's. Ghosts also wear their seat's mark.
var Players = paint.Players{paint.RGB(0xf2b90f), paint.RGB(0xe8503a), paint.RGB(0xe287c8), paint.RGB(0x3fbde8), paint.RGB(0x1fae7f)}

// Board is the maze with its score line.
type Board struct {
	widget.BaseWidget
	// OnPick, if not nil, gets a figure that was tapped: 0 for Lambda-Man, and then the ghosts.
	OnPick func(actor int)

	view   lambdaman.View
	hint   string
	marks  []marks.Layer
	scene  scene
	camera followCamera
	tiles  tileSet
	// scale is the device pixels in a unit, as of the latest drawing.
	scale     float32
	animation *fyne.Animation

	pointer  fyne.Position
	hovering bool
	// dragStart is where the present drag began, or nil.
	dragStart *fyne.Position
}

// New returns a board with no game yet.
func New() *Board {
	b := &Board{scale: 1}
	b.ExtendBaseWidget(b)
	return b
}

// Set shows a moment of a game. If it is a step later than the one shown, the
// figures glide there at the rate of one step in pace.
func (b *Board) Set(view lambdaman.View, pace time.Duration) {
	before := b.view
	b.view = view
	if view.Start == before.Start && view.Tick == before.Tick && view.Man == before.Man && slices.Equal(view.Ghosts, before.Ghosts) {
		b.Refresh() // a key or a pause does not disturb the figures
		return
	}
	b.camera.setMap(view.Grid.Size())
	b.stop()
	b.scene.show(before, view, pace)
	if duration := b.scene.duration(); duration > 0 {
		b.animation = &fyne.Animation{Duration: duration, Curve: fyne.AnimationLinear, Tick: func(done float32) {
			b.scene.setElapsed(time.Duration(float64(done) * float64(duration)))
			b.Refresh()
		}}
		b.animation.Start()
	}
	b.Refresh()
}

// Settle ends any animation, and puts the figures on their squares.
func (b *Board) Settle() {
	b.stop()
	b.scene.setElapsed(b.scene.duration())
	b.Refresh()
}

func (b *Board) stop() {
	if b.animation != nil {
		b.animation.Stop()
	}
}

// SetHint shows a line under the maze, such as the keys that steer.
func (b *Board) SetHint(hint string) {
	if hint != b.hint {
		b.hint = hint
		b.Refresh()
	}
}

// ZoomIn enlarges the maze about the middle of the view.
func (b *Board) ZoomIn() { b.zoom(widgets.ZoomStep, b.viewport().Center()) }

// ZoomOut is the reverse of ZoomIn.
func (b *Board) ZoomOut() { b.zoom(1/widgets.ZoomStep, b.viewport().Center()) }

// Fit shows the whole maze.
func (b *Board) Fit() {
	b.camera.fit()
	b.Refresh()
}

// ToggleFollow starts or stops keeping Lambda-Man in the middle.
func (b *Board) ToggleFollow() {
	if b.view.Start != nil {
		b.camera.toggleFollow(b.projection())
		b.Refresh()
	}
}

// SquareCenter returns where the middle of a square is shown, which may be outside the board.
func (b *Board) SquareCenter(square lambdaman.Point) fyne.Position {
	return b.projection().position(spotOf(square))
}

func (b *Board) zoom(factor float32, about fyne.Position) {
	if b.view.Start != nil {
		b.camera.zoomBy(factor, about, b.projection())
		b.Refresh()
	}
}

func (b *Board) viewport() paint.Box {
	size := b.Size()
	return paint.Box{X: margin, Y: headerHeight, W: max(1, size.Width-2*margin), H: max(1, size.Height-headerHeight-footerHeight)}
}

func (b *Board) projection() projection {
	return b.camera.project(b.viewport(), b.scale, b.scene.man.spot())
}

// Tapped implements fyne.Tappable.
func (b *Board) Tapped(event *fyne.PointEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(b); c != nil {
		c.Unfocus() // so that the steering keys arrive
	}
	if b.view.Start == nil || b.lookFromMinimap(event.Position, event.Position) {
		return
	}
	for _, button := range b.buttons() {
		if button.box.Has(event.Position) {
			button.press()
			return
		}
	}
	if actor, ok := b.figureNear(event.Position); ok && b.OnPick != nil {
		b.OnPick(actor)
	}
}

// figureNear goes by where figures are drawn, and forgives a miss of a tiny one.
func (b *Board) figureNear(at fyne.Position) (actor int, ok bool) {
	p := b.projection()
	reach := max(p.Cell*figureRadius, 6)
	nearest := reach * reach
	for i, figure := range slices.Concat([]motion{b.scene.man}, b.scene.ghosts) {
		if off := p.position(figure.spot()).Subtract(at); off.X*off.X+off.Y*off.Y < nearest {
			actor, ok, nearest = i, true, off.X*off.X+off.Y*off.Y
		}
	}
	return actor, ok && p.Viewport.Has(at)
}

// lookFromMinimap moves the camera if a gesture began on the minimap.
func (b *Board) lookFromMinimap(began, now fyne.Position) bool {
	p := b.projection()
	small, shown := p.minimap()
	if !shown || !small.Viewport.Has(began) {
		return false
	}
	b.camera.lookAt(small.PointAt(now), p)
	b.Refresh()
	return true
}

// Dragged implements fyne.Draggable.
func (b *Board) Dragged(event *fyne.DragEvent) {
	if b.dragStart == nil {
		b.dragStart = new(event.Position.Subtract(event.Dragged))
	}
	if b.view.Start == nil || b.lookFromMinimap(*b.dragStart, event.Position) {
		return
	}
	if p := b.projection(); !p.showsAll() {
		b.camera.pan(event.Dragged, p)
		b.Refresh()
	}
}

// DragEnd implements fyne.Draggable.
func (b *Board) DragEnd() { b.dragStart = nil }

// Scrolled implements fyne.Scrollable.
func (b *Board) Scrolled(event *fyne.ScrollEvent) {
	b.zoom(widgets.WheelZoom(event), event.Position)
}

// MouseIn implements desktop.Hoverable.
func (b *Board) MouseIn(event *desktop.MouseEvent) { b.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (b *Board) MouseMoved(event *desktop.MouseEvent) {
	b.pointer, b.hovering = event.Position, true
	b.Refresh()
}

// MouseOut implements desktop.Hoverable.
func (b *Board) MouseOut() {
	b.hovering = false
	b.Refresh()
}

// CreateRenderer implements fyne.Widget.
func (b *Board) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(b, paint.Fixed(320, 240), b.draw)
}
