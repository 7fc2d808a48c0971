package frame

import (
	"path/filepath"

	"botarcade/app/session"
	"botarcade/engines/match"
)

// showReference opens the manual at the API for the bot that the person is most likely writing.
func (w *Window) showReference() {
	w.manual.ShowReference(w.current.Game.ID, w.current.referenceFile())
}

// referenceFile names that bot: a seated file of the person's before a bundled
// bot, and the one that Inspect shows before the others.
func (t *Tab) referenceFile() string {
	var seats []int
	if inspected := t.inspector.Slot(); inspected < t.Game.Seats() {
		seats = append(seats, inspected)
	}
	for seat := range t.Game.Seats() {
		seats = append(seats, seat)
	}
	for _, seat := range seats {
		if ref := t.Ref(seat); match.IsCommand(ref) {
			return "" // a program, whatever its last word ends in
		} else if session.IsFile(ref) {
			return filepath.Base(ref)
		}
	}
	if frame := t.Shown(); frame != nil {
		for _, seat := range seats {
			if part := frame.Parts[seat]; part != nil && len(part.Source().Data) > 0 {
				return part.Source().Name
			}
		}
	}
	return t.Game.Slots[0].Extensions[0]
}
