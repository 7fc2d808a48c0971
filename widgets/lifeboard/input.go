package lifeboard

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/engines/life"
	"botarcade/widgets"
)

type gesture uint8

const (
	noGesture gesture = iota
	panning
	draggingMinimap
	drawing
	erasing
)

// pointer is the state of the mouse, and of the keys that stand in for it.
type pointer struct {
	at               fyne.Position
	hovered, focused bool
	button           desktop.MouseButton // held since the latest press, or 0
	gesture          gesture
	scrolled         float32
}

// aim returns where the tool points: at the mouse, or for the keyboard at the middle.
func (b *Board) aim() (at fyne.Position, aiming bool) {
	if b.hovered {
		return b.at, true
	}
	return fyne.NewPos(b.Size().Width/2, b.Size().Height/2), b.focused
}

// Tapped implements fyne.Tappable.
func (b *Board) Tapped(event *fyne.PointEvent) {
	widgets.DropFocus(b)
	if b.onMinimap(event.Position) {
		b.lookFromMinimap(event.Position)
	} else if b.button != desktop.MouseButtonTertiary {
		b.use(b.projection().CellAt(event.Position))
	}
}

func (b *Board) use(cell image.Point) {
	switch {
	case b.tool == Draw:
		b.ink(cell, !b.sketch[wrapped(cell)])
		b.sketched()
	case b.tool == Stamp && b.OnStamp != nil:
		b.OnStamp(b.stampAt(cell))
	}
}

func (b *Board) ink(cell image.Point, on bool) {
	if on {
		b.sketch[wrapped(cell)] = true
	} else {
		delete(b.sketch, wrapped(cell))
	}
}

// Dragged implements fyne.Draggable.
func (b *Board) Dragged(event *fyne.DragEvent) {
	from := event.Position.Subtract(event.Dragged)
	if b.gesture == noGesture {
		b.gesture = b.gestureFrom(from)
	}
	b.at = event.Position
	switch b.gesture {
	case panning:
		b.camera.Pan(event.Dragged, b.projection())
		b.Refresh()
	case draggingMinimap:
		b.lookFromMinimap(event.Position)
	default:
		b.stroke(b.projection().CellAt(from), b.projection().CellAt(event.Position))
	}
}

func (b *Board) gestureFrom(start fyne.Position) gesture {
	switch {
	case b.onMinimap(start):
		return draggingMinimap
	case b.tool != Draw || b.button == desktop.MouseButtonTertiary:
		return panning
	case b.sketch[wrapped(b.projection().CellAt(start))]:
		return erasing
	}
	return drawing
}

// stroke leaves no gaps, however fast the mouse moves.
func (b *Board) stroke(from, to image.Point) {
	way := to.Sub(from)
	length := max(way.X, -way.X, way.Y, -way.Y, 1)
	for i := range length + 1 {
		b.ink(from.Add(way.Mul(i).Div(length)), b.gesture == drawing)
	}
	b.sketched()
}

// DragEnd implements fyne.Draggable.
func (b *Board) DragEnd() {
	b.gesture, b.button = noGesture, 0
	b.Refresh()
}

func (b *Board) lookFromMinimap(at fyne.Position) {
	box := b.minimapBox()
	b.lookAt(float64((at.X-box.X)/box.W)*life.Size, float64((at.Y-box.Y)/box.H)*life.Size)
	b.Refresh()
}

// Scrolled implements fyne.Scrollable.
func (b *Board) Scrolled(event *fyne.ScrollEvent) {
	// A wheel's notch is one level; a touchpad's many small moves add up to one.
	const notch = 10
	b.scrolled += event.Scrolled.DY
	if b.scrolled >= notch || b.scrolled <= -notch {
		b.stepZoom(b.scrolled > 0, event.Position)
		b.scrolled = 0
		b.Refresh()
	}
}

// MouseDown implements desktop.Mouseable.
func (b *Board) MouseDown(event *desktop.MouseEvent) { b.button, b.at = event.Button, event.Position }

// MouseUp implements desktop.Mouseable.
func (b *Board) MouseUp(*desktop.MouseEvent) {
	if b.button == desktop.MouseButtonSecondary {
		b.button = 0
	}
}

// MouseIn implements desktop.Hoverable.
func (b *Board) MouseIn(event *desktop.MouseEvent) { b.MouseMoved(event) }

// MouseMoved implements desktop.Hoverable.
func (b *Board) MouseMoved(event *desktop.MouseEvent) {
	// Fyne reports no drags of the second button.
	if b.button == desktop.MouseButtonSecondary {
		b.camera.Pan(fyne.NewDelta(event.Position.X-b.at.X, event.Position.Y-b.at.Y), b.projection())
	}
	b.at, b.hovered = event.Position, true
	b.Refresh()
}

// MouseOut implements desktop.Hoverable.
func (b *Board) MouseOut() {
	b.hovered = false
	b.MouseUp(nil)
	b.Refresh()
}

// FocusGained implements fyne.Focusable.
func (b *Board) FocusGained() {
	b.focused, b.hovered = true, false
	b.Refresh()
}

// FocusLost implements fyne.Focusable.
func (b *Board) FocusLost() {
	b.focused = false
	b.Refresh()
}

// TypedRune implements fyne.Focusable.
func (b *Board) TypedRune(rune) {}

const stride = 16

var keyMoves = map[fyne.KeyName]image.Point{
	fyne.KeyLeft: {X: -1}, fyne.KeyRight: {X: 1}, fyne.KeyUp: {Y: -1}, fyne.KeyDown: {Y: 1},
	fyne.KeyHome: {X: -stride}, fyne.KeyEnd: {X: stride}, fyne.KeyPageUp: {Y: -stride}, fyne.KeyPageDown: {Y: stride},
}

// TypedKey moves the world under the middle of the view, and uses the tool there.
func (b *Board) TypedKey(key *fyne.KeyEvent) {
	if by, moves := keyMoves[key.Name]; moves {
		b.hovered = false
		to := image.Pt(int(b.camera.Center.X), int(b.camera.Center.Y)).Add(by)
		b.lookAt(float64(to.X)+0.5, float64(to.Y)+0.5)
		b.Refresh()
	} else if key.Name == fyne.KeySpace && b.tool != Move {
		at, _ := b.aim()
		b.use(b.projection().CellAt(at))
	} else {
		widgets.PassKey(b, key)
	}
}
