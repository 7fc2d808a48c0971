package diff

import (
	"cmp"
	"slices"
)

// edit replaces the lines from start up to end.
type edit struct {
	start, end int
	lines      []string
}

// Merge makes in base the changes of two versions of it. It fails if they change
// the same line differently, or add different lines at the same place.
func Merge(base, one, other []string) (merged []string, ok bool) {
	all := append(edits(base, one), edits(base, other)...)
	slices.SortFunc(all, func(a, b edit) int { return cmp.Or(a.start-b.start, a.end-b.end) })
	all = slices.CompactFunc(all, func(a, b edit) bool { return a.start == b.start && a.end == b.end && slices.Equal(a.lines, b.lines) })
	next := 0
	for i, e := range all {
		if e.start < next || i > 0 && e.end == all[i-1].start {
			return nil, false
		}
		merged = append(append(merged, base[next:e.start]...), e.lines...)
		next = e.end
	}
	return append(merged, base[next:]...), true
}

func edits(before, after []string) []edit {
	var found []edit
	var next pair
	for _, common := range append(commonLines(before, after), pair{len(before), len(after)}) {
		if common != next {
			found = append(found, edit{next.old, common.old, after[next.new:common.new]})
		}
		next = pair{common.old + 1, common.new + 1}
	}
	return found
}
