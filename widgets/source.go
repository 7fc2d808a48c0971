package widgets

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"github.com/alecthomas/chroma/v2"

	"botarcade/vm"
	"botarcade/widgets/paint"
)

// Annotations are what a Source shows beside and behind its text. Keys are lines from 1.
type Annotations struct {
	// Current is the line about to run, or 0.
	Current int
	// Failed shows the current line as the one that went wrong.
	Failed   bool
	Problems vm.Diagnostics
	// Breakpoints maps a line to whether its breakpoint has a condition.
	Breakpoints map[int]bool
	// Heat is the instructions spent on each line, out of HeatTotal.
	Heat      map[int]uint64
	HeatTotal uint64
}

// HeatColor tints what a profile has counted.
var HeatColor = paint.RGB(0xf0b42a)

// Source shows a highlighted file. Its row n is line n+1.
type Source struct {
	Rows
	// OnGutter gets a click beside a line.
	OnGutter func(line int)

	file     vm.File
	lines    []string
	tokens   map[int][]chroma.Token
	notes    Annotations
	problems map[int]vm.Diagnostic
	hottest  uint64
}

const (
	tabWidth     = 4
	maxShownLine = 2000
	markColumn   = 16
	heatColumn   = 44
)

// NewSource returns an empty view.
func NewSource() *Source {
	s := &Source{}
	s.init(s, s.drawLine)
	s.OnTapped = func(row int, x float32) {
		if s.OnGutter != nil && x < s.gutterWidth() {
			s.OnGutter(row + 1)
		}
	}
	return s
}

// File returns what is shown.
func (s *Source) File() vm.File { return s.file }

// Annotations returns what is shown beside the text.
func (s *Source) Annotations() Annotations { return s.notes }

// SetFile shows a file. A new text of the same file keeps the scroll position.
func (s *Source) SetFile(file vm.File) {
	if file == s.file {
		return
	}
	if file.Name != s.file.Name {
		s.top, s.left, s.selected, s.ScrolledByHand = 0, 0, -1, false
	}
	s.file, s.lines, s.tokens = file, nil, map[int][]chroma.Token{}
	if file.Text != "" {
		s.lines = strings.Split(strings.TrimSuffix(file.Text, "\n"), "\n")
	}
	longest := 0
	for _, line := range s.lines {
		longest = max(longest, len(line))
	}
	s.ContentWidth = 2*heatColumn + markColumn + float32(min(longest+2*tabWidth, maxShownLine))*paint.Code.Width("0")
	s.SetCount(len(s.lines))
}

// Annotate replaces the annotations.
func (s *Source) Annotate(notes Annotations) {
	s.notes, s.problems, s.hottest = notes, map[int]vm.Diagnostic{}, 0
	for _, problem := range notes.Problems {
		if shown, taken := s.problems[problem.Pos.Line]; problem.Pos.File == s.file.Name && (!taken || shown.Warning) {
			s.problems[problem.Pos.Line] = problem
		}
	}
	for _, count := range notes.Heat {
		s.hottest = max(s.hottest, count)
	}
	s.Refresh()
}

func (s *Source) gutterWidth() float32 {
	width := markColumn + float32(max(2, len(strconv.Itoa(len(s.lines)))))*paint.Code.Width("0") + 8
	if s.notes.HeatTotal > 0 {
		width += heatColumn
	}
	return width
}

func (s *Source) lineTokens(row int) []chroma.Token {
	const maxCached = 2000
	if _, cached := s.tokens[row]; !cached {
		if len(s.tokens) == maxCached {
			clear(s.tokens)
		}
		s.tokens[row] = highlight(s.file.Name, expandTabs(s.lines[row][:min(len(s.lines[row]), maxShownLine)]))
	}
	return s.tokens[row]
}

func expandTabs(line string) string {
	var out []rune
	for _, char := range line {
		if char == '\t' {
			out = append(out, []rune(strings.Repeat(" ", tabWidth-len(out)%tabWidth))...)
		} else {
			out = append(out, char)
		}
	}
	return string(out)
}

func (s *Source) drawLine(c *paint.Canvas, row int, box paint.Box) {
	line, middle, gutter := row+1, box.Center().Y, s.gutterWidth()
	if count := s.notes.Heat[line]; count > 0 {
		c.Rect(box, paint.Fade(HeatColor, 0.03+0.22*float32(math.Sqrt(float64(count)/float64(s.hottest)))))
	}
	problem, troubled := s.problems[line]
	problemInk := c.Bad
	if problem.Warning {
		problemInk = c.Warning
	}
	if troubled {
		c.Rect(box, paint.Fade(problemInk, 0.18))
	}
	if line == s.notes.Current {
		ink := c.Accent
		if s.notes.Failed {
			ink = c.Bad
		}
		c.Rect(box, paint.Fade(ink, 0.25))
		c.Polygon(ink, fyne.NewPos(gutter-6, middle-4), fyne.NewPos(gutter-1, middle), fyne.NewPos(gutter-6, middle+4))
	}
	s.drawGutter(c, line, middle)

	code := c.Clipped(paint.Box{X: gutter, Y: max(box.Y, 1), W: c.Size.Width - gutter - 1, H: min(box.H, c.Size.Height-1-box.Y)})
	at := fyne.NewPos(box.X+gutter+2, middle)
	for _, token := range s.lineTokens(row) {
		at.X = code.Text(at, token.Value, paint.Code, paint.Left, tokenColor(token.Type, c.Palette))
	}
	if troubled {
		code.Text(at.AddXY(14, 0), "← "+problem.Message, paint.Small, paint.Left, problemInk)
	}
}

func (s *Source) drawGutter(c *paint.Canvas, line int, middle float32) {
	right := s.gutterWidth() - 8
	c.Text(fyne.NewPos(right, middle), strconv.Itoa(line), paint.Code, paint.Right, paint.Fade(c.Muted, 0.8))
	if count := s.notes.Heat[line]; count > 0 {
		c.Text(fyne.NewPos(markColumn+heatColumn-8, middle), Percent(count, s.notes.HeatTotal), paint.Small, paint.Right, c.Ink)
	}
	if conditional, set := s.notes.Breakpoints[line]; set {
		at := fyne.NewPos(markColumn/2+1, middle)
		if c.Disc(at, 5, c.Bad); conditional {
			c.Disc(at, 2.5, c.Sunken)
		}
	}
}

// Percent gives a share in few characters.
func Percent(part, whole uint64) string {
	switch share := 100 * float64(part) / float64(max(whole, 1)); {
	case part > 0 && share < 0.1:
		return "<0.1%"
	case share < 10:
		return fmt.Sprintf("%.1f%%", share)
	default:
		return fmt.Sprintf("%.0f%%", share)
	}
}
