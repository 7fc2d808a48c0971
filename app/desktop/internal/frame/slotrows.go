package frame

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"botarcade/app/desktop/internal/inspect"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/widgets"
)

func (p *setupPanel) showSlots() {
	t, moved, spareShown, faults := p.tab, false, false, firstFaults(p.tab.frame)
	warnings := inspect.Warnings(t.frame)
	for i, row := range p.rows {
		s, info := t.Seat(i), t.Game.Slots[i]
		name, tone := p.name(i)
		note, noteTone := seatNote(s, t.loop.Outdated(i))
		fault, failed := faults[i]
		warning, warned := firstWarning(warnings, i)
		switch {
		case !session.HasFiles(s.Ref) || s.Diagnostics.Err() != nil || t.loop.Outdated(i):
		case failed:
			note, noteTone = fmt.Sprintf("Fails at %s %s: %s", t.Game.Unit, phrase.Count(fault.Time), fault.Text), widgets.Bad
		case warned:
			note, noteTone = "Warning: "+warning.Text, widgets.Warning
		}
		if t.Replaying() {
			note = ""
		}
		row.note.Active = noteTone == widgets.Bad || noteTone == widgets.Warning
		moved = row.setNote(note, noteTone) || moved
		// Of the empty seats, one is enough to offer.
		spare := info.Seat && name == ""
		switch {
		case spare:
			name = "Add " + strings.ToLower(info.Label) + "…"
		case name == "":
			name = "None"
		}
		row.picker.Set(name, tone)
		moved = shell.SetShown(row.object, !spare || !spareShown) || moved
		moved = shell.SetShown(row.note, note != "") || moved
		moved = shell.SetShown(row.edit, session.IsFile(s.Ref) && !t.Replaying()) || moved
		moved = t.showMarksSwitch(row.marks, i) || moved
		spareShown = spareShown || spare
	}
	if moved {
		p.column.Refresh()
	}
}

// setNote reports whether the note's number of lines has changed.
func (row *slotRow) setNote(text string, tone widgets.Tone) (resized bool) {
	lines := row.note.Lines
	row.note.Set(text, tone)
	return row.note.Lines != lines
}

// firstFaults returns, by seat, the first fault of the bot that sits there now.
func firstFaults(frame *session.Frame) map[int]session.Entry {
	if frame == nil {
		return nil
	}
	faults, seated := map[int]session.Entry{}, map[int]int{}
	for _, mark := range frame.Marks {
		if _, known := faults[mark.Seat]; mark.Kind != match.Fault || known || mark.Step > frame.Step {
			continue
		}
		if _, known := seated[mark.Seat]; !known {
			seated[mark.Seat] = inspect.SeatedAt(frame, mark.Seat)
		}
		if mark.Step > seated[mark.Seat] {
			faults[mark.Seat] = mark
		}
	}
	return faults
}

// firstWarning returns the first of some warnings that is about a seat.
func firstWarning(warnings []session.Entry, seat int) (warning session.Entry, found bool) {
	if at := slices.IndexFunc(warnings, func(entry session.Entry) bool { return entry.Seat == seat }); at >= 0 {
		return warnings[at], true
	}
	return warning, false
}

// showFirstProblem goes to a slot's build errors, or else to its bot's first fault or warning.
func (p *setupPanel) showFirstProblem(slot int) {
	t := p.tab
	fault, failed := firstFaults(t.frame)[slot]
	warning, warned := firstWarning(inspect.Warnings(t.frame), slot)
	switch builds := t.Seat(slot).Diagnostics.Err() == nil; {
	case builds && failed:
		t.Seek(fault.Step)
		t.Shell.Say(logText(fault), widgets.Bad)
		t.inspector.ShowFault(slot, fault.Step, fault.Pos)
	case builds && warned:
		t.Shell.Say(logText(warning), widgets.Warning)
		t.inspector.Reveal(slot, warning.Pos)
	default:
		t.inspector.Reveal(slot, fault.Pos)
	}
}

// name is what a slot's picker shows, or "" if the slot is empty.
func (p *setupPanel) name(index int) (string, widgets.Tone) {
	t := p.tab
	s := t.Seat(index)
	part := s.Part
	switch {
	case t.Replaying() && t.frame != nil:
		part = t.frame.Parts[index]
	case s.Diagnostics.Err() != nil && s.Ref != "":
		return refName(s.Ref), widgets.Bad
	case s.Version == editloop.StandIn && s.Ref != "":
		return refName(s.Ref), widgets.Muted
	}
	if part == nil {
		return "", widgets.Muted
	}
	return part.Source().Name, widgets.Plain
}

// seatNote is the line under a slot's picker.
func seatNote(s editloop.Seat, outdated bool) (string, widgets.Tone) {
	errorCount := 0
	for _, d := range s.Diagnostics {
		if !d.Warning {
			errorCount++
		}
	}
	problem := phrase.Plural(errorCount, "error")
	if s.Missing {
		problem = "File missing"
	}
	switch {
	case s.Building && session.HasFiles(s.Ref):
		return "Building…", widgets.Muted
	case errorCount > 0 && s.Version == editloop.LastGood:
		return problem + "; using the last good version", widgets.Bad
	case errorCount > 0 && s.Part != nil:
		return problem + "; " + s.Part.Source().Name + " plays instead", widgets.Bad
	case errorCount > 0:
		return problem, widgets.Bad
	case outdated && session.HasFiles(s.Ref):
		return "This game uses an older version", widgets.Muted
	case len(s.Diagnostics) > 0:
		return phrase.Plural(len(s.Diagnostics), "warning"), widgets.Warning
	case !s.Reloaded.IsZero():
		return "Reloaded at " + s.Reloaded.Format("15:04:05"), widgets.Good
	case session.HasFiles(s.Ref):
		return "Reloads when you save", widgets.Muted
	}
	return "", widgets.Muted
}

// refName is the short name of what a reference names.
func refName(ref string) string {
	if session.IsFile(ref) {
		return filepath.Base(ref)
	}
	return strings.TrimPrefix(ref, match.BuiltinPrefix)
}
