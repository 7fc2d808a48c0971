// Package tactixboard draws a TacTix board of any size, and reports the moves
// and the brush strokes that a person makes on it.
package tactixboard

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/engines/tactix"
	"botarcade/widgets/internal/camera"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

var (
	_ fyne.Tappable     = (*Board)(nil)
	_ fyne.Draggable    = (*Board)(nil)
	_ fyne.Scrollable   = (*Board)(nil)
	_ desktop.Hoverable = (*Board)(nil)
	_ desktop.Mouseable = (*Board)(nil)
)

// Mode is what a gesture on the board does.
type Mode uint8

// The modes.
const (
	Watching Mode = iota
	Playing
	Editing
)

// Scene is a position with what surrounds it.
type Scene struct {
	Board *tactix.Board
	// Opening, if not nil, shows where tokens once lay.
	Opening *tactix.Board
	// Last is nil, or the move that the other seat than Mover has just made.
	Last  *tactix.Move
	Mover int
	Mode  Mode
}

// Board is the TacTix board.
type Board struct {
	widget.BaseWidget
	// OnTake gets a legal move, while the mode is Playing.
	OnTake func(tactix.Move)
	// OnPaint gets cells to fill or to clear, while the mode is Editing. first marks the start of a stroke.
	OnPaint func(cells []image.Point, token, first bool)

	scene     Scene
	picture   *Picture
	hints     []tactix.Move
	marks     []marks.Layer
	spotlight image.Rectangle
	camera    camera.Camera

	// cursor follows the pointer and the arrow keys.
	cursor    image.Point
	hasCursor bool
	// anchor is where the run that is being chosen starts.
	anchor   image.Point
	choosing bool
	drag     dragKind
	// panning is set while the right or the middle button is down.
	panning bool
	pointer fyne.Position
}

// New returns a board with no position yet.
func New() *Board {
	b := &Board{}
	b.ExtendBaseWidget(b)
	return b
}

// Set shows a scene.
func (b *Board) Set(scene Scene) {
	old := b.scene
	b.scene = scene
	if scene.Board == old.Board && scene.Mode == old.Mode {
		return
	}
	if old.Board == nil || extent(old.Board) != extent(scene.Board) {
		b.camera, b.hasCursor, b.picture = camera.Camera{}, false, nil
	}
	if scene.Mode != Editing || old.Mode != Editing {
		b.abandon()
	}
	b.hints, b.spotlight = nil, image.Rectangle{}
	b.Refresh()
}

// Scene returns what is shown.
func (b *Board) Scene() Scene { return b.scene }

// SetAnalysis tints and labels the components, and marks moves. The picture may
// be nil. Call it again when more of the picture's analysis is known.
func (b *Board) SetAnalysis(picture *Picture, hints []tactix.Move) {
	b.picture, b.hints = picture, hints
	b.Refresh()
}

// Hints returns the moves that are marked.
func (b *Board) Hints() []tactix.Move { return b.hints }

// Spotlight frames some cells until the position changes, and brings them into view.
func (b *Board) Spotlight(cells image.Rectangle) {
	if b.scene.Board == nil {
		return
	}
	b.spotlight = cells
	if p := b.projection(); p.Cell < labelCell {
		room := min(b.Size().Width/float32(cells.Dx()+2), b.Size().Height/float32(cells.Dy()+2))
		b.zoom(min(1.5*labelCell, room)/p.Cell, fyne.Position{})
	}
	b.reveal(cells)
	b.Refresh()
}

func extent(b *tactix.Board) image.Rectangle { return image.Rect(0, 0, b.Width(), b.Height()) }

// CreateRenderer implements fyne.Widget.
func (b *Board) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(b, paint.Fixed(240, 200), b.draw)
}
