package textbuf

import "github.com/aymanbagabas/go-udiff/lcs"

// MatchLines returns, for each line of before, its index in after, or -1 if it
// was deleted. Lines that were rewritten in place are paired in order.
func MatchLines(before, after []string) []int {
	moved := make([]int, 0, len(before))
	next := 0 // in after
	keepUpTo := func(end int) {
		for len(moved) < end {
			moved = append(moved, next)
			next++
		}
	}
	for _, diff := range lcs.DiffLines(before, after) {
		keepUpTo(diff.Start + min(diff.End-diff.Start, diff.ReplEnd-diff.ReplStart))
		for len(moved) < diff.End {
			moved = append(moved, -1)
		}
		next = diff.ReplEnd
	}
	keepUpTo(len(before))
	return moved
}
