package debugger

import (
	"fmt"

	"botarcade/vm"
	"botarcade/vm/script"
)

// Stops is what a person has asked a run to stop at.
type Stops struct {
	Breakpoints Breakpoints
	// Watches are names for vm.Machine.Locate, or expressions of a script.
	Watches []string
	// Traps stops after the instructions that call for a debugger.
	Traps  bool
	Faults bool
}

// The fixed reasons for a stop.
const (
	reasonStep       = "Stepped"
	reasonBreakpoint = "Breakpoint"
	reasonFirst      = "This is the start of the bot's first turn"
	reasonLast       = "This is the end of the game so far"
)

// stopper decides, one point at a time, whether a run stops. Its decision on
// a point depends only on the step into it, so it is the same in both directions.
type stopper struct {
	Stops
	// goal is what the command itself is looking for, or nil.
	goal func(s *stopper, before, after *vm.Progress) bool
	// everyTurn stops at the start of a turn.
	everyTurn bool

	turn     *turn
	listing  *vm.Listing
	midLine  bool    // see runner.returnsMidLine
	lines    []int32 // by address; equal for the addresses of one source line
	armed    map[int32]Breakpoint
	armedAt  []bool // by address
	watching []watched
}

// watch is a CPU's location, or an expression in one call of a script.
type watch struct {
	name     string
	location vm.Location

	expression, digest *script.Expr
	frame              int
	function           string
}

type watched struct {
	watch
	value  int64
	exists bool
}

// locate resolves the watches where the command is given, since a variable's name needs its scope.
func (s *stopper) locate(t *turn, frame int) {
	for _, name := range s.Watches {
		if w, ok := t.locate(name, frame); ok {
			s.watching = append(s.watching, watched{watch: w})
		}
	}
}

// begin readies the stopper for a scan from where t stands.
func (s *stopper) begin(t *turn) {
	s.turn, s.midLine = t, t.returnsMidLine()
	for i := range s.watching {
		w := &s.watching[i]
		w.value, w.exists = t.read(w.watch)
	}
	if listing := t.listing(); listing != s.listing {
		s.listing = listing
		s.index()
	}
}

func (s *stopper) index() {
	// A line's number across all files: each file's lines follow those of the one before.
	const linesAFile = 1 << 22
	base := map[string]int32{}
	s.armed = map[int32]Breakpoint{}
	for i, file := range s.listing.Files {
		base[file.Name] = int32(i%(1<<9)) * linesAFile
		for _, breakpoint := range s.Breakpoints.In(file) {
			s.armed[base[file.Name]+int32(CodeLine(s.listing, file.Name, breakpoint.Line))] = breakpoint
		}
	}
	s.lines = make([]int32, len(s.listing.Positions))
	s.armedAt = make([]bool, len(s.lines))
	for address, pos := range s.listing.Positions {
		if pos.Line > 0 {
			s.lines[address] = base[pos.File] + int32(pos.Line)
			_, s.armedAt[address] = s.armed[s.lines[address]]
		}
	}
}

// entersLine tells whether a step began a source line, or began the same one again.
func (s *stopper) entersLine(before, after *vm.Progress) bool {
	if after.PC <= before.PC || after.PC >= len(s.lines) || before.PC < 0 || !s.midLine && after.Depth != before.Depth {
		return true
	}
	return s.lines[after.PC] != s.lines[before.PC] || s.lines[after.PC] == 0
}

func (s *stopper) afterStep(before, after *vm.Progress, trap bool) (reason string) {
	// A CPU's return writes nothing, though it brings the caller's variables back
	// in reach, and it lands in the middle of a line that has had its stop.
	returned := s.midLine && after.Depth < before.Depth
	if change := s.change(); change != "" && !returned {
		return fmt.Sprintf("%s %s", s.where(before.PC), change)
	}
	switch {
	case s.Faults && after.Status > vm.Finished:
		return s.turn.fault()
	case s.Traps && trap:
		return s.where(before.PC) + " has a break instruction"
	case after.Status == vm.Running && s.breaksAt(after.PC) && !returned && s.entersLine(before, after):
		reason = s.judgeBreakpoint(after.PC)
	}
	if reason == "" && s.goal != nil && s.goal(s, before, after) {
		return reasonStep
	}
	return reason
}

// atStart judges point 0 of t. last is the turn before, at its end, or nil.
func (s *stopper) atStart(t, last *turn) (reason string) {
	if last == nil {
		last = t
	}
	s.begin(last)
	s.turn = t
	if change := s.change(); change != "" {
		return "Before this move, the game " + change
	}
	s.begin(t)
	if pc := t.progress().PC; s.breaksAt(pc) {
		reason = s.judgeBreakpoint(pc)
	}
	if reason == "" && s.everyTurn {
		return reasonStep
	}
	return reason
}

func (s *stopper) breaksAt(pc int) bool { return uint(pc) < uint(len(s.armedAt)) && s.armedAt[pc] }

// judgeBreakpoint stops for a condition that fails too, so that a slip in it is seen.
func (s *stopper) judgeBreakpoint(pc int) (reason string) {
	switch holds, err := s.turn.holds(s.armed[s.lines[pc]].Condition); {
	case err != nil:
		return "The breakpoint's condition failed: " + err.Error()
	case holds:
		return reasonBreakpoint
	}
	return ""
}

// change reads the watches, and describes one that is not what it was.
func (s *stopper) change() (description string) {
	for i := range s.watching {
		w := &s.watching[i]
		value, exists := s.turn.read(w.watch)
		switch {
		case exists && (!w.exists || value != w.value) && max(value, w.value) >= vm.Opaque:
			description = "set " + w.name
		case exists && !w.exists:
			description = fmt.Sprintf("set %s to %d", w.name, value)
		case exists && value != w.value:
			description = fmt.Sprintf("changed %s from %d to %d", w.name, w.value, value)
		}
		w.value, w.exists = value, exists
	}
	return description
}

func (s *stopper) where(pc int) string {
	pos := s.listing.PosAt(pc)
	if pos.Line == 0 {
		return fmt.Sprint("Address ", pc)
	}
	pos.Column = 0
	return pos.String()
}

// CodeLine returns the first line of a file, from line on, that has
// code for a turn. If there is none it returns line.
func CodeLine(listing *vm.Listing, file string, line int) int {
	best := 0
	for address, pos := range listing.Positions {
		if pos.Line < line || best != 0 && pos.Line >= best || pos.File != file {
			continue
		}
		if symbol, _ := listing.SymbolAt(address); symbol.Name != topLevel {
			best = pos.Line
		}
	}
	return max(best, line)
}
