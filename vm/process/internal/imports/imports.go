// Package imports finds the local modules of a Python or JavaScript program by
// reading its text. It runs nothing, so it cannot follow a name that is computed.
package imports

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
)

// maxModules bounds the search in a folder that holds whole libraries.
const maxModules = 2000

// pattern compiles on first use, so that a command that runs no program starts no slower.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// Files is where modules are looked for. Names are slash-separated and relative to Folder.
type Files struct {
	Folder string
	// Main is the program's own file.
	Main string
	// Read is called for each file that an import may mean, so the caller also learns
	// of those whose appearance would change the program.
	Read func(name string) ([]byte, error)
	// Kept holds files that Read has though they may be on disk no more.
	Kept map[string][]byte
}

// Module is a file that a program imports.
type Module struct {
	Name string
	Data []byte
	// Optional marks a module that is imported only within a function, an if or a try.
	Optional bool
}

// search collects modules in the order in which they are found.
type search struct {
	Files
	modules []Module
	// index gives a module's place in modules, or -1 for a file that is not there.
	index map[string]int
}

func newSearch(files Files) *search { return &search{Files: files, index: map[string]int{}} }

// add reports whether a file exists, and notes it as a module if so.
func (s *search) add(name string, optional bool) bool {
	if name == s.Main {
		return true
	}
	at, known := s.index[name]
	if !known {
		at = s.read(name)
		s.index[name] = at
	}
	if at >= 0 && !optional {
		s.modules[at].Optional = false
	}
	return at >= 0
}

func (s *search) read(name string) int {
	if len(s.modules) == maxModules {
		return -1
	}
	data, err := s.Read(name)
	if err != nil {
		return -1
	}
	s.modules = append(s.modules, Module{Name: name, Data: data, Optional: true})
	return len(s.modules) - 1
}

func (s *search) onDisk(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(s.Folder, name)
}

func (s *search) hasFolder(name string) bool {
	if info, err := os.Stat(s.onDisk(name)); err == nil && info.IsDir() {
		return true
	}
	for kept := range s.Kept {
		if strings.HasPrefix(kept, name+"/") {
			return true
		}
	}
	return false
}

// home is the folder that the main file's imports start from: that of its target, if it is a link.
func (s *search) home() string {
	home := path.Dir(s.Main)
	folder, folderErr := filepath.EvalSymlinks(s.onDisk(home))
	target, targetErr := filepath.EvalSymlinks(s.onDisk(s.Main))
	if folderErr != nil || targetErr != nil {
		return home
	}
	if way, err := filepath.Rel(folder, filepath.Dir(target)); err == nil {
		return path.Join(home, filepath.ToSlash(way))
	}
	return home
}
