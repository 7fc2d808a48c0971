package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sync/atomic"

	"botarcade/engines/match"
	"botarcade/vm"
)

// maxLogLines keeps a bot that prints in a loop from burying the terminal.
const maxLogLines = 10000

// gameLog writes the bots' output and faults.
type gameLog struct {
	w     io.Writer
	game  *match.Game
	lines atomic.Int64
}

func newGameLog(w io.Writer, game *match.Game) *gameLog { return &gameLog{w: w, game: game} }

func (l *gameLog) output(seat int, line string) {
	switch n := l.lines.Add(1); {
	case n > maxLogLines+1:
	case n > maxLogLines:
		fmt.Fprintf(l.w, "(the bots' output after %d lines is dropped)\n", maxLogLines)
	case seat == match.NoSeat:
		fmt.Fprintln(l.w, line)
	default:
		fmt.Fprintf(l.w, "[%s] %s\n", l.game.Slots[seat].Label, line)
	}
}

func (l *gameLog) observe(_ int, state match.State, _ bool) {
	for _, event := range state.Events() {
		switch event.Kind {
		case match.Print:
			l.output(event.Seat, event.Text)
		case match.Note:
			if event.Warning {
				l.output(match.NoSeat, vm.Warningf(event.Pos, "%s", event.Text).Error())
			}
		case match.Fault:
			fault := vm.Errorf(event.Pos, "%s (%s %d)", event.Text, l.game.Unit, event.Time)
			l.output(match.NoSeat, fault.Error())
		}
	}
}

// locate gives diagnostics the path that was typed, which editors can follow.
func locate(diagnostics vm.Diagnostics, src match.Source, typed string) vm.Diagnostics {
	if src.Origin != match.FromFile {
		return diagnostics
	}
	diagnostics = slices.Clone(diagnostics)
	for i, d := range diagnostics {
		if _, included := src.Includes[d.Pos.File]; d.Pos.File == src.Name || included && !filepath.IsAbs(d.Pos.File) {
			diagnostics[i].Pos.File = filepath.Join(filepath.Dir(typed), d.Pos.File)
		}
	}
	return diagnostics
}
