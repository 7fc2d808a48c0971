package lisp

import (
	"bytes"
	"io/fs"
	"path"
	"slices"
	"strings"

	"botarcade/vm"
	"botarcade/vm/lisp/internal/syntax"
	"botarcade/vm/text"
)

// The limits on a program with all that it includes.
const (
	maxSourceBytes  = 2 << 20
	maxFiles        = 256
	maxIncludeDepth = 32
)

// libraryPrefix sets the names of the prelude's files apart from the author's.
const libraryPrefix = "builtin:"

// loader reads files, and puts in the place of each include what it names.
type loader struct {
	include func(name string) ([]byte, error)
	files   []vm.File
	seen    map[string]bool
	// sources holds the content of each file that was loaded.
	sources map[string][]byte
	// open is the chain of files that are being read.
	open        []string
	bytes       int
	diagnostics vm.Diagnostics
	// incomplete tells that definitions may be missing, so that checking names would mislead.
	incomplete bool
}

func newLoader(include func(name string) ([]byte, error)) *loader {
	if include == nil {
		include = func(string) ([]byte, error) { return nil, fs.ErrNotExist }
	}
	return &loader{include: include, seen: map[string]bool{}, sources: map[string][]byte{}}
}

func (l *loader) fail(err error) {
	l.incomplete = true
	for _, d := range vm.Diagnose("", err) {
		l.diagnostics.Add(d)
	}
}

func (l *loader) load(name string, source []byte) []*syntax.Datum {
	l.seen[name], l.sources[name] = true, source
	l.bytes += len(source)
	if l.bytes > maxSourceBytes {
		l.fail(vm.Errorf(vm.Pos{File: name}, "a program and its includes may have at most %d MiB", maxSourceBytes>>20))
		return nil
	}
	l.open = append(l.open, name)
	var data []*syntax.Datum
	for _, d := range l.read(name, source) {
		if d.Head() == "include" {
			data = append(data, l.included(name, d)...)
		} else {
			data = append(data, d)
		}
	}
	l.open = l.open[:len(l.open)-1]
	return data
}

func (l *loader) read(name string, source []byte) []*syntax.Datum {
	decoded, err := text.Decode(name, source)
	if err != nil {
		l.fail(err)
		return nil
	}
	file := vm.File{Name: name, Text: decoded}
	l.files = append(l.files, file)
	data, balanced := syntax.Read(file, &l.diagnostics)
	l.incomplete = l.incomplete || !balanced
	return data
}

func (l *loader) included(from string, d *syntax.Datum) []*syntax.Datum {
	if !d.IsProperList() || len(d.Items) != 2 || d.Items[1].Kind != syntax.String || d.Items[1].Text == "" {
		l.fail(vm.Errorf(d.Pos, `malformed include: write (include "file.lisp")`))
		return nil
	}
	name := resolve(from, d.Items[1].Text)
	switch {
	case l.seen[name] || l.bytes > maxSourceBytes:
		l.refuseCycle(d.Pos, name)
	case len(l.open) > maxIncludeDepth:
		l.fail(vm.Errorf(d.Pos, "includes are nested more than %d deep", maxIncludeDepth))
	case len(l.seen) >= maxFiles:
		l.fail(vm.Errorf(d.Pos, "a program may have at most %d files", maxFiles))
	default:
		source, err := l.include(name)
		l.seen[name] = true
		if err != nil {
			l.fail(vm.Errorf(d.Pos, "cannot include %s: %v", d.Items[1].Text, err))
		} else if earlier, loaded := l.alias(name, source); loaded {
			l.refuseCycle(d.Pos, earlier)
		} else {
			return l.load(name, source)
		}
	}
	return nil
}

func (l *loader) refuseCycle(at vm.Pos, name string) {
	if first := slices.Index(l.open, name); first >= 0 {
		l.fail(vm.Errorf(at, "the includes form a cycle: %s -> %s", strings.Join(l.open[first:], " -> "), name))
	}
}

// alias finds the name by which a file was loaded before. The main file's folder
// has no name here, so a path that leaves it and comes back is known by its
// end and its content.
func (l *loader) alias(name string, source []byte) (earlier string, loaded bool) {
	for _, file := range l.files {
		if (mayReturnTo(name, file.Name) || mayReturnTo(file.Name, name)) && bytes.Equal(source, l.sources[file.Name]) {
			return file.Name, true
		}
	}
	return "", false
}

func mayReturnTo(detour, name string) bool {
	return (strings.HasPrefix(detour, "../") || isAbsolute(detour)) && strings.HasSuffix(detour, "/"+name)
}

func isAbsolute(name string) bool { return path.IsAbs(name) || strings.Index(name, ":/") == 1 }

// resolve makes a name that is relative to the file from relative to the main file.
func resolve(from, name string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	if isAbsolute(name) {
		return path.Clean(name)
	}
	return path.Join(path.Dir(from), name)
}

func (l *loader) library(folder fs.FS, pattern string) []*syntax.Datum {
	names, _ := fs.Glob(folder, pattern) // fails only for a bad pattern
	var data []*syntax.Datum
	for _, name := range names {
		source, err := fs.ReadFile(folder, name)
		if err != nil {
			l.fail(err)
		}
		data = append(data, l.read(libraryPrefix+path.Base(name), source)...)
	}
	return data
}
