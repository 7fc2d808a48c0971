package debugger

import (
	"fmt"

	"botarcade/vm"
)

// Stops is what a person has asked a run to stop at.
type Stops struct {
	Breakpoints Breakpoints
	// Watches are names for vm.Machine.Locate.
	Watches []string
	// Traps stops after the instructions that call for a debugger.
	Traps  bool
	Faults bool
}

// The fixed reasons for a stop.
const (
	reasonStep       = "Stepped"
	reasonBreakpoint = "Breakpoint"
	reasonFirst      = "This is the first instruction of the game"
	reasonLast       = "The game goes no further"
)

// stopper decides, one instruction at a time, whether a run stops. Its verdict on
// a point depends only on the step into it, so it is the same in both directions.
type stopper struct {
	Stops
	// goal is what the command itself is looking for, or nil.
	goal func(s *stopper, before, after *vm.Progress) bool
	// everyTurn stops at the start of a turn.
	everyTurn bool

	turn     *turn
	listing  *vm.Listing
	lines    []int32 // by address; equal for the addresses of one source line
	armed    map[int32]Breakpoint
	armedAt  []bool // by address
	watching []watched
}

type watched struct {
	name     string
	location vm.Location
	value    int64
	exists   bool
}

// locate resolves the watches where the command is given, since a variable's name needs its scope.
func (s *stopper) locate(m vm.Machine) {
	for _, name := range s.Watches {
		if location, ok := m.Locate(name); ok {
			s.watching = append(s.watching, watched{name: name, location: location})
		}
	}
}

// begin readies the stopper for a scan from where t stands.
func (s *stopper) begin(t *turn) {
	s.turn = t
	for i := range s.watching {
		w := &s.watching[i]
		w.value, w.exists = t.machine.Read(w.location)
	}
	if listing := t.machine.Listing(); listing != s.listing {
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
	if after.PC <= before.PC || after.PC >= len(s.lines) || before.PC < 0 {
		return true
	}
	return s.lines[after.PC] != s.lines[before.PC] || s.lines[after.PC] == 0
}

func (s *stopper) afterStep(before, after *vm.Progress, trap bool) (reason string) {
	// A return writes nothing, though it brings the caller's variables back in reach.
	if change := s.change(); change != "" && after.Depth >= before.Depth {
		return fmt.Sprintf("%s %s", s.where(before.PC), change)
	}
	switch {
	case s.Faults && after.Status > vm.Finished:
		return s.turn.machine.Fault()
	case s.Traps && trap:
		return s.where(before.PC) + " calls for the debugger"
	// A return lands in the middle of a line that has had its stop.
	case after.Status == vm.Running && s.breaksAt(after.PC) && after.Depth >= before.Depth && s.entersLine(before, after) && s.conditionHolds(after.PC):
		return reasonBreakpoint
	case s.goal != nil && s.goal(s, before, after):
		return reasonStep
	}
	return ""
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
	if pc := t.machine.Progress().PC; s.breaksAt(pc) && s.conditionHolds(pc) {
		return reasonBreakpoint
	}
	if s.everyTurn {
		return reasonStep
	}
	return ""
}

func (s *stopper) breaksAt(pc int) bool { return uint(pc) < uint(len(s.armedAt)) && s.armedAt[pc] }

func (s *stopper) conditionHolds(pc int) bool {
	return s.armed[s.lines[pc]].Condition.holds(s.turn.machine, s.turn.wordBits)
}

// change reads the watches, and describes one that is not what it was.
func (s *stopper) change() (description string) {
	for i := range s.watching {
		w := &s.watching[i]
		value, exists := s.turn.machine.Read(w.location)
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

// CodeLine returns the first line of a file, from line on, that has an
// instruction. If there is none it returns line.
func CodeLine(listing *vm.Listing, file string, line int) int {
	best := 0
	for _, pos := range listing.Positions {
		if pos.Line >= line && (best == 0 || pos.Line < best) && pos.File == file {
			best = pos.Line
		}
	}
	return max(best, line)
}
