// Package diffview shows the differences between two versions of some files.
package diffview

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"botarcade/app/internal/diff"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	// contextLines stay in view on each side of a change.
	contextLines = 3
	// maxLineBytes keeps a line of a generated file from stalling the window.
	maxLineBytes = 2000
	tabWidth     = 4
)

// View is a unified diff. Long stretches of unchanged lines are folded until they are clicked.
type View struct {
	// Rows goes in the layout. Its Empty text shows while no file has a change.
	Rows *widgets.Rows

	rows []row
	// digits is the width of the longest line number.
	digits int
}

// row is a file's name, a fold, or else a line.
type row struct {
	heading string
	folded  []diff.Line
	line    diff.Line
	// counterpart is the text that a changed line replaces or is replaced by, or "".
	counterpart string
}

// New returns an empty view.
func New() *View {
	v := &View{}
	v.Rows = widgets.NewRows(v.drawRow)
	v.Rows.Unselectable = true
	v.Rows.Empty = "There are no differences."
	v.Rows.OnTapped = func(index int, _ float32) { v.unfold(index) }
	return v
}

// Show shows the files that have changes, under their names if it is given several.
func (v *View) Show(files ...diff.File) {
	v.rows, v.digits = nil, 2
	longest := 0
	for _, file := range files {
		if !file.Changed() {
			continue
		}
		if len(files) > 1 {
			v.rows = append(v.rows, row{heading: file.Name})
		}
		v.rows = append(v.rows, layOut(file.Lines)...)
		v.digits = max(v.digits, len(strconv.Itoa(len(file.Lines))))
		for _, line := range file.Lines {
			longest = max(longest, len(line.Text)+tabWidth*strings.Count(line.Text, "\t"))
		}
	}
	v.Rows.ContentWidth = v.gutterWidth() + float32(min(longest, maxLineBytes))*paint.Code.Width("0")
	v.Rows.SetCount(len(v.rows))
	v.Rows.ScrollToRow(0)
}

// Text returns the rows in words, a changed line after its sign.
func (v *View) Text() string {
	var text strings.Builder
	for _, r := range v.rows {
		switch {
		case r.heading != "":
			text.WriteString(r.heading)
		case r.folded != nil:
			text.WriteString(foldLabel(r))
		default:
			text.WriteString([...]string{" ", "-", "+"}[r.line.Kind] + r.line.Text)
		}
		text.WriteByte('\n')
	}
	return text.String()
}

func foldLabel(r row) string { return phrase.Plural(len(r.folded), "unchanged line") }

func layOut(lines []diff.Line) []row {
	var rows []row
	for len(lines) > 0 {
		unchanged := takeAll(&lines, diff.Unchanged)
		head, tail := contextLines, contextLines
		if len(rows) == 0 {
			head = 0
		}
		if len(lines) == 0 {
			tail = 0
		}
		if len(unchanged) > head+tail+1 {
			rows = append(rows, lineRows(unchanged[:head], nil)...)
			rows = append(rows, row{folded: unchanged[head : len(unchanged)-tail]})
			unchanged = unchanged[len(unchanged)-tail:]
		}
		removed := takeAll(&lines, diff.Removed)
		added := takeAll(&lines, diff.Added)
		rows = append(rows, slices.Concat(lineRows(unchanged, nil), lineRows(removed, added), lineRows(added, removed))...)
	}
	return rows
}

// takeAll cuts the leading lines of one kind off lines.
func takeAll(lines *[]diff.Line, kind diff.Kind) []diff.Line {
	count := slices.IndexFunc(*lines, func(line diff.Line) bool { return line.Kind != kind })
	if count < 0 {
		count = len(*lines)
	}
	taken := (*lines)[:count]
	*lines = (*lines)[count:]
	return taken
}

// lineRows pairs lines with their counterparts only where a change replaces line for line.
func lineRows(lines, counterparts []diff.Line) []row {
	rows := make([]row, len(lines))
	for i, line := range lines {
		rows[i].line = line
		if len(counterparts) == len(lines) {
			rows[i].counterpart = counterparts[i].Text
		}
	}
	return rows
}

func (v *View) unfold(index int) {
	if folded := v.rows[index].folded; folded != nil {
		v.rows = slices.Replace(v.rows, index, index+1, lineRows(folded, nil)...)
		v.Rows.SetCount(len(v.rows))
	}
}

func (v *View) numberWidth() float32 { return float32(v.digits+1) * paint.Code.Width("0") }

func (v *View) gutterWidth() float32 { return 2*v.numberWidth() + 22 }

func (v *View) drawRow(c *paint.Canvas, index int, box paint.Box) {
	r, middle := v.rows[index], box.Center().Y
	switch {
	case r.heading != "":
		c.Rect(box, c.Raised)
		c.Text(fyne.NewPos(8, middle), r.heading, paint.Strong, paint.Left, c.Ink)
	case r.folded != nil:
		c.Rect(box, paint.Fade(c.Accent, 0.08))
		c.Text(fyne.NewPos(v.gutterWidth(), middle), "… "+foldLabel(r), paint.Small, paint.Left, c.Accent)
	default:
		v.drawLine(c, r, box)
	}
}

func (v *View) drawLine(c *paint.Canvas, r row, box paint.Box) {
	middle, gutter := box.Center().Y, v.gutterWidth()
	tint, sign := c.Good, "+"
	if r.line.Kind == diff.Removed {
		tint, sign = c.Bad, "−"
	}
	if r.line.Kind != diff.Unchanged {
		c.Rect(box, paint.Fade(tint, 0.13))
		c.Text(fyne.NewPos(gutter-10, middle), sign, paint.Code, paint.Center, tint)
	}
	for column, number := range []int{r.line.Old, r.line.New} {
		if number > 0 {
			c.Text(fyne.NewPos(float32(column+1)*v.numberWidth(), middle), strconv.Itoa(number), paint.Code, paint.Right, paint.Fade(c.Muted, 0.8))
		}
	}
	code := c.Clipped(paint.Box{X: gutter, Y: max(box.Y, 1), W: c.Size.Width - gutter - 1, H: min(box.H, c.Size.Height-1-box.Y)})
	text, left := displayed(r.line.Text), box.X+gutter
	if from, to := changedSpan(text, displayed(r.counterpart)); to-from < len(text) {
		x := left + paint.Code.Width(string(text[:from]))
		code.Rect(paint.Box{X: x, Y: box.Y, W: paint.Code.Width(string(text[from:to])), H: box.H}, paint.Fade(tint, 0.3))
	}
	code.Text(fyne.NewPos(left, middle), string(text), paint.Code, paint.Left, c.Ink)
}

// displayed cuts a line to length and expands its tabs.
func displayed(line string) []rune {
	var text []rune
	for _, char := range line[:min(len(line), maxLineBytes)] {
		if char == '\t' {
			text = append(text, []rune(strings.Repeat(" ", tabWidth-len(text)%tabWidth))...)
		} else {
			text = append(text, char)
		}
	}
	return text
}

// changedSpan returns the part of text between the start and the end that it shares with other.
func changedSpan(text, other []rune) (from, to int) {
	shorter := min(len(text), len(other))
	for from < shorter && text[from] == other[from] {
		from++
	}
	tail := 0
	for tail < shorter-from && text[len(text)-1-tail] == other[len(other)-1-tail] {
		tail++
	}
	return from, len(text) - tail
}
