// Package process runs bots that are programs: Python, JavaScript and Go sources,
// Java archives, executables and commands. It knows no game and no protocol beyond
// lines of text.
//
// A Program is the content of a bot's files at one moment, so it goes on running as it
// was whatever is saved later. A Process is one run of it. Whatever that run does, its
// host is never blocked or flooded, and nothing of it is left behind.
package process

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"botarcade/vm"
	"botarcade/vm/text"
)

// ErrNotProgram is the answer to a file that is of no kind that can be run.
var ErrNotProgram = errors.New("this is neither a .py, .js, .mjs, .cjs, .go or .jar file nor an executable for this system")

// Extensions lists the kinds of file that are programs, executables aside.
func Extensions() []string { return []string{".py", ".js", ".mjs", ".cjs", ".go", ".jar"} }

// Source is what a program is made from.
type Source struct {
	// Name is the file's name without its folder.
	Name string
	// Path is the file's absolute path, or a command's working folder. Without
	// it Prepare starts nothing, and neither will the program.
	Path string
	Data []byte
	// Command tells that Data is a command line.
	Command bool
	// Include, if not nil, reads a module or a file that a command names. The
	// name is slash-separated, and relative to the program's folder or absolute.
	Include func(name string) ([]byte, error)
	// Includes holds what Include is known to have, though it may be on disk no more.
	Includes map[string][]byte
	// Driver is Python source that takes the place of running a .py file as a
	// script. Its new_game(bot) gets the Bot of launchers/run.py, and returns the
	// function that answers each request, a line that is not empty, with one line.
	Driver string
}

// Program is a built program. It may be launched any number of times at once.
type Program struct {
	name string
	// path is empty for a program that may not be started.
	path, folder string
	warnings     vm.Diagnostics
	places       *places

	// At most one of these is set.
	script  *script
	binary  *binary
	command *command

	launched  atomic.Bool
	successor atomic.Pointer[Program]
	// These count the games after which the interpreter could play again, and could not.
	reused, spoilt atomic.Int64
}

// Build is Prepare for one file that has no modules.
func Build(name, path string, data []byte) (*Program, error) {
	return Prepare(context.Background(), Source{Name: name, Path: path, Data: data})
}

// Prepare checks or compiles a source without running any of its code, and stops at once
// when ctx ends. An error that has a place in a file is a vm.Diagnostic or a list of them.
func Prepare(ctx context.Context, src Source) (*Program, error) {
	p := &Program{name: src.Name, path: src.Path, folder: filepath.Dir(src.Path)}
	if src.Include == nil {
		src.Include = func(string) ([]byte, error) { return nil, os.ErrNotExist }
	}
	if src.Path != "" {
		if err := p.build(ctx, src); err != nil {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			return nil, err
		}
	}
	var modules []string
	switch {
	case p.script != nil:
		for _, module := range p.script.files[1:] {
			modules = append(modules, module.name)
		}
	case p.command != nil:
		modules = slices.Collect(maps.Keys(p.command.files))
	}
	p.places = newPlaces(p.name, p.folder, modules)
	return p, nil
}

// Warnings returns what Prepare had to remark.
func (p *Program) Warnings() vm.Diagnostics { return p.warnings }

func (p *Program) warn(line int, format string, args ...any) {
	p.warnings.Add(vm.Warningf(vm.Pos{File: p.name, Line: line}, format, args...))
}

func (p *Program) build(ctx context.Context, src Source) (err error) {
	switch extension := text.Ext(src.Name); {
	case src.Command:
		p.folder = src.Path
		p.command, err = p.prepareCommand(src)
	case languages[extension] != nil:
		p.script, err = p.prepareScript(ctx, languages[extension], src)
	case extension == ".go":
		p.binary, err = prepareGo(ctx, src)
	case extension == ".jar":
		p.binary, err = prepareJar(src)
	default:
		err = checkExecutable(src.Path, src.Data)
		if language := languageOf(src.Name, src.Data); language != nil && err == nil {
			p.script, err = p.prepareScript(ctx, language, src)
		} else {
			p.binary = &binary{data: src.Data}
		}
	}
	return err
}

func decodeFile(name string, data []byte) (sourceFile, error) {
	source, err := text.DecodeExact(name, data)
	if err != nil {
		return sourceFile{name: name}, err
	}
	plain, err := text.Decode(name, data)
	if plain == source {
		plain = source // one copy will do
	}
	return sourceFile{name: name, source: source, plain: plain}, err
}

func decodeSource(src Source) (sourceFile, error) {
	file, err := decodeFile(src.Name, src.Data)
	if err == nil && strings.TrimSpace(file.plain) == "" {
		// An empty script is valid, but is far more often a save that is half done.
		return file, errors.New("the file is empty")
	}
	return file, err
}

// hashSeeds is how many values PYTHONHASHSEED takes. Python reads it only as it
// starts, so each value needs a warm interpreter of its own.
const hashSeeds = 4

// start returns a new process, and what it must be sent before its first request.
func (p *Program) start(options Options) (c *child, preamble []byte, err error) {
	hashSeed := 1 + int(options.Seed%hashSeeds)
	var cmd *exec.Cmd
	var scratch string
	switch {
	case p.path == "":
		return nil, nil, errors.New("a program starts only when its file is named")
	case p.script != nil:
		present, err := p.withPresentInterpreter()
		if err != nil {
			return nil, nil, err
		}
		return present.startScript(hashSeed, options)
	case p.command != nil:
		cmd, scratch, err = p.command.prepareRun(p.folder)
	default:
		cmd, scratch, err = p.binary.prepareRun(p.name, p.path)
	}
	if err != nil {
		_ = os.RemoveAll(scratch) // fine for "" too
		return nil, nil, err
	}
	c, err = spawn(p.configure(cmd, hashSeed), scratch)
	return c, nil, err
}

// configure gives a command the program's folder and environment. The person's own
// PYTHONHASHSEED, and the variables that cmd has already, come later and so win.
func (p *Program) configure(cmd *exec.Cmd, hashSeed int) *exec.Cmd {
	if _, err := os.Stat(p.folder); err == nil {
		cmd.Dir = p.folder
	}
	own := cmd.Env
	cmd.Env = nil
	cmd.Env = append(append([]string{fmt.Sprint("PYTHONHASHSEED=", hashSeed)}, environment(cmd)...), own...)
	return cmd
}
