package lambdaman

import (
	"context"
	"path"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/gcc"
	"botarcade/vm/ghc"
	"botarcade/vm/text"
)

type sourced struct{ source match.Source }

func (s sourced) Source() match.Source { return s.source }

type aiPart struct {
	sourced
	program *gcc.Program
}

// ghostPart holds one program, or those of an archive. Empty ones are left out.
type ghostPart struct {
	sourced
	programs []*ghc.Program
}

type mapPart struct {
	sourced
	maze maze
}

var build = seating.Uncancelled(buildContext)

func buildContext(ctx context.Context, slot int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
	var part match.Part
	var report vm.Diagnostics
	switch slot {
	case manSeat:
		if !botRules.IsNative(src) {
			return botRules.Build(ctx, src, include)
		}
		ai := &aiPart{sourced: sourced{src}}
		ai.program, report = buildAI(src, include)
		part = ai
	case mapSlot:
		board := &mapPart{sourced: sourced{src}}
		board.maze, report = readMap(src.Name, src.Data)
		part = board
	default:
		ghosts := &ghostPart{sourced: sourced{src}}
		ghosts.programs, report = buildGhosts(src)
		part = ghosts
	}
	if report.Err() != nil {
		return nil, report
	}
	return part, report
}

// buildAI takes a source in one of the GCC's languages, or an archive.
func buildAI(src match.Source, include match.Include) (*gcc.Program, vm.Diagnostics) {
	switch text.Ext(src.Name) {
	case ".lisp":
		return compileLisp(src, include)
	case ".gcc":
		return gcc.Assemble(src.Name, src.Data)
	}
	found, err := unpack(src, "lambdaman.gcc")
	if err != nil {
		return nil, vm.Diagnose(src.Name, err)
	}
	return assembleMember(gcc.Assemble, found[0])
}

func buildGhosts(src match.Source) ([]*ghc.Program, vm.Diagnostics) {
	files := []member{{name: src.Name, data: src.Data}}
	switch {
	case isArchive(src.Name):
		var err error
		if files, err = unpack(src, "ghost[0-3].ghc"); err != nil {
			return nil, vm.Diagnose(src.Name, err)
		}
	case text.Ext(src.Name) != ".ghc":
		return nil, refuse(src, "a ghost program must be a .ghc file, or a contest .zip or .tar.gz")
	}
	var programs []*ghc.Program
	var report vm.Diagnostics
	for _, file := range files[:min(len(files), maxGhostPrograms)] {
		program, diagnostics := assembleMember(ghc.Assemble, file)
		report = append(report, diagnostics...)
		switch {
		case program == nil:
		case program.Len() == 0:
			report.Add(vm.Warningf(vm.Pos{File: file.name, Line: 1}, "the program has no instructions, so no ghost runs it"))
		default:
			programs = append(programs, program)
		}
	}
	return programs, report
}

// assembleMember gives diagnostics the whole path into an archive, but the
// listing a name short enough for each line of the log.
func assembleMember[P *gcc.Program | *ghc.Program](assemble func(string, []byte) (P, vm.Diagnostics), file member) (P, vm.Diagnostics) {
	program, report := assemble(path.Base(file.name), file.data)
	for i := range report {
		report[i].Pos.File = file.name
	}
	return program, report
}

func refuse(src match.Source, why string) vm.Diagnostics {
	return vm.Diagnostics{vm.Errorf(vm.Pos{File: src.Name}, "%s", why)}
}

func translate(src match.Source, include match.Include) ([]byte, vm.Diagnostics, error) {
	switch text.Ext(src.Name) {
	case ".gcc", ".lisp":
		program, report := buildAI(src, include)
		if err := report.Err(); err != nil {
			return nil, nil, err
		}
		return program.Strict(), report, nil
	case ".ghc":
		program, report := ghc.Assemble(src.Name, src.Data)
		if err := report.Err(); err != nil {
			return nil, nil, err
		}
		if program.Len() == 0 {
			return nil, nil, vm.Errorf(vm.Pos{File: src.Name, Line: 1}, "the program has no instructions")
		}
		return program.Strict(), report, nil
	}
	return nil, nil, match.ErrNotTranslatable
}
