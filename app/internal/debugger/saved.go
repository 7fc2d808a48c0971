package debugger

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"botarcade/vm"
)

// maxSavedCode bounds what is kept of a line.
const maxSavedCode = 200

// Saved is a breakpoint as it is kept between starts of the app.
type Saved struct {
	File string
	Line int
	// Code is the text of the line, by which it is found in a file that was edited meanwhile.
	Code      string
	Condition string
}

// Save lists all breakpoints, by file name.
func (b Breakpoints) Save() []Saved {
	var all []Saved
	for _, name := range slices.Sorted(maps.Keys(b.files)) {
		set := b.files[name]
		all = append(all, set.saved...)
		if len(set.list) == 0 {
			continue
		}
		lines := savedLines(set.text)
		for _, breakpoint := range set.list {
			code := lines[max(0, min(breakpoint.Line, len(lines))-1)]
			all = append(all, Saved{name, breakpoint.Line, code, breakpoint.Condition.text})
		}
	}
	return all
}

// Restore undoes Save.
func Restore(all []Saved) Breakpoints {
	files := map[string]fileBreakpoints{}
	for _, saved := range all {
		files[saved.File] = fileBreakpoints{saved: append(files[saved.File].saved, saved)}
	}
	return Breakpoints{files}
}

func savedLines(text string) []string {
	lines := trimmedLines(text)
	for i, line := range lines {
		lines[i] = strings.ToValidUTF8(line[:min(len(line), maxSavedCode)], "")
	}
	return lines
}

// place puts each breakpoint on the nearest line with its code, or else on the line with its number.
func place(all []Saved, file vm.File) []Breakpoint {
	lines := savedLines(file.Text)
	var placed []Breakpoint
	for _, saved := range all {
		old, nearest := max(1, min(saved.Line, len(lines))), 0
		distance := func(line int) int { return max(line-old, old-line) }
		for i, code := range lines {
			if code == saved.Code && (nearest == 0 || distance(i+1) < distance(nearest)) {
				nearest = i + 1
			}
		}
		line := cmp.Or(nearest, old)
		if !slices.ContainsFunc(placed, func(other Breakpoint) bool { return other.Line == line }) {
			placed = append(placed, Breakpoint{line, restoreCondition(saved.Condition)})
		}
	}
	return placed
}

// restoreCondition reads a text for both kinds of bot. For the kind that cannot read it, it always holds.
func restoreCondition(text string) Condition {
	forCPU, _ := ParseCondition(text)
	forScript, _ := ParseScriptCondition(text)
	return Condition{text: text, tests: forCPU.tests, expression: forScript.expression}
}
