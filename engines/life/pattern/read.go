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
func Extensions() []string { return []string{".rle", ".cells", ".lif", ".life"} }

// Read takes RLE, plaintext (.cells) or Life 1.06, telling them apart by content.
// The pattern is nil exactly when the diagnostics hold an error.
func Read(file string, data []byte) (*Pattern, vm.Diagnostics) {
	r := &reader{file: file}
	if err := r.read(data); err != nil {
		return nil, vm.Diagnose(file, err)
	}
	if r.pattern.Name == "" {
		r.pattern.Name = strings.TrimSuffix(filepath.Base(file), filepath.Ext(file))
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
	source, err := text.Decode(r.file, data)
	if err != nil {
		return err
	}
	first := strings.ToLower(firstLine(source, ""))
	body := firstLine(source, "#")
	switch {
	case first == "":
		return r.errorf(0, "the file is empty")
	case strings.HasPrefix(first, "#life 1.05"):
		return r.errorf(0, "this is Life 1.05; the formats read are RLE, .cells and Life 1.06")
	case strings.HasPrefix(first, "[m2]"):
		return r.errorf(0, "this is Golly's macrocell format; the formats read are RLE, .cells and Life 1.06")
	case strings.HasPrefix(first, "#life"), isCoordinates(body):
		return r.readCoordinates(source)
	case strings.HasPrefix(body, "!"), body != "" && strings.Trim(body, ".O* \t") == "",
		text.Ext(r.file) == ".cells" && !strings.ContainsAny(body, "=$!"):
		return r.readPlaintext(source)
	}
	return r.readRLE(source)
}

// firstLine returns the first line that is neither blank nor a comment.
func firstLine(source, comment string) string {
	for line := range strings.Lines(source) {
		if line = strings.TrimSpace(line); line != "" && (comment == "" || !strings.HasPrefix(line, comment)) {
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
	if s = strings.TrimSpace(s); len(s) > limit {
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
		if y++; line != "" {
			r.pattern.Width, r.pattern.Height = max(r.pattern.Width, len(line)), y
		}
	}
	if r.pattern.Height == 0 {
		return r.errorf(0, "the file has no rows of cells")
	}
	return r.finishBox()
}

func isCoordinates(line string) bool {
	_, ok := coordinates(line)
	return ok
}

// maxCoordinate keeps the size of a box within an int of 32 bits.
const maxCoordinate = 1_000_000_000

func coordinates(line string) (image.Point, bool) {
	line = strings.TrimSpace(line)
	gap := strings.IndexAny(line, " \t")
	if gap < 0 {
		return image.Point{}, false
	}
	x, errX := strconv.Atoi(line[:gap])
	y, errY := strconv.Atoi(strings.TrimSpace(line[gap:]))
	return image.Pt(x, y), errX == nil && errY == nil && min(x, y) >= -maxCoordinate && max(x, y) <= maxCoordinate
}

// readCoordinates reads Life 1.06. The file's origin stays the pattern's centre.
func (r *reader) readCoordinates(source string) error {
	var cells []image.Point
	var box image.Rectangle
	for line := range r.lines(source) {
		line = strings.TrimSpace(line)
		if line == "" {
			continue
		}
		if line[0] == '#' {
			if _, err := r.readComment(line); err != nil {
				return err
			}
			continue
		}
		cell, ok := coordinates(line)
		if !ok {
			return r.errorf(1, "a line of Life 1.06 is two whole numbers, x and y, within a billion of 0, not %q", shorten(line))
		}
		if box = box.Union(image.Rect(cell.X, cell.Y, cell.X+1, cell.Y+1)); box.Dx() <= MaxSide && box.Dy() <= MaxSide {
			cells = append(cells, cell)
		}
	}
	r.line = 0
	if err := r.checkSize(box.Dx(), box.Dy()); err != nil {
		return err
	}
	p := New(r.pattern.Name, cells)
	p.Comment = r.pattern.Comment
	r.pattern = *p
	return nil
}
