package frame

import (
	"fyne.io/fyne/v2"

	"botarcade/vm/phrase"
	"botarcade/widgets"
)

// The clock's room is enough for "1,000,000", and its padding is what a label keeps free.
const minClockWidth, clockPadding = 76, 10

// controlsRow lays out the play buttons, the clock, the speed dial and the speed.
// In a narrow window the dial shrinks, so that the clock keeps its number.
type controlsRow struct{ transport *transport }

func (row controlsRow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	buttons, dial, speed := objects[0].MinSize().Width, objects[2].MinSize().Width, objects[3].MinSize().Width
	room := size.Width - buttons - speed
	dial = max(0, min(dial, room-minClockWidth))
	x := float32(0)
	for i, width := range []float32{buttons, max(0, room-dial), dial, speed} {
		objects[i].Move(fyne.NewPos(x, 0))
		objects[i].Resize(fyne.NewSize(width, size.Height))
		x += width
	}
	row.transport.showClock()
}

func (controlsRow) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().AddWidthHeight(minClockWidth, 0)
}

// showClock leaves the unit out where there is room only for the number.
func (r *transport) showClock() {
	if r.tab.frame == nil {
		return
	}
	number := phrase.Count(r.tab.frame.State.Time())
	text := r.tab.Game.Unit + " " + number
	if width := r.clock.Size().Width; width > 0 && r.clock.Font.Width(text)+clockPadding > width {
		text = number
	}
	r.clock.Set(text, widgets.Muted)
}
