package tuning

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// maxMagnitude keeps every integer exact in a float64.
const maxMagnitude = 1 << 53

const unsignedNumber = `(?:0[xX][\da-fA-F_]+|0[bB][01_]+|0[oO][0-7_]+|(?:\d[\d_]*(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?)`

var (
	// A token is a number with any suffix, as in 10n or 1.5f, or else a name.
	infixToken  = regexp.MustCompile(`(` + unsignedNumber + `)(\.\B)?\w*|[\w$\x{fffd}]+`)
	spacedToken = regexp.MustCompile(`[^\s,()\[\]']+`)
	wholeToken  = regexp.MustCompile(`^[-+]?` + unsignedNumber + `$`)
)

// literal is a number as it is written.
type literal string

func (l literal) base() int {
	digits := strings.ToLower(strings.TrimLeft(string(l), "+-"))
	for prefix, base := range map[string]int{"0x": 16, "0o": 8, "0b": 2} {
		if strings.HasPrefix(digits, prefix) {
			return base
		}
	}
	return 10
}

func (l literal) isInteger() bool { return l.base() != 10 || !strings.ContainsAny(string(l), ".eE") }

func (l literal) value() (value float64, ok bool) {
	digits := strings.ReplaceAll(string(l), "_", "")
	if l.base() != 10 {
		n, err := strconv.ParseInt(digits, 0, 64)
		return float64(n), err == nil && math.Abs(float64(n)) < maxMagnitude
	}
	value, err := strconv.ParseFloat(digits, 64)
	return value, err == nil && math.Abs(value) < maxMagnitude
}

// reformat writes another value in the same base, and as a float if this is one or asFloat is set.
func (l literal) reformat(value float64, asFloat bool) string {
	if base := l.base(); base != 10 && !asFloat {
		prefix := strings.TrimLeft(string(l), "+-")[:2]
		if value < 0 {
			prefix = "-" + prefix
		}
		return prefix + strings.ToUpper(strconv.FormatInt(int64(math.Abs(value)), base))
	}
	written := strconv.FormatFloat(value, 'f', -1, 64)
	if (asFloat || !l.isInteger()) && !strings.Contains(written, ".") {
		written += ".0"
	}
	return written
}

// lastNumber finds the last number in code. Digits within a name, as in r0, are none.
func (l language) lastNumber(code string) (start, end int, found bool) {
	if l.spaced {
		for _, token := range spacedToken.FindAllStringIndex(code, -1) {
			if wholeToken.MatchString(code[token[0]:token[1]]) {
				start, end, found = token[0], token[1], true
			}
		}
		if found && code[start] == '+' {
			start++
		}
		return start, end, found
	}
	for _, token := range infixToken.FindAllStringSubmatchIndex(code, -1) {
		if token[2] >= 0 {
			start, end, found = token[2], max(token[3], token[5]), true
		}
	}
	// In "a-1" the minus subtracts; in "f(-1)" and "return -1" it is a sign.
	if found && start > 0 && code[start-1] == '-' && !endsOperand.MatchString(code[:start-1]) {
		start--
	}
	return start, end, found
}

var endsOperand = regexp.MustCompile(`[\w)\]\x{fffd}]$`)
