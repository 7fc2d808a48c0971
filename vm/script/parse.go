package script

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

const (
	maxNesting   = 1000
	maxNameBytes = 200
	// maxErrors of one kind are looked for: each costs a pass over the file or its names.
	maxErrors = 30
)

var language = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, LoadBindsGlobally: true, Recursion: true}

// parse returns the resolved tree of a source, with its errors and warnings in file order.
func parse(name, source string, isPredeclared func(name string) bool) (*syntax.File, vm.Diagnostics) {
	tree, err := language.Parse(name, source, 0)
	if err != nil {
		return nil, syntaxErrors(name, source, err)
	}
	diagnostics := checkTree(tree)
	if diagnostics != nil {
		return nil, diagnostics
	}
	unknown := 0
	isUniversal := func(name string) bool {
		if interp.IsUniversal(name) {
			return true
		}
		unknown++
		return unknown > maxErrors
	}
	list, _ := errors.AsType[resolve.ErrorList](resolve.File(tree, isPredeclared, isUniversal))
	for _, one := range list {
		diagnostics.Add(vm.Errorf(position(one.Pos), "%s%s", one.Msg, resolveAdvice(one.Msg)))
	}
	diagnostics = append(diagnostics, tabWarnings(tree, source)...)
	slices.SortStableFunc(diagnostics, func(a, b vm.Diagnostic) int {
		return cmp.Or(a.Pos.Line-b.Pos.Line, a.Pos.Column-b.Pos.Column)
	})
	return tree, diagnostics
}

// syntaxErrors goes on at the next def after each error, since the parser stops at its first.
func syntaxErrors(name, source string, err error) vm.Diagnostics {
	lines := strings.SplitAfter(source, "\n")
	var all vm.Diagnostics
	for start := 0; err != nil && len(all) < maxErrors; {
		found, ok := errors.AsType[syntax.Error](err)
		if !ok {
			return append(all, vm.Diagnose(name, err)...)
		}
		pos := position(found.Pos)
		// The parser reports where it stands, which after a line's end is the next line.
		if strings.HasPrefix(found.Msg, "got newline") && pos.Column == 1 && pos.Line > 1 {
			pos.Line--
			pos.Column = len([]rune(strings.TrimSuffix(lines[pos.Line-1], "\n"))) + 1
		}
		pos.Line = min(max(pos.Line, 1), len(lines))
		advice := cmp.Or(bracketAdvice(found.Msg, lines, start, pos), syntaxAdvice(found.Msg, source, pos))
		all.Add(vm.Errorf(pos, "%s%s", oneLine(found.Msg), advice))

		start = max(start+1, pos.Line)
		for start < len(lines) && !strings.HasPrefix(lines[start], "def ") {
			start++
		}
		if start >= len(lines) {
			break
		}
		rest := syntax.FilePortion{Content: []byte(strings.Join(lines[start:], "")), FirstLine: int32(start + 1), FirstCol: 1}
		_, err = language.Parse(name, rest, 0)
	}
	return all
}

// checkTree refuses anything so large that the later passes would choke on it.
func checkTree(tree *syntax.File) (diagnostics vm.Diagnostics) {
	depths := []int{0}
	near := syntax.MakePosition(&tree.Path, 1, 1)
	refuse := func(format string, limit int) {
		diagnostics.Add(vm.Errorf(position(near), format, limit))
	}
	syntax.Walk(tree, func(node syntax.Node) bool {
		if node == nil {
			depths = depths[:len(depths)-1]
			return true
		}
		if diagnostics != nil {
			return false
		}
		depth := depths[len(depths)-1] + 1
		switch n := node.(type) {
		case *syntax.Comprehension:
			depth += len(n.Clauses)
		case *syntax.BinaryExpr:
			near = n.OpPos
		case *syntax.Ident:
			near = n.NamePos
			if len(n.Name) > maxNameBytes {
				refuse("a name is longer than the limit of %d bytes", maxNameBytes)
			}
		case *syntax.Literal:
			near = n.TokenPos
			if number, ok := n.Value.(*big.Int); ok && number.BitLen() > interp.MaxIntBits {
				refuse("an integer has more than %d bits", interp.MaxIntBits)
			}
		}
		if depth > maxNesting {
			refuse("the code is nested more than %d deep", maxNesting)
		}
		depths = append(depths, depth)
		return true
	})
	return diagnostics
}

func position(p syntax.Position) vm.Pos {
	return vm.Pos{File: p.Filename(), Line: int(p.Line), Column: int(p.Col)}
}
