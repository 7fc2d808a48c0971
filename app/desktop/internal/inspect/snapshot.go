package inspect

import (
	"fmt"

	"botarcade/app/internal/debugger"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
)

const noActor = -1

// subject is something that can be looked at: a CPU or a seat, which is an actor, or a file with errors.
type subject struct {
	name        string
	slot, actor int
}

// snapshot is all that the panel shows of one subject at one moment. Making one
// may walk a large heap, so that is done off the UI goroutine.
type snapshot struct {
	subject subject
	serial  int
	// files is empty where there is no source.
	files  []vm.File
	at     vm.Pos
	failed bool
	status string

	// listing is nil unless the subject has a machine or a script.
	listing    *vm.Listing
	machine    vm.Machine
	inspection vm.Inspection
	script     *vm.ScriptReport

	// stopped is set while the debugger stands in a script, with the values of the expressions and of the watches.
	stopped          *debugger.ScriptView
	results, watched []vm.Node
}

// subjects lists the CPUs of a game, or else its taken seats.
func subjects(game *match.Game, frame *session.Frame) []subject {
	var list []subject
	_, hasCPUs := frame.State.(match.Machines)
	for i, actor := range debugger.Actors(game, frame.State) {
		if hasCPUs || frame.Parts[actor.Seat] != nil {
			list = append(list, subject{actor.Name, actor.Seat, i})
		}
	}
	return list
}

func takeSnapshot(game *match.Game, frame *session.Frame, of subject) snapshot {
	p := snapshot{subject: of, serial: frame.Serial}
	machines, _ := frame.State.(match.Machines)
	scripts, _ := frame.State.(match.Scripts)
	if machines != nil && of.actor != noActor && of.actor < len(machines.Actors()) {
		p.setMachine(machines.Machine(of.actor))
	}
	if p.machine == nil && scripts != nil && of.slot < game.Seats() {
		p.setScript(scripts.Script(of.slot))
	}
	if part := frame.Parts[of.slot]; p.files == nil && part != nil {
		p.files = sourceFiles(part.Source(), nil)
		switch {
		case match.IsHuman(part):
			p.status = "A person plays this seat."
		case of.slot >= game.Seats():
		case part.Source().Origin == match.FromFile:
			p.status = "A program: its standard error is in the Log."
		default:
			p.status = "This player is built into the app."
		}
	}
	if result := frame.State.Result(); result != nil && result.Blame != nil && result.Blame.Seat == of.slot {
		p.failed, p.status = true, result.Text
		if result.Blame.Pos.Line > 0 {
			p.at = result.Blame.Pos
		}
	}
	return p
}

func takeDebugSnapshot(view debugger.View, of subject, serial int) snapshot {
	p := snapshot{subject: of, serial: serial}
	p.setMachine(view.Machine)
	p.setStopped(view.Script)
	if view.Reason != "" {
		p.status = view.Reason
	}
	return p
}

func (p *snapshot) setStopped(view *debugger.ScriptView) {
	if view == nil {
		return
	}
	p.stopped, p.listing, p.files = view, view.Listing, view.Listing.Files
	p.script = &vm.ScriptReport{Steps: view.Steps, Limit: view.Limit, Prints: view.Prints, Failure: view.Fault}
	var call vm.Call
	if len(view.Stack) > 0 {
		call = view.Stack[view.Frame]
	}
	p.at, p.failed = call.Pos, view.Status > vm.Finished
	switch {
	case p.failed:
		p.status, p.script.Backtrace = view.Fault, view.Stack
	case view.Status == vm.Finished:
		p.status = "The turn is over. It returned " + view.Answer
	case view.Frame < len(view.Stack)-1:
		p.status = fmt.Sprintf("%s waits at line %d for %s", call.Function, call.Pos.Line, view.Stack[view.Frame+1].Function)
	default:
		p.status = fmt.Sprintf("Stopped before line %d in %s", call.Pos.Line, call.Function)
	}
}

func (p *snapshot) setMachine(m vm.Machine) {
	if m == nil {
		return
	}
	progress := m.Progress()
	p.machine, p.inspection, p.listing, p.files = m, m.Inspect(), m.Listing(), m.Listing().Files
	p.at, p.failed = m.Listing().PosAt(progress.PC), progress.Status > vm.Finished
	switch {
	case p.failed:
		p.status = m.Fault()
	case progress.Status == vm.Running:
		p.status = "Stopped"
		if p.at.Line > 0 {
			p.status += fmt.Sprint(" at line ", p.at.Line)
		}
		if symbol, ok := m.Listing().SymbolAt(progress.PC); ok {
			p.status += " in " + symbol.Name
		}
		p.status += fmt.Sprintf(" (address %d)", progress.PC)
	case progress.Steps == 0:
		p.status = "It has not run yet."
	default:
		p.status = "Its latest turn ended here."
	}
}

func (p *snapshot) setScript(report *vm.ScriptReport) {
	if report == nil {
		return
	}
	p.script, p.listing, p.files = report, report.Listing, report.Listing.Files
	p.status = "F4 steps through its latest turn."
	if report.Failure != "" {
		p.failed, p.status = true, report.Failure
	}
	if n := len(report.Backtrace); n > 0 {
		p.at = report.Backtrace[n-1].Pos
	}
}

// maxShownBytes keeps a huge file of the wrong kind out of the source view.
const maxShownBytes = 32 << 20

// sourceFiles decodes a source, and those of its includes that diagnostics point into.
func sourceFiles(src match.Source, diagnostics vm.Diagnostics) []vm.File {
	var files []vm.File
	seen := map[string]bool{}
	add := func(name string, data []byte) {
		if seen[name] || len(data) == 0 || len(data) > maxShownBytes {
			return
		}
		seen[name] = true
		if decoded, err := text.Decode(name, data); err == nil {
			files = append(files, vm.File{Name: name, Text: decoded})
		}
	}
	add(src.Name, src.Data)
	for _, d := range diagnostics {
		add(d.Pos.File, src.Includes[d.Pos.File])
	}
	return files
}
