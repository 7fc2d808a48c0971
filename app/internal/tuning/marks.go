package tuning

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
)

// maxMarks is far more than any budget of games could tune.
const maxMarks = 200

var (
	keyword        = regexp.MustCompile(`(?i)\btune\b`)
	leadingKeyword = regexp.MustCompile(`(?i)^\s*tune\b`)
	// rangeAttempt is what was surely meant as a mark, wherever it stands in a comment.
	rangeAttempt = regexp.MustCompile(`(?i)\btune[:\s]*[-+]?[\w.]*\s*\.\.`)
	markSyntax   = regexp.MustCompile(`(?i)^tune[:\s]\s*([-+]?` + unsignedNumber + `)\s*\.\.\s*([-+]?` + unsignedNumber + `)(?:$|[\s,;:)])`)
	// definedName finds RIPE in "RIPE = ", `"RIPE": ` and "(define RIPE ".
	definedName = regexp.MustCompile(`([A-Za-z_][\w.]*)["']?\s*(?::\s*\w+\s*=|:?=|:)\s*["']?$|\((?:define\s+)?([A-Za-z*][^\s()]*)\s+$`)
)

// Mark is a number that a comment offers for tuning.
type Mark struct {
	// Name is what the line defines, or else "line 12".
	Name string
	Pos  vm.Pos
	// Value is the number in the file, from Low to High.
	Value, Low, High float64
	// Whole tells that the range is one of integers.
	Whole bool

	written literal
	start   int
}

// Format writes a value as it would stand in the file.
func (m Mark) Format(value float64) string {
	if value == m.Value {
		return string(m.written)
	}
	return m.written.reformat(value, !m.Whole)
}

// Share tells how far along the range a value is, from 0 to 1.
func (m Mark) Share(value float64) float64 { return (value - m.Low) / (m.High - m.Low) }

// at returns the allowed value nearest to a share of the range. Fractions keep
// three or four digits of the range's width, since games cannot resolve more.
func (m Mark) at(share float64) float64 {
	value := m.Low + share*(m.High-m.Low)
	decimals := 0
	if !m.Whole {
		decimals = max(0, 3-int(math.Floor(math.Log10(m.High-m.Low))))
	}
	value, _ = strconv.ParseFloat(strconv.FormatFloat(value, 'f', decimals, 64), 64)
	if value == 0 {
		value = 0 // and not -0
	}
	return min(max(value, m.Low), m.High)
}

// Values has a number for each mark.
type Values []float64

// Template is a bot's source with its marks.
type Template struct {
	Marks []Mark
	// Warnings tell of marks that are left as they are.
	Warnings vm.Diagnostics

	source  match.Source
	overlay text.Overlay
}

// Parse finds the marks of a source. It fails with vm.Diagnostics if one is bad or there is none.
func Parse(src match.Source) (*Template, error) {
	file := vm.Pos{File: src.Name}
	if _, err := text.Decode(src.Name, src.Data); err != nil || src.Data == nil || src.Origin == match.FromCommand {
		return nil, vm.Diagnostics{vm.Errorf(file, "only a bot that is a text file can be tuned")}
	}
	t := &Template{source: src, overlay: text.NewOverlay(src.Data)}
	var problems vm.Diagnostics
	t.Marks, problems = findMarks(src.Name, t.overlay.ASCII)
	t.warnOfIncludedMarks()
	if len(problems) == 0 && len(t.Marks) == 0 {
		lang, _ := languageOf(src.Name, t.overlay.ASCII)
		problems = append(t.Warnings, vm.Errorf(file, `no number is marked for tuning: put a comment such as "%s tune 4..100" after one`, lang.comments[0]))
	}
	if err := problems.Err(); err != nil {
		return nil, err
	}
	return t, nil
}

func (t *Template) warnOfIncludedMarks() {
	for _, name := range slices.Sorted(maps.Keys(t.source.Includes)) {
		if marks, _ := findMarks(name, text.NewOverlay(t.source.Includes[name]).ASCII); len(marks) > 0 {
			t.Warnings.Add(vm.Warningf(marks[0].Pos, "marks in an included file are not tuned: move them to %s", t.source.Name))
		}
	}
}

// Original returns the values that the file has.
func (t *Template) Original() Values {
	values := make(Values, len(t.Marks))
	for i, mark := range t.Marks {
		values[i] = mark.Value
	}
	return values
}

// Fill returns the file with other values. Every other byte stays as it is.
func (t *Template) Fill(values Values) []byte {
	edits := make([]text.Edit, len(t.Marks))
	for i, mark := range t.Marks {
		edits[i] = text.Edit{Start: mark.start, End: mark.start + len(mark.written), Text: mark.Format(values[i])}
		if values[i] < 0 && strings.HasSuffix(t.overlay.ASCII[:mark.start], "-") {
			edits[i].Text = " " + edits[i].Text // two minuses are another operator
		}
	}
	return t.overlay.Apply(edits)
}

func findMarks(name, source string) (marks []Mark, problems vm.Diagnostics) {
	lang, known := languageOf(name, source)
	for c := range lang.commentsIn(source, known) {
		at, isMark := c.markOffset()
		if !isMark {
			continue
		}
		mark, err := lang.readMark(c, c.text[at:])
		mark.Pos = vm.Pos{File: name, Line: c.line}
		switch {
		case err != nil:
			problems.Add(vm.Errorf(mark.Pos, "%v", err))
		case len(marks) > 0 && marks[len(marks)-1].start >= mark.start:
			problems.Add(vm.Errorf(mark.Pos, "this number is marked twice"))
		case len(marks) == maxMarks:
			return nil, append(problems, vm.Errorf(mark.Pos, "at most %d numbers can be tuned at once", maxMarks))
		default:
			marks = append(marks, mark)
		}
	}
	return marks, problems
}

// markOffset tells a mark, good or bad, from prose about tuning and from a line that is commented out.
func (c comment) markOffset() (at int, isMark bool) {
	leading := leadingKeyword.FindStringIndex(c.text)
	attempt := rangeAttempt.FindStringIndex(c.text)
	alone := strings.TrimSpace(c.code) == ""
	switch {
	case leading == nil && (attempt == nil || alone):
		return 0, false
	case leading == nil || attempt != nil && !alone:
		return attempt[0], true
	}
	at, rest := leading[1]-len("tune"), c.text[leading[1]:]
	if alone {
		return at, attempt != nil && attempt[0] == at
	}
	return at, len(strings.Fields(rest)) < 2 || strings.ContainsAny(rest, "0123456789")
}

func (l language) readMark(c comment, words string) (Mark, error) {
	bounds := markSyntax.FindStringSubmatch(strings.TrimSpace(words))
	if bounds == nil || strings.Contains(words, "...") {
		return Mark{}, fmt.Errorf(`a mark is "tune LOW..HIGH", as in "%s tune 4..100" or "%[1]s tune 0.0..1.0"`, l.comments[0])
	}
	start, end, found := l.lastNumber(c.bare)
	if !found {
		start, end, found = l.lastNumber(c.code) // as in the shell's DEPTH="4"
	}
	if !found {
		return Mark{}, errors.New("there is no number before this mark on its line")
	}
	low, high := literal(bounds[1]), literal(bounds[2])
	m := Mark{Name: fmt.Sprint("line ", c.line), Whole: low.isInteger() && high.isInteger(), written: literal(c.code[start:end]), start: c.start + start}
	if name := definedName.FindStringSubmatch(c.code[:start]); name != nil && (name[1] != "" || l.spaced) {
		m.Name = name[1] + name[2]
	}
	var fit [3]bool
	m.Low, fit[0] = low.value()
	m.High, fit[1] = high.value()
	m.Value, fit[2] = m.written.value()
	switch {
	case fit != [3]bool{true, true, true}:
		return m, errors.New("a number of this mark is too large to be tuned")
	case m.Low >= m.High:
		return m, fmt.Errorf("the range %s..%s must go from a lower number to a higher one", low, high)
	case m.Value < m.Low || m.Value > m.High:
		return m, fmt.Errorf("the marked number, %s, is outside its range %s..%s", m.written, low, high)
	case m.Whole && m.Value != math.Round(m.Value):
		return m, fmt.Errorf("a range of integers gives integers, which %s is not: write %.1f..%.1f for fractions", m.written, m.Low, m.High)
	}
	return m, nil
}
