package inspect

import (
	"slices"

	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm"
)

// SeatedAt returns the step at which the bot that sits in a seat took it.
func SeatedAt(frame *session.Frame, seat int) (step int) {
	for _, input := range slices.Backward(frame.Record.Inputs) {
		if input.Kind == match.InputSwap && input.Seat == seat && input.Step <= frame.Step {
			return input.Step
		}
	}
	return 0
}

// Warnings returns the likely mistakes, such as a misspelt colour, that the bots now seated have made up to a frame.
func Warnings(frame *session.Frame) (warnings []session.Entry) {
	if frame == nil {
		return nil
	}
	for i := range frame.Log {
		if entry := &frame.Log[i]; entry.Warning && entry.Step <= frame.Step && entry.Step > SeatedAt(frame, entry.Seat) {
			warnings = append(warnings, *entry)
		}
	}
	return warnings
}

// subjectWarnings returns the warnings about the bot that the panel shows.
func (p *Panel) subjectWarnings() (warnings vm.Diagnostics) {
	for _, entry := range Warnings(p.frame) {
		if entry.Seat == p.subject.slot {
			warnings.Add(vm.Warningf(entry.Pos, "%s", entry.Text))
		}
	}
	return warnings
}
