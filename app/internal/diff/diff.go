// Package diff compares two texts line by line.
package diff

import (
	"slices"
	"strings"

	"github.com/aymanbagabas/go-udiff/lcs"
)

// Kind tells which of the two texts have a line.
type Kind uint8

// The kinds of line.
const (
	Unchanged Kind = iota
	Removed
	Added
)

// Line is a line of either text, or of both.
type Line struct {
	Kind Kind
	// Old and New count from 1, and are 0 for the text that lacks the line.
	Old, New int
	Text     string
}

// File is all lines of two versions of a file. Within a change, the removed lines come first.
type File struct {
	Name           string
	Lines          []Line
	Added, Removed int
}

// Changed reports whether the versions differ in any line.
func (f File) Changed() bool { return f.Added+f.Removed > 0 }

// Compare finds the differences between two texts. It ignores how their lines end.
func Compare(name, before, after string) File {
	oldLines, newLines := split(before), split(after)
	file := File{Name: name, Lines: make([]Line, 0, max(len(oldLines), len(newLines)))}
	var next pair
	changeUpTo := func(end pair) {
		for ; next.old < end.old; next.old++ {
			file.Lines = append(file.Lines, Line{Kind: Removed, Old: next.old + 1, Text: oldLines[next.old]})
			file.Removed++
		}
		for ; next.new < end.new; next.new++ {
			file.Lines = append(file.Lines, Line{Kind: Added, New: next.new + 1, Text: newLines[next.new]})
			file.Added++
		}
	}
	for _, common := range commonLines(oldLines, newLines) {
		changeUpTo(common)
		next = pair{common.old + 1, common.new + 1}
		file.Lines = append(file.Lines, Line{Old: next.old, New: next.new, Text: newLines[common.new]})
	}
	changeUpTo(pair{len(oldLines), len(newLines)})
	return file
}

// Follow returns a function that finds where a line of before stands in after,
// counting from 0. A line that was rewritten or removed gets the one in its place.
func Follow(before, after []string) func(line int) int {
	common := commonLines(before, after)
	return func(line int) int {
		at, kept := slices.BinarySearchFunc(common, line, func(p pair, line int) int { return p.old - line })
		if kept {
			return common[at].new
		}
		if line < len(before) && occursOnce(before, before[line]) && occursOnce(after, before[line]) {
			return slices.Index(after, before[line]) // it was moved
		}
		start, end := pair{}, len(after)
		if at > 0 {
			start = pair{common[at-1].old + 1, common[at-1].new + 1}
		}
		if at < len(common) {
			end = common[at].new
		}
		replacement := start.new + min(line-start.old, max(0, end-start.new-1))
		return max(0, min(replacement, len(after)-1))
	}
}

func occursOnce(lines []string, line string) bool {
	first := slices.Index(lines, line)
	return first >= 0 && !slices.Contains(lines[first+1:], line)
}

func split(text string) []string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.TrimRight(line, "\r\n"))
	}
	return lines
}

// pair is a line's index in each text.
type pair struct{ old, new int }

// commonLines pairs the lines that were kept, in order.
func commonLines(before, after []string) []pair {
	// The library gives up after a hundred edits, so lines that cannot match are taken out first.
	oldLines, oldIndexes := alsoIn(before, after)
	newLines, newIndexes := alsoIn(after, before)
	common := appendCommon(nil, oldLines, newLines, pair{})
	for i, p := range common {
		common[i] = pair{oldIndexes[p.old], newIndexes[p.new]}
	}
	return common
}

// appendCommon searches again in each stretch that the library left as one replacement.
func appendCommon(common []pair, before, after []string, offset pair) []pair {
	if len(before) == 0 || len(after) == 0 {
		return common
	}
	var next pair
	keepUpTo := func(old int) {
		for ; next.old < old; next = (pair{next.old + 1, next.new + 1}) {
			common = append(common, pair{offset.old + next.old, offset.new + next.new})
		}
	}
	for _, d := range lcs.DiffLines(before, after) {
		keepUpTo(d.Start)
		if d.End-d.Start < len(before) {
			common = appendCommon(common, before[d.Start:d.End], after[d.ReplStart:d.ReplEnd], pair{offset.old + d.Start, offset.new + d.ReplStart})
		}
		next = pair{d.End, d.ReplEnd}
	}
	keepUpTo(len(before))
	return common
}

// alsoIn returns those of the lines that the other text has too, with their indexes.
func alsoIn(lines, other []string) (shared []string, indexes []int) {
	present := make(map[string]bool, len(other))
	for _, line := range other {
		present[line] = true
	}
	for i, line := range lines {
		if present[line] {
			shared = append(shared, line)
			indexes = append(indexes, i)
		}
	}
	return shared, indexes
}
