package match

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"botarcade/vm"
	"botarcade/vm/text"
)

// A reference is a path, BuiltinPrefix and a name, CommandPrefix and a command line,
// HumanRef, or "" for an empty slot.
const (
	BuiltinPrefix = "builtin:"
	CommandPrefix = "cmd:"
	HumanRef      = "human"
)

// MaxSourceBytes bounds any file that fills a slot, and all that it includes.
const MaxSourceBytes = 64 << 20

// Builtins lists the names that follow BuiltinPrefix for this slot.
func (s Slot) Builtins() []string {
	var names []string
	for _, file := range fileNames(s.Bundled) {
		names = append(names, stem(file))
	}
	return append(names, s.Native...)
}

// Takes reports whether a file's name has one of the slot's extensions.
func (s Slot) Takes(name string) bool {
	name = strings.ToLower(name)
	return slices.ContainsFunc(s.Extensions, func(ext string) bool { return strings.HasSuffix(name, ext) })
}

// Read fetches the source that a path, a command or a builtin reference names.
func (s Slot) Read(ref string) (Source, error) {
	if IsCommand(ref) {
		return s.readCommand(ref)
	}
	name, builtin := strings.CutPrefix(ref, BuiltinPrefix)
	if !builtin {
		return ReadSource(ref)
	}
	if slices.Contains(s.Native, name) {
		return Source{Origin: FromBuiltin, Name: name}, nil
	}
	for _, file := range fileNames(s.Bundled) {
		if stem(file) == name {
			data, err := fs.ReadFile(s.Bundled, file)
			return Source{Origin: FromBuiltin, Name: file, Data: data}, err
		}
	}
	return Source{}, fmt.Errorf("%s: no such builtin; there are: %s", ref, strings.Join(s.Builtins(), ", "))
}

// ReadSource reads a file that the person named.
func ReadSource(file string) (Source, error) {
	data, err := text.ReadFile(file, MaxSourceBytes)
	if err != nil {
		return Source{}, err
	}
	absolute, err := filepath.Abs(file)
	return Source{Origin: FromFile, Name: filepath.Base(file), Data: data, Path: absolute}, err
}

// Loaded is the outcome of filling a slot.
type Loaded struct {
	// Part is nil for an empty slot, or if Diagnostics holds an error.
	Part        Part
	Source      Source
	Diagnostics vm.Diagnostics
	// Files lists every path that was read or looked for: a change to one calls for another Load.
	Files []string
}

// Load reads and builds what ref names.
func (g *Game) Load(slot int, ref string) Loaded {
	return g.LoadContext(context.Background(), slot, ref)
}

// LoadContext is Load with a context that cancels the build.
func (g *Game) LoadContext(ctx context.Context, slot int, ref string) Loaded {
	switch ref {
	case "":
		return Loaded{}
	case HumanRef:
		return Loaded{Part: Human, Source: Human.Source()}
	}
	src, err := g.Slots[slot].Read(ref)
	if err != nil {
		failed := Loaded{Diagnostics: vm.Diagnose("", err)}
		if absolute, err := filepath.Abs(ref); err == nil && !strings.HasPrefix(ref, BuiltinPrefix) && !IsCommand(ref) {
			failed.Files = []string{absolute}
		}
		return failed
	}
	includer := NewIncluder(&src)
	part, diagnostics := g.BuildPart(ctx, slot, src, includer.Read)
	if ctx.Err() != nil {
		// The build may still be running, and adding to the includes.
		return Loaded{Diagnostics: vm.Diagnose(src.Name, ctx.Err())}
	}
	return Loaded{Part: part, Source: src, Diagnostics: diagnostics, Files: includer.files}
}

// Rebuild builds a stored source, reading no file.
func (g *Game) Rebuild(slot int, src Source) (Part, error) {
	if src.Origin == FromPerson {
		return Human, nil
	}
	part, diagnostics := g.BuildPart(context.Background(), slot, src, src.Included)
	return part, diagnostics.Err()
}

// Included is an Include that knows only the files kept with the source.
func (s Source) Included(name string) ([]byte, error) {
	if data, ok := s.Includes[name]; ok {
		return data, nil
	}
	return nil, fmt.Errorf("%s: %w", name, os.ErrNotExist)
}

// Includer reads the files that a source includes, and keeps them with it.
type Includer struct {
	src   *Source
	files []string
	bytes int64
}

// NewIncluder gives src an Includes map, which Read fills. Copies of src share that map.
func NewIncluder(src *Source) *Includer {
	src.Includes = map[string][]byte{}
	includer := &Includer{src: src, bytes: int64(len(src.Data))}
	if src.Path != "" && src.Origin != FromCommand {
		includer.files = []string{src.Path}
	}
	return includer
}

// Read is an Include.
func (in *Includer) Read(name string) ([]byte, error) {
	if data, err := in.src.Included(name); err == nil || in.src.Path == "" {
		return data, err
	}
	file := filepath.FromSlash(name)
	if !filepath.IsAbs(file) {
		file = filepath.Join(in.src.folder(), file)
	}
	in.files = append(in.files, file)
	data, err := text.ReadFile(file, MaxSourceBytes-in.bytes)
	if err == nil {
		in.src.Includes[name] = data
		in.bytes += int64(len(data))
	}
	return data, err
}

// Folder returns a folder of an embedded file system, for Slot.Bundled and Slot.Templates.
func Folder(files fs.FS, dir string) fs.FS {
	sub, err := fs.Sub(files, dir)
	if err != nil {
		panic(err) // dir is a constant of the program
	}
	return sub
}

func fileNames(folder fs.FS) []string {
	if folder == nil {
		return nil
	}
	names, _ := fs.Glob(folder, "*.*") // fails only for a bad pattern
	return names
}

func stem(file string) string {
	return strings.TrimSuffix(file, path.Ext(file))
}
