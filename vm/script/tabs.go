package script

import (
	"strings"

	"go.starlark.net/syntax"

	"botarcade/vm"
)

// tabWarnings finds the statements whose block depends on how wide a tab is. The
// parser takes 8 and most editors show 4, so such a line is not where it seems to be.
func tabWarnings(tree *syntax.File, source string) vm.Diagnostics {
	if !strings.Contains(source, "\t") {
		return nil
	}
	c := tabChecker{lines: strings.Split(source, "\n")}
	c.block(tree.Stmts, syntax.Position{})
	return c.warnings
}

type tabChecker struct {
	lines    []string
	warnings vm.Diagnostics
}

// indentation returns false if something else precedes the position in its line.
func (c *tabChecker) indentation(at syntax.Position) (string, bool) {
	if !at.IsValid() || int(at.Line) > len(c.lines) {
		return "", false
	}
	line := c.lines[at.Line-1]
	width := len(line) - len(strings.TrimLeft(line, " \t"))
	return line[:width], width == int(at.Col)-1
}

// compare warns unless a line is indented as an earlier one is, or if it is within that one, by more of the same.
func (c *tabChecker) compare(at, earlier syntax.Position, within bool) {
	own, starts := c.indentation(at)
	other, otherStarts := c.indentation(earlier)
	if !starts || !otherStarts || own == other || within && strings.HasPrefix(own, other) || len(c.warnings) == maxErrors {
		return
	}
	relation := "in the same block as"
	if within {
		relation = "inside"
	}
	c.warnings = append(c.warnings, vm.Warningf(position(at),
		"tabs and spaces are mixed: a tab counts as 8 spaces, so this line is %s line %d; indent with spaces alone", relation, earlier.Line))
}

// block checks the statements under a header, such as a def or an else.
func (c *tabChecker) block(stmts []syntax.Stmt, header syntax.Position) {
	var first syntax.Position
	for i, stmt := range stmts {
		start := syntax.Start(stmt)
		if i == 0 {
			first = start
			c.compare(start, header, true)
		} else {
			c.compare(start, first, false)
		}
		switch s := stmt.(type) {
		case *syntax.DefStmt:
			c.block(s.Body, start)
		case *syntax.ForStmt:
			c.block(s.Body, start)
		case *syntax.WhileStmt:
			c.block(s.Body, start)
		case *syntax.IfStmt:
			c.block(s.True, start)
			c.compare(s.ElsePos, start, false)
			c.block(s.False, s.ElsePos)
		}
	}
}
