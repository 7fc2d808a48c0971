// Package lifeboard draws a Life world, its scoreboard and the pattern library.
package lifeboard

import (
	"image"
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"botarcade/engines/life"
	"botarcade/engines/life/pattern"
	"botarcade/widgets/internal/camera"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

var (
	_ fyne.Tappable     = (*Board)(nil)
	_ fyne.Draggable    = (*Board)(nil)
	_ fyne.Scrollable   = (*Board)(nil)
	_ fyne.Focusable    = (*Board)(nil)
	_ desktop.Hoverable = (*Board)(nil)
	_ desktop.Mouseable = (*Board)(nil)
)

// Tool is what the main button does on the board.
type Tool uint8

// The tools.
const (
	Move  Tool = iota
	Draw       // adds cells to the sketch, or takes them out
	Stamp      // places a pattern
)

// Board is a view of a world that zooms, pans and wraps.
type Board struct {
	widget.BaseWidget
	// OnStamp reports the cells of a stamp that was set down.
	OnStamp func(cells []image.Point)
	// OnSketch reports that the sketch has changed.
	OnSketch func()

	world  *life.World
	marks  []marks.Layer
	player int
	tool   Tool
	stamp  *pattern.Pattern
	// sketch is drawn but not yet placed, since a cell that is placed alone dies at once.
	sketch map[image.Point]bool

	camera  camera.Camera
	painter painter
	pointer
}

// New returns a board that fits an empty world.
func New() *Board {
	b := &Board{world: new(life.World), player: 1, sketch: map[image.Point]bool{}}
	b.camera = wholeWorld
	b.ExtendBaseWidget(b)
	return b
}

// SetWorld shows a world that nobody changes.
func (b *Board) SetWorld(world *life.World) {
	if world != b.world {
		b.world = world
		b.Refresh()
	}
}

// SetPlayer sets whose colour and coins the sketch and the stamp are shown with.
func (b *Board) SetPlayer(player int) {
	if player != b.player {
		b.player = player
		b.Refresh()
	}
}

// SetTool chooses a tool, and the pattern that Stamp places.
func (b *Board) SetTool(tool Tool, stamp *pattern.Pattern) {
	b.tool, b.stamp = tool, stamp
	b.Refresh()
}

// Sketch returns the cells that are drawn, in row order.
func (b *Board) Sketch() []image.Point {
	return slices.SortedFunc(maps.Keys(b.sketch), func(p, q image.Point) int { return (p.Y-q.Y)*life.Size + p.X - q.X })
}

// Erase takes cells out of the sketch.
func (b *Board) Erase(cells []image.Point) {
	for _, cell := range cells {
		delete(b.sketch, wrapped(cell))
	}
	b.sketched()
}

func (b *Board) sketched() {
	b.Refresh()
	if b.OnSketch != nil {
		b.OnSketch()
	}
}

// Fit shows the whole world.
func (b *Board) Fit() {
	b.camera = wholeWorld
	b.Refresh()
}

// ZoomIn goes a level in, about the pointer if that is on the board.
func (b *Board) ZoomIn() { b.zoom(true) }

// ZoomOut is the reverse of ZoomIn.
func (b *Board) ZoomOut() { b.zoom(false) }

func (b *Board) zoom(in bool) {
	about, _ := b.aim()
	b.stepZoom(in, about)
	b.Refresh()
}

// ZoomToDraw zooms in until single cells can be hit.
func (b *Board) ZoomToDraw() {
	const wideEnough = 8
	for b.projection().Cell < wideEnough {
		b.ZoomIn()
	}
}

// CreateRenderer implements fyne.Widget.
func (b *Board) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(b, paint.Fixed(240, 200), b.draw)
}

func (b *Board) stampAt(cell image.Point) []image.Point { return b.stamp.At(cell.Sub(b.stamp.Centre)) }
