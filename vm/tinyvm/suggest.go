package tinyvm

import (
	"iter"
	"strings"
)

// maxSuggestedLength bounds the quadratic comparison of two names.
const maxSuggestedLength = 40

// suggestion returns a remark that names the likeliest intended word, or "".
func suggestion(wrong string, known iter.Seq[string]) string {
	if len(wrong) > maxSuggestedLength {
		return ""
	}
	best, bound := "", min(1+len(wrong)/5, 2)
	for name := range known {
		if len(name) > len(wrong)+bound || len(name) < len(wrong)-bound {
			continue
		}
		distance := editDistance(strings.ToLower(wrong), strings.ToLower(name))
		if distance < bound || distance == bound && (best == "" || name < best) {
			best, bound = name, distance
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b string) int {
	older, above, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, above, row = above, row, older
		row[0] = i + 1
		for j := range len(b) {
			row[j+1] = min(above[j+1]+1, row[j]+1, above[j]+int(truth(a[i] != b[j])))
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
