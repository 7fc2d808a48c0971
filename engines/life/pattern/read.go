package pattern

import (
	"image"
	"iter"
	"path/filepath"
	"strconv"
	"strings"

	"botarcade/vm"
	"botarcade/vm/text"
)

// MaxFileBytes bounds a pattern file. A full world in the wordiest format takes under 3 MiB.
const MaxFileBytes = 16 << 20

// Extensions returns those of the files that Read takes.
func Extensions() []string {
	extensions := []string{".rle", ".cells", ".lif", ".life", ".mc"}
	for _, plain := range extensions {
		extensions = append(extensions, plain+gzipExtension)
	}
	return extensions
}

// Read takes RLE, plaintext (.cells), Life 1.05, Life 1.06 or macrocell, each
// perhaps compressed with gzip, and tells them apart by content.
// The pattern is nil exactly when the diagnostics hold an error.
func Read(file string, data []byte) (*Pattern, vm.Diagnostics) {
	r := &reader{file: file}
	if err := r.read(data); err != nil {
		return nil, vm.Diagnose(file, err)
	}
	if r.pattern.Name == "" {
		r.pattern.Name = strings.TrimSuffix(r.unpackedName(), filepath.Ext(r.unpackedName()))
	}
	return &r.pattern, r.warnings
}

type reader struct {
	file     string
	line     int
	pattern  Pattern
	warnings vm.Diagnostics
}

func (r *reader) read(data []byte) error {
	if len(data) > MaxFileBytes {
		return r.errorf(0, "the file is larger than the limit of %d MiB", MaxFileBytes>>20)
	}
	data, err := r.unpack(data)
	if err != nil {
		return err
	}
	source, err := text.Decode(r.file, data)
	if err != nil {
		return err
	}
	first := strings.ToLower(firstLine(source, ""))
	body := firstLine(source, "#")
	switch {
	case first == "":
		return r.errorf(0, "the file is empty")
	case strings.HasPrefix(first, "[m2]"):
		return r.readMacrocell(source)
	case strings.HasPrefix(first, "#mcell"):
		return r.errorf(0, "this is MCell's format; the formats read are RLE, .cells, Life 1.05, Life 1.06 and macrocell")
	case strings.HasPrefix(first, "#life 1.05") && !isCoordinates(body), strings.Trim(body, ".*") == "" && hasSeveralBlocks(source):
		return r.readBlocks(source)
	case strings.HasPrefix(first, "#life"), isCoordinates(body):
		return r.readCoordinates(source)
	case strings.HasPrefix(body, "!"), body != "" && strings.Trim(body, ".O* \t") == "",
		text.Ext(r.unpackedName()) == ".cells" && !strings.ContainsAny(body, "=$!"):
		return r.readPlaintext(source)
	}
	return r.readRLE(source)
}

// firstLine returns the first line that is neither blank nor a comment.
func firstLine(source, comment string) string {
	for line := range strings.Lines(source) {
		line = strings.TrimSpace(line)
		if line != "" && (comment == "" || !strings.HasPrefix(line, comment)) {
			return line
		}
	}
	return ""
}

// lines yields each line without its trailing space, and keeps r.line on it.
func (r *reader) lines(source string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for line := range strings.Lines(source) {
			r.line++
			if !yield(strings.TrimRight(line, " \t\n")) {
				return
			}
		}
	}
}

func (r *reader) errorf(column int, format string, args ...any) error {
	return vm.Errorf(vm.Pos{File: r.file, Line: r.line, Column: column}, format, args...)
}

func (r *reader) warnf(format string, args ...any) {
	r.warnings.Add(vm.Warningf(vm.Pos{File: r.file, Line: r.line}, format, args...))
}

func (r *reader) checkSize(width, height int) error {
	if width <= MaxSide && height <= MaxSide {
		return nil
	}
	name := "the pattern"
	if r.pattern.Name != "" {
		name = strconv.Quote(r.pattern.Name)
	}
	return r.errorf(0, "%s is %dx%d, larger than the %dx%d world", name, width, height, MaxSide, MaxSide)
}

func (r *reader) name(name string) {
	r.pattern.Name = shorten(name)
	for _, extension := range Extensions() {
		r.pattern.Name = strings.TrimSuffix(r.pattern.Name, extension)
	}
}

func (r *reader) comment(comment string) {
	if r.pattern.Comment == "" {
		r.pattern.Comment = shorten(comment)
	}
}

// shorten makes text from a file fit for a message.
func shorten(s string) string {
	const limit = 120
	s = strings.TrimSpace(s)
	if len(s) > limit {
		return strings.ToValidUTF8(s[:limit], "") + "…"
	}
	return s
}

// add takes a run of live cells. Beyond the limit it only measures, so that the refusal can give the size.
func (r *reader) add(x, y, count int) {
	p := &r.pattern
	p.Width, p.Height = max(p.Width, x+count), max(p.Height, y+1)
	if p.Width <= MaxSide && p.Height <= MaxSide {
		for i := range count {
			p.Cells = append(p.Cells, image.Pt(x+i, y))
		}
	}
}

func (r *reader) finishBox() error {
	r.line = 0
	r.pattern.Centre = middle(r.pattern.Width, r.pattern.Height)
	return r.checkSize(r.pattern.Width, r.pattern.Height)
}

func (r *reader) readPlaintext(source string) error {
	y := 0
	for line := range r.lines(source) {
		if trimmed := strings.TrimSpace(line); strings.HasPrefix(trimmed, "!") || strings.HasPrefix(trimmed, "#") {
			if name, named := strings.CutPrefix(trimmed[1:], "Name:"); named {
				r.name(name)
			} else {
				r.comment(trimmed[1:])
			}
			continue
		}
		if line == "" && r.pattern.Height == 0 {
			continue // blank lines count as rows only between rows
		}
		for x, c := range line {
			switch c {
			case 'O', 'o', '*':
				r.add(x, y, 1)
			case '.', ' ':
			default:
				return r.errorf(x+1, "%q is not a cell: a row of .cells has . for dead and O for alive", c)
			}
		}
		y++
		if line != "" {
			r.pattern.Width, r.pattern.Height = max(r.pattern.Width, len(line)), y
		}
	}
	if r.pattern.Height == 0 {
		return r.errorf(0, "the file has no rows of cells")
	}
	return r.finishBox()
}
