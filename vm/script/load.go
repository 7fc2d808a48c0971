package script

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"go.starlark.net/syntax"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
	"botarcade/vm/text"
)

// The limits on a script with all that it loads.
const (
	maxSourceBytes = 1 << 20
	maxFiles       = 64
)

// loader compiles a script and the files that it loads, each of them once.
type loader struct {
	code    *interp.Program
	include func(name string) ([]byte, error)
	// mainName is how another file would name the main one.
	mainName string
	// modules has nil for a file with errors.
	modules map[string]*interp.Module
	// open is the chain of files that are being compiled.
	open []string
	// order has each file after those that it loads.
	order       []*interp.Module
	bytes       int
	diagnostics vm.Diagnostics
}

func newLoader(code *interp.Program, mainFile string, include func(string) ([]byte, error)) *loader {
	if include == nil {
		include = func(string) ([]byte, error) { return nil, fs.ErrNotExist }
	}
	return &loader{code: code, include: include, mainName: filepath.Base(mainFile), modules: map[string]*interp.Module{}}
}

func (l *loader) report(diagnostics ...vm.Diagnostic) {
	for _, d := range diagnostics {
		l.diagnostics.Add(d)
	}
}

// compile returns nil if the file, or one that it loads, has errors.
func (l *loader) compile(name string, data []byte) *interp.Module {
	l.bytes += len(data)
	if l.bytes > maxSourceBytes {
		l.report(vm.Errorf(vm.Pos{File: name}, "the script is larger than the limit of %d MiB, which counts all its files", maxSourceBytes>>20))
		return nil
	}
	source, err := text.Decode(name, data)
	if err != nil {
		l.report(vm.Diagnose(name, err)...)
		return nil
	}
	l.code.Listing.Files = append(l.code.Listing.Files, vm.File{Name: name, Text: source})
	tree, diagnostics := parse(name, source, l.code.IsPredeclared)
	l.report(diagnostics...)
	if tree == nil {
		return nil
	}
	if len(l.open) == 0 {
		name = l.mainName
	}
	l.open = append(l.open, name)
	loads, sound := map[*syntax.LoadStmt]*interp.Module{}, diagnostics.Err() == nil
	for _, stmt := range tree.Stmts {
		if load, ok := stmt.(*syntax.LoadStmt); ok {
			loads[load] = l.load(name, load)
			sound = sound && loads[load] != nil && l.checkNames(load, loads[load])
		}
	}
	l.open = l.open[:len(l.open)-1]
	if !sound {
		return nil
	}
	module := l.code.Compile(tree, loads)
	l.order = append(l.order, module)
	return module
}

// load returns the module that a statement in the file from names, or nil.
func (l *loader) load(from string, load *syntax.LoadStmt) *interp.Module {
	at, written := position(load.Module.TokenPos), load.ModuleName()
	name := path.Clean(strings.ReplaceAll(written, `\`, "/"))
	if !path.IsAbs(name) && strings.Index(name, ":/") != 1 {
		name = path.Join(path.Dir(from), name)
	}
	if first := slices.Index(l.open, name); first >= 0 {
		l.report(vm.Errorf(at, "the loads form a cycle: %s -> %s", strings.Join(l.open[first:], " -> "), name))
		return nil
	}
	if module, known := l.modules[name]; known {
		return module
	}
	if len(l.modules)+1 >= maxFiles {
		l.report(vm.Errorf(at, "a script may have at most %d files", maxFiles))
		return nil
	}
	l.modules[name] = nil
	data, err := l.include(name)
	switch {
	case errors.Is(err, fs.ErrNotExist) && path.Ext(name) == "":
		l.report(vm.Errorf(at, "cannot load %s: there is no such file (did you mean %q?)", oneLine(written), written+".star"))
	case err != nil:
		l.report(vm.Errorf(at, "cannot load %s: %v", oneLine(written), err))
	default:
		l.modules[name] = l.compile(name, data)
	}
	return l.modules[name]
}

// checkNames reports whether a file has all that a statement loads from it.
func (l *loader) checkNames(load *syntax.LoadStmt, module *interp.Module) bool {
	all := true
	for _, name := range load.From {
		if !module.Defines(name.Name) {
			l.report(vm.Errorf(position(name.NamePos), "%s does not define %s", oneLine(load.ModuleName()), oneLine(name.Name)))
			all = false
		}
	}
	return all
}
