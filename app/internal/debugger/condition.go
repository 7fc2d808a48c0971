package debugger

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"botarcade/vm"
	"botarcade/vm/script"
)

// Condition is a test on a machine's values, or a script's expression. The zero Condition always holds.
type Condition struct {
	text       string
	tests      []comparison
	expression *script.Expr
}

type comparison struct {
	left, right operand
	operator    string
}

// operand is a name, or a number if the name is empty.
type operand struct {
	name   string
	number int64
}

var (
	conjunction = regexp.MustCompile(`\s*&&\s*|\s+and\s+`)
	// With spaces round the operator, a Lisp name may itself hold < > = or !.
	spacedComparison = regexp.MustCompile(`^(\[.*?\]|\S+)\s+(==|!=|<=|>=|<|>|=)\s+(\[.*?\]|\S+)$`)
	tightComparison  = regexp.MustCompile(`^([^\s<>=!]+)\s*(==|!=|<=|>=|<|>|=)\s*([^\s<>=!]+)$`)
)

// ParseCondition reads comparisons such as "r3 == 5 && [0x10] > r2".
func ParseCondition(text string) (Condition, error) {
	condition := Condition{text: strings.TrimSpace(text)}
	if condition.text == "" {
		return condition, nil
	}
	for _, clause := range conjunction.Split(condition.text, -1) {
		parts := spacedComparison.FindStringSubmatch(clause)
		if parts == nil {
			parts = tightComparison.FindStringSubmatch(clause)
		}
		if parts == nil {
			return Condition{}, fmt.Errorf("%q is not a comparison such as r3 == 5", clause)
		}
		condition.tests = append(condition.tests, comparison{parseOperand(parts[1]), parseOperand(parts[3]), parts[2]})
	}
	return condition, nil
}

// ParseScriptCondition reads any expression of a script.
func ParseScriptCondition(text string) (condition Condition, err error) {
	condition.text = strings.TrimSpace(text)
	if condition.text != "" {
		condition.expression, err = script.ParseExpr(condition.text)
	}
	return condition, err
}

func parseOperand(text string) operand {
	if number, err := ParseNumber(text); err == nil {
		return operand{number: number}
	}
	return operand{name: text}
}

// ParseNumber reads a decimal number, leading zeros and all, or one with 0x, 0b or 0o.
func ParseNumber(text string) (int64, error) {
	if number, err := strconv.ParseInt(text, 10, 64); err == nil {
		return number, nil
	}
	return strconv.ParseInt(text, 0, 64)
}

func (c Condition) String() string { return c.text }

// Unknown returns the first name in the condition that m cannot locate, or "".
func (c Condition) Unknown(m vm.Machine) string {
	for _, test := range c.tests {
		for _, side := range []operand{test.left, test.right} {
			if _, known := m.Locate(side.name); side.name != "" && !known {
				return side.name
			}
		}
	}
	return ""
}

// holds counts a name that does not exist as true: a breakpoint with a slip in
// its condition should stop too often rather than never.
func (c Condition) holds(m vm.Machine, wordBits int) bool {
	for _, test := range c.tests {
		// A negative number asks for the signed reading of a word.
		signed := test.left.number < 0 || test.right.number < 0
		left, leftKnown := test.left.value(m, signed, wordBits)
		right, rightKnown := test.right.value(m, signed, wordBits)
		if leftKnown && rightKnown && !satisfies(cmp.Compare(left, right), test.operator) {
			return false
		}
	}
	return true
}

func (o operand) value(m vm.Machine, signed bool, wordBits int) (int64, bool) {
	if o.name == "" {
		return o.number, true
	}
	location, known := m.Locate(o.name)
	if !known {
		return 0, false
	}
	value, known := m.Read(location)
	if signed {
		value = value << (64 - wordBits) >> (64 - wordBits)
	}
	return value, known
}

func satisfies(order int, operator string) bool {
	switch {
	case operator == "!=":
		return order != 0
	case order < 0:
		return operator[0] == '<'
	case order > 0:
		return operator[0] == '>'
	}
	return strings.HasSuffix(operator, "=")
}
