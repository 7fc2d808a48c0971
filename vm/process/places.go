package process

import (
	"maps"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"botarcade/vm"
	"botarcade/vm/text"
)

// places finds a program's own files in the lines of a traceback.
type places struct {
	main    string
	pattern *regexp.Regexp
	// names gives a file's name for each way in which a traceback may spell it.
	names map[string]string
}

func newPlaces(main, folder string, modules []string) *places {
	p := &places{main: main, names: map[string]string{main: main}}
	resolved, err := filepath.EvalSymlinks(folder)
	if err != nil {
		resolved = folder
	}
	// A module is told by its whole path, since libraries have files of the same names.
	for _, module := range modules {
		if text.Ext(module) == ".java" {
			p.names[filepath.Base(module)] = module // Java's traces have no folders
		}
		for _, folder := range []string{folder, resolved} {
			path := inFolder(folder, module)
			p.names[path] = module
			p.names[(&url.URL{Path: filepath.ToSlash(path)}).EscapedPath()] = module
		}
	}
	var spellings []string
	for _, spelling := range slices.Sorted(maps.Keys(p.names)) {
		spellings = append(spellings, regexp.QuoteMeta(strings.ToValidUTF8(spelling, "")))
	}
	p.pattern = regexp.MustCompile(`(?:^|[\s/\\"(])(` + strings.Join(spellings, "|") + `)(:|", line )(\d+)`)
	return p
}

// find returns the place that a line names, if any, and whether it is in Python's notation.
func (p *places) find(line string) (pos vm.Pos, python bool) {
	found := p.pattern.FindStringSubmatch(line)
	if found == nil {
		return vm.Pos{}, false
	}
	pos.File = p.names[found[1]]
	pos.Line, _ = strconv.Atoi(found[3]) // digits, though perhaps too many
	return pos, found[2] != ":"
}
