package debugger

import (
	"maps"
	"slices"
	"strings"

	"botarcade/app/internal/diff"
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
	// saved takes the place of both for a file that has not been seen since Restore.
	saved []Saved
}

// In returns the breakpoints of a file, at the lines where they now stand.
func (b Breakpoints) In(file vm.File) []Breakpoint {
	set := b.files[file.Name]
	if set.saved != nil {
		return place(set.saved, file)
	}
	if len(set.list) == 0 || set.text == file.Text {
		return set.list
	}
	follow := diff.Follow(trimmedLines(set.text), trimmedLines(file.Text))
	var moved []Breakpoint
	for _, breakpoint := range set.list {
		breakpoint.Line = 1 + follow(breakpoint.Line-1)
		if !slices.ContainsFunc(moved, func(other Breakpoint) bool { return other.Line == breakpoint.Line }) {
			moved = append(moved, breakpoint)
		}
	}
	return moved
}

// Rebased returns the set as it stands in a newer text, so that edits do not add up.
func (b Breakpoints) Rebased(file vm.File) Breakpoints { return b.Without(file, 0) }

// OnCode returns the set with each of a file's breakpoints moved down to a line
// that runs, since one whose line was deleted or commented out would never stop.
func (b Breakpoints) OnCode(listing *vm.Listing, file vm.File) Breakpoints {
	for _, breakpoint := range b.In(file) {
		if line := CodeLine(listing, file.Name, breakpoint.Line); line != breakpoint.Line {
			b = b.Without(file, breakpoint.Line)
			if !slices.ContainsFunc(b.In(file), func(other Breakpoint) bool { return other.Line == line }) {
				b = b.With(file, Breakpoint{line, breakpoint.Condition})
			}
		}
	}
	return b
}

// With returns the set with a breakpoint added or replaced.
func (b Breakpoints) With(file vm.File, breakpoint Breakpoint) Breakpoints {
	b = b.Without(file, breakpoint.Line)
	b.files[file.Name] = fileBreakpoints{text: file.Text, list: append(b.files[file.Name].list, breakpoint)}
	return b
}

// Without returns the set with no breakpoint at a line.
func (b Breakpoints) Without(file vm.File, line int) Breakpoints {
	files := map[string]fileBreakpoints{}
	maps.Copy(files, b.files)
	list := slices.DeleteFunc(slices.Clone(b.In(file)), func(each Breakpoint) bool { return each.Line == line })
	files[file.Name] = fileBreakpoints{text: file.Text, list: list}
	return Breakpoints{files}
}

func trimmedLines(text string) []string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return lines
}
