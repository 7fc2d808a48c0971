package debugger

import (
	"maps"
	"slices"
	"sort"
	"strings"

	"botarcade/vm"
)

// Breakpoint stops a run before a source line.
type Breakpoint struct {
	Line      int
	Condition Condition
}

// Breakpoints is an immutable set that remembers the text each was set in, so
// that it can find their lines again in an edited file.
type Breakpoints struct {
	files map[string]fileBreakpoints
}

type fileBreakpoints struct {
	text string
	list []Breakpoint
}

// In returns the breakpoints of a file, at the lines where they now stand.
func (b Breakpoints) In(file vm.File) []Breakpoint {
	set := b.files[file.Name]
	if len(set.list) == 0 || set.text == file.Text {
		return set.list
	}
	before, after := trimmedLines(set.text), trimmedLines(file.Text)
	var moved []Breakpoint
	for _, breakpoint := range set.list {
		breakpoint.Line = 1 + min(followLine(before, after, breakpoint.Line-1), len(after)-1)
		if !slices.ContainsFunc(moved, func(other Breakpoint) bool { return other.Line == breakpoint.Line }) {
			moved = append(moved, breakpoint)
		}
	}
	return moved
}

// Rebased returns the set as it stands in a newer text, so that edits do not add up.
func (b Breakpoints) Rebased(file vm.File) Breakpoints { return b.Without(file, 0) }

// With returns the set with a breakpoint added or replaced.
func (b Breakpoints) With(file vm.File, breakpoint Breakpoint) Breakpoints {
	b = b.Without(file, breakpoint.Line)
	b.files[file.Name] = fileBreakpoints{file.Text, append(b.files[file.Name].list, breakpoint)}
	return b
}

// Without returns the set with no breakpoint at a line.
func (b Breakpoints) Without(file vm.File, line int) Breakpoints {
	files := map[string]fileBreakpoints{}
	maps.Copy(files, b.files)
	list := slices.DeleteFunc(slices.Clone(b.In(file)), func(each Breakpoint) bool { return each.Line == line })
	files[file.Name] = fileBreakpoints{file.Text, list}
	return Breakpoints{files}
}

func trimmedLines(text string) []string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return lines
}

// followLine finds where before[line] went, as a patience diff would: it narrows
// both texts to the stretch between the nearest lines that are unique in each.
func followLine(before, after []string, line int) int {
	head := 0
	for head < min(len(before), len(after)) && before[head] == after[head] {
		head++
	}
	tail := 0
	for tail < min(len(before), len(after))-head && before[len(before)-1-tail] == after[len(after)-1-tail] {
		tail++
	}
	switch {
	case line < head:
		return line
	case line >= len(before)-tail:
		return line + len(after) - len(before)
	}
	before, after, line = before[head:len(before)-tail], after[head:len(after)-tail], line-head
	pairs := uniquePairs(before, after)
	next := sort.Search(len(pairs), func(i int) bool { return pairs[i].before >= line })
	switch {
	case len(pairs) == 0: // the line itself was rewritten
		return head + min(line, max(0, len(after)-1))
	case next < len(pairs) && pairs[next].before == line:
		return head + pairs[next].after
	}
	from, to := linePair{-1, -1}, linePair{len(before), len(after)}
	if next > 0 {
		from = pairs[next-1]
	}
	if next < len(pairs) {
		to.before = pairs[next].before
		if pairs[next].after > from.after {
			to.after = pairs[next].after
		}
	}
	return head + from.after + 1 + followLine(before[from.before+1:to.before], after[from.after+1:to.after], line-from.before-1)
}

type linePair struct{ before, after int }

// uniquePairs lists the lines that occur exactly once in each text, in the order of the first.
func uniquePairs(before, after []string) []linePair {
	const repeated = -1
	index := func(lines []string) map[string]int {
		at := make(map[string]int, len(lines))
		for i, line := range lines {
			if _, seen := at[line]; seen {
				i = repeated
			}
			at[line] = i
		}
		return at
	}
	inBefore, inAfter := index(before), index(after)
	var pairs []linePair
	for i, line := range before {
		if j, present := inAfter[line]; present && j != repeated && inBefore[line] != repeated {
			pairs = append(pairs, linePair{i, j})
		}
	}
	return pairs
}
