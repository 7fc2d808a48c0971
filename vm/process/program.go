// Package process runs bots that are programs: Python, JavaScript and Go sources,
// and executables. It knows no game and no protocol beyond lines of text.
//
// A Program is the content of a file at one moment, so it goes on running as it was
// whatever is saved later. A Process is one run of it. Whatever that run does, its
// host is never blocked or flooded, and nothing of it is left behind.
package process

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"botarcade/vm/text"
)

// ErrNotProgram is Build's answer to a file that is of no kind that it can run.
var ErrNotProgram = errors.New("this is neither a .py, .js or .go file nor an executable for this system")

// Program is a built program. It is immutable.
type Program struct {
	name string
	// path is empty for a program that may not be started.
	path string

	// A script is fed to its interpreter.
	interpreter []string
	source      string

	binary   []byte
	compiled bool
}

// Build checks or compiles data, the content of the file called name at the absolute
// path, without running any of its code. With no path it starts nothing, and neither
// will the program. An error that has a place in the file is a vm.Diagnostic or a list of them.
func Build(name, path string, data []byte) (*Program, error) {
	program := &Program{name: name, path: path}
	if path == "" {
		return program, nil
	}
	if err := program.build(data); err != nil {
		return nil, err
	}
	return program, nil
}

func (p *Program) build(data []byte) error {
	extension := text.Ext(p.name)
	language := interpreted[extension]
	if language == nil && extension != ".go" {
		p.binary = data
		return checkExecutable(p.path, data)
	}
	source, err := text.Decode(p.name, data)
	if err != nil {
		return err
	}
	if strings.TrimSpace(source) == "" {
		// An empty script is valid, but is far more often a save that is half done.
		return errors.New("the file is empty")
	}
	if language == nil {
		p.binary, err = compileGo(p.name, p.folder(), source)
		p.compiled = true
		return err
	}
	p.source = source
	p.interpreter, err = language.check(p.name, p.folder(), source)
	return err
}

func (p *Program) folder() string { return filepath.Dir(p.path) }

// command prepares a run. The caller removes scratch, if it is not empty, after the run.
func (p *Program) command() (cmd *exec.Cmd, scratch string, err error) {
	switch {
	case p.path == "":
		return nil, "", errors.New("a program starts only when its file is named")
	case p.interpreter != nil:
		cmd = exec.Command(p.interpreter[0], p.interpreter[1:]...)
		cmd.Args = append(cmd.Args, p.path)
	case !p.compiled && p.unchangedOnDisk():
		// In place, an executable finds the libraries that lie beside it.
		cmd = exec.Command(p.path)
	default:
		if scratch, err = os.MkdirTemp("", "botarcade-run-"); err != nil {
			return nil, "", err
		}
		file := filepath.Join(scratch, p.name)
		if p.compiled && runtime.GOOS == "windows" {
			file += ".exe"
		}
		cmd, err = exec.Command(file), writeExecutable(file, p.binary)
	}
	if _, missing := os.Stat(p.folder()); missing == nil {
		cmd.Dir = p.folder()
	}
	return cmd, scratch, err
}

func (p *Program) unchangedOnDisk() bool {
	data, err := text.ReadFile(p.path, int64(len(p.binary)))
	return err == nil && bytes.Equal(data, p.binary) && checkExecutable(p.path, data) == nil
}

func writeExecutable(file string, data []byte) error {
	// A child forked meanwhile would hold the file open, and running it would fail as "text file busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(file, data, 0o700)
}
