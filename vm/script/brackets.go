package script

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"botarcade/vm"
)

const openers, closers = "([{", ")]}"

var (
	// grammarError tells the parser's errors from the scanner's, which no bracket causes.
	grammarError = regexp.MustCompile(`^(got |conditional expression|keyword argument|.* does not associate)`)
	// bracketToken also matches strings and comments, so that the brackets in them are passed over.
	bracketToken = regexp.MustCompile(`(?s)"""(\\.|[^\\])*?"""|'''(\\.|[^\\])*?'''|"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'|#[^\n]*|[][(){}]`)
)

// bracketAdvice names the bracket that is open at a syntax error and is never closed, or is empty.
// Within brackets a line's end counts for nothing, so the parser may notice only many lines later.
// The text that was parsed begins at lines[first].
func bracketAdvice(message string, lines []string, first int, at vm.Pos) string {
	if !grammarError.MatchString(message) || at.Line <= first {
		return ""
	}
	source, line := strings.Join(lines[first:], ""), []rune(lines[at.Line-1])
	errorAt := len(strings.Join(lines[first:at.Line-1], "")) + len(string(line[:min(max(at.Column-1, 0), len(line))]))
	open := unclosedBracket(source, errorAt)
	if open < 0 {
		return ""
	}
	before := source[:open]
	column := utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	return fmt.Sprintf(" (the '%c' on line %d, column %d, is still open)", source[open], first+strings.Count(before, "\n")+1, column)
}

// unclosedBracket returns the offset of the innermost bracket that is open at an offset and gets no partner, or -1.
func unclosedBracket(source string, errorAt int) int {
	var stack []int
	found := -1
	abandon := func(depth int) {
		for _, open := range stack[depth:] {
			if open < errorAt {
				found = max(found, open)
			}
		}
		stack = stack[:depth]
	}
	for _, token := range bracketToken.FindAllStringIndex(source, -1) {
		at := token[0]
		kind := strings.IndexByte(closers, source[at])
		switch {
		case strings.IndexByte(openers, source[at]) >= 0:
			stack = append(stack, at)
		case kind >= 0:
			// A closer of another kind ends the brackets inside its own, or all of them if it has none.
			partner := -1
			for depth, open := range slices.Backward(stack) {
				if source[open] == openers[kind] {
					partner = depth
					break
				}
			}
			abandon(partner + 1)
			stack = stack[:max(partner, 0)]
		}
	}
	abandon(0)
	return found
}
