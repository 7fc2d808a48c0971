package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/widgets/paint"
)

// Mark is a tick on a timeline.
type Mark struct {
	Step int
	Tone Tone
	// Text shows while the pointer is on the mark.
	Text string
}

// Timeline is a track of whole steps with a thumb to drag. It also serves as a slider.
type Timeline struct {
	control
	OnSeek func(step int)
	// OnHover gets the text of the mark under the pointer, or "".
	OnHover func(text string)

	step, last int
	marks      []Mark
	dragging   bool
	hoverText  string
}

const (
	thumbRadius = 7
	markReach   = 4
)

// NewTimeline returns an empty timeline.
func NewTimeline(seek func(step int)) *Timeline {
	t := &Timeline{OnSeek: seek}
	t.ExtendBaseWidget(t)
	return t
}

// Set moves the thumb on a track that ends at last.
func (t *Timeline) Set(step, last int) {
	if t.dragging {
		step = min(t.step, last) // the thumb follows the hand, not the lagging game
	}
	if step != t.step || last != t.last {
		t.step, t.last = step, last
		t.Refresh()
	}
}

// SetMarks replaces the marks.
func (t *Timeline) SetMarks(marks []Mark) {
	t.marks = marks
	t.Refresh()
}

func (t *Timeline) x(step int) float32 {
	return thumbRadius + (t.Size().Width-2*thumbRadius)*float32(step)/float32(max(t.last, 1))
}

func (t *Timeline) stepAt(x float32) int {
	share := float64((x - thumbRadius) / max(t.Size().Width-2*thumbRadius, 1))
	return min(max(int(share*float64(t.last)+0.5), 0), t.last)
}

func (t *Timeline) markAt(x float32) (nearest Mark, found bool) {
	distance := float32(markReach)
	for _, mark := range t.marks {
		if d := max(t.x(mark.Step)-x, x-t.x(mark.Step)); d < distance && mark.Step <= t.last {
			nearest, found, distance = mark, true, d
		}
	}
	return nearest, found
}

func (t *Timeline) seek(step int) {
	t.step = min(max(step, 0), t.last)
	t.Refresh()
	t.OnSeek(t.step)
}

// Tapped implements fyne.Tappable. A click near a mark goes exactly there.
func (t *Timeline) Tapped(event *fyne.PointEvent) {
	DropFocus(t)
	if mark, found := t.markAt(event.Position.X); found {
		t.seek(mark.Step)
	} else {
		t.seek(t.stepAt(event.Position.X))
	}
}

// Dragged implements fyne.Draggable.
func (t *Timeline) Dragged(event *fyne.DragEvent) {
	if step := t.stepAt(event.Position.X); step != t.step || !t.dragging {
		t.dragging = true
		t.seek(step)
	}
}

// MouseMoved implements desktop.Hoverable.
func (t *Timeline) MouseMoved(event *desktop.MouseEvent) {
	t.control.MouseMoved(event)
	mark, _ := t.markAt(event.Position.X)
	t.hover(mark.Text)
}

// MouseOut implements desktop.Hoverable.
func (t *Timeline) MouseOut() {
	t.control.MouseOut()
	t.hover("")
}

func (t *Timeline) hover(text string) {
	if text != t.hoverText && t.OnHover != nil {
		t.hoverText = text
		t.OnHover(text)
	}
}

// DragEnd implements fyne.Draggable.
func (t *Timeline) DragEnd() { t.dragging = false }

// TypedKey implements fyne.Focusable.
func (t *Timeline) TypedKey(key *fyne.KeyEvent) {
	stride := max(1, t.last/50)
	switch key.Name {
	case fyne.KeyLeft:
		t.seek(t.step - stride)
	case fyne.KeyRight:
		t.seek(t.step + stride)
	default:
		PassKey(t, key)
	}
}

// CreateRenderer implements fyne.Widget.
func (t *Timeline) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(t, paint.Fixed(90, 24), t.draw)
}

func (t *Timeline) draw(c *paint.Canvas) {
	middle := c.Size.Height / 2
	thumb := fyne.NewPos(t.x(t.step), middle)
	c.Line(fyne.NewPos(thumbRadius, middle), fyne.NewPos(c.Size.Width-thumbRadius, middle), 4, c.Border)
	c.Line(fyne.NewPos(thumbRadius, middle), thumb, 4, c.Accent)
	for _, mark := range t.marks {
		// Tones differ in height as well as in colour.
		box := paint.Box{X: t.x(mark.Step) - 1, Y: middle - 10, W: 2, H: 20}
		switch mark.Tone {
		case Good:
			box.H = 7
		case Warning:
			box.Y, box.H = middle+3, 7
		}
		if mark.Step <= t.last {
			c.Rect(box, mark.Tone.Color(c.Palette))
		}
	}
	c.Disc(thumb, thumbRadius, c.Accent)
	if t.hovered || t.dragging {
		c.Disc(thumb, thumbRadius-4, c.Window)
	}
	t.drawFocus(c)
}
