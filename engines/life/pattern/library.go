package pattern

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"
	"sync"

	"botarcade/resources"
)

// Entry is a pattern of the library.
type Entry struct {
	// Key is what a bot calls the pattern.
	Key string
	*Pattern
}

// Group is a shelf of the library, with its smallest pattern first.
type Group struct {
	Title   string
	Entries []Entry
}

// Library returns the bundled patterns. The caller must not change them.
func Library() []Group { return library() }

// Lookup finds a pattern of the library by its key.
func Lookup(key string) (*Pattern, bool) {
	for _, group := range library() {
		for _, entry := range group.Entries {
			if entry.Key == key {
				return entry.Pattern, true
			}
		}
	}
	return nil, false
}

// Files returns the library's files, as if all were in one folder.
func Files() fs.FS { return shelves{} }

const everyShelf = "life/library/*/"

type shelves struct{}

func (shelves) Glob(pattern string) ([]string, error) {
	files, err := fs.Glob(resources.Life, everyShelf+pattern)
	for i, file := range files {
		files[i] = path.Base(file)
	}
	slices.Sort(files)
	return files, err
}

func (shelves) Open(name string) (fs.File, error) {
	if files, _ := fs.Glob(resources.Life, everyShelf+name); len(files) == 1 && path.Base(files[0]) == name {
		return resources.Life.Open(files[0])
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}

var library = sync.OnceValue(func() []Group {
	return []Group{
		shelf("Spaceships", "spaceships"),
		shelf("Methuselahs", "methuselahs"),
		shelf("Guns and growth", "growth"),
		shelf("Oscillators", "oscillators"),
		shelf("Still lifes", "still"),
	}
})

func shelf(title, folder string) Group {
	group := Group{Title: title}
	files, _ := fs.Glob(resources.Life, "life/library/"+folder+"/*.rle") // fails only for a bad pattern
	for _, file := range files {
		data, _ := resources.Life.ReadFile(file) // an empty file fails below
		p, diagnostics := Read(file, data)
		if len(diagnostics) > 0 {
			panic(diagnostics) // the files are part of the program
		}
		group.Entries = append(group.Entries, Entry{strings.TrimSuffix(path.Base(file), ".rle"), p})
	}
	slices.SortStableFunc(group.Entries, func(a, b Entry) int { return cmp.Compare(len(a.Cells), len(b.Cells)) })
	return group
}
