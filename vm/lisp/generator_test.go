package lisp

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// A generated expression has one of three types, so that it never faults: I is
// an integer, L a list of integers, and F a function from an integer to an integer.
//
// In a template, such a letter stands for an expression of that type and T for
// one of the type wanted. Up to the end of the template, ":i1" binds a name of
// type I that "i1" repeats; ":x1" binds one that other expressions leave alone.
var templates = map[byte][]string{
	'T': {
		"(if I T T)", "(if (< I I) T T)", "(cond (I T) ((not I) T) (else T))", "(begin I T)",
		"(case I ((0 I) T) ((2) I T) (else T))", "(car (cons T I))", "(cdr (cons L T))",
		"(let ((i1 I)) :i1 T)", "(let ((l1 L) (f1 F)) :l1 :f1 T)", "(let* ((i1 I) :i1 (i2 I) :i2) I T)",
		"(let (((i1 (i2) . l1) (tuple I (list I) L))) :i1 :i2 :l1 T)",
		"((lambda (i1 f1) T) I F)", "((lambda (x1 x2) (begin x2 x1)) T I)",
		"(begin (define i1 I) :i1 (define (f1 i2) (+ i1 i2)) :f1 I T)",
		"(let ((x1 (lambda (x2) (begin (trace x2) T)))) (if I (x1 I) (if I T (x1 I))))",
		"(let x1 ((x2 3) (i1 I) (i2 I)) :i1 :i2 (if (> x2 0) (x1 (- x2 1) i2 I) T))",
		"(let x1 ((x2 2) (f1 F) (l1 L)) :f1 :l1 (cond ((<= x2 0) T) (I (x1 (- x2 1) F l1)) (else (x1 (- x2 1) f1 L))))",
		"(let x1 ((x2 2)) (let x3 ((x4 2) (i1 I)) :i1 (cond (x4 (x3 (- x4 1) I)) (x2 (x1 (- x2 1))) (else T))))",
		"(letrec ((x1 (lambda (x3) (if x3 (x2 (- x3 1) I) T))) (x2 (lambda (x3 x4) (if (> x4 I) (x1 x3) T)))) (x1 3))",
	},
	'I': {
		"(+ I I)", "(- I I I)", "(* I I)", "(/ I 3)", "(/ I -2)", "(+ 1 (- I 4))", "(* 2 (* I 65537))",
		"(< I I)", "(<= I I)", "(> I I)", "(>= I I)", "(= I I)", "(!= I I)", "(= 0 I)", "(not I)",
		"(and I I)", "(or I I)", "(or (> I I) I I)", "(when I I)", "(unless I I I)", "(if I I)",
		"(null? L)", "(pair? L)", "(F I)", "(F I)", "(trace I)", "(trace I)", "!", "!",
		"(let ((x1 L)) (if (null? x1) I (car x1)))",
		"(let x1 ((x2 3) (i1 I)) :i1 (if x2 (+ I (x1 (- x2 1) I)) I))",
		"(let x1 ((x2 3)) (and x2 (or I (x1 (- x2 1)))))",
		"(fold (lambda (x1 x2) (- (F x1) x2)) I L)", "(fold + I L)", "(for-each F L)", "(length L)",
		// Each closure must keep the variable of its own round.
		"(let x1 ((x2 3) (x3 0)) (if x2 (x1 (- x2 1) (cons (lambda () (+ x2 I)) x3)) (sum (map (lambda (x4) (x4)) x3))))",
	},
	'L': {"(cons I L)", "(list I I)", "(map F L)", "(filter F L)", "(reverse L)", "(append L L)"},
	'F': {"(lambda (i1) :i1 I)", "(lambda (i1) :i1 I I)", "(let ((i1 I)) (lambda (x1) (set! i1 (+ i1 x1)) i1))"},
}

var leaves = map[byte][]string{
	'I': {"0", "1", "2", "-7", "#t", "2147483647", "-2147483648"},
	'L': {"'()", "'(1 2 3)", "'(5 . (0))"},
	'F': {"not", "abs", "(lambda (x) x)"},
}

var placeholder = regexp.MustCompile(`\b[TILF]\b|:?\b[ilfx][1-4]\b|^!$`)

type programGenerator struct {
	*rand.Rand
	serial int
}

// variables gives the type of each name in scope.
type variables map[string]byte

func (g *programGenerator) pick(choices []string) string {
	return choices[g.IntN(len(choices))]
}

func (g *programGenerator) expression(kind byte, scope variables, depth int) string {
	if depth > 0 && g.IntN(8) > 0 {
		if g.IntN(3) == 0 {
			return g.fill(g.pick(templates['T']), kind, scope, depth-1)
		}
		return g.fill(g.pick(templates[kind]), kind, scope, depth-1)
	}
	if name := g.variable(scope); scope[name] == kind {
		return name
	} else if name := g.variable(scope, kind); name != "" && g.IntN(4) > 0 {
		return name
	}
	return g.pick(leaves[kind])
}

// variable picks a name of one of the kinds, or of any kind if none is given.
func (g *programGenerator) variable(scope variables, kinds ...byte) string {
	names := slices.DeleteFunc(slices.Sorted(maps.Keys(scope)), func(name string) bool {
		return len(kinds) > 0 && !slices.Contains(kinds, scope[name])
	})
	if len(names) == 0 {
		return ""
	}
	return g.pick(names)
}

func (g *programGenerator) fill(template string, wanted byte, scope variables, depth int) string {
	g.serial++
	serial := g.serial
	scope = maps.Clone(scope)
	// Names from a small stock hide one another, except where a definition would then see itself.
	stock := serial
	if !strings.Contains(template, "define") && !strings.HasPrefix(template, "((") {
		stock = -g.IntN(3)
	}
	return placeholder.ReplaceAllStringFunc(template, func(word string) string {
		switch word[0] {
		case '!':
			name := g.variable(scope)
			return fmt.Sprintf("(set! %s %s)", name, g.expression(scope[name], scope, depth))
		case 'T':
			return g.expression(wanted, scope, depth)
		case 'I', 'L', 'F':
			return g.expression(word[0], scope, depth)
		case 'x':
			return fmt.Sprint(word, "_", serial)
		case ':':
			scope[fmt.Sprint(word[1:], "_", stock)] = word[1] - 'a' + 'A'
			return ""
		}
		return fmt.Sprint(word, "_", stock)
	})
}

func (g *programGenerator) program() string {
	var text strings.Builder
	scope := variables{"counter": 'I'}
	text.WriteString("(define counter 5)\n")
	for i := range g.IntN(4) {
		inner := maps.Clone(scope)
		inner["n"] = 'I'
		body := g.expression('I', inner, g.IntN(3))
		if g.IntN(3) == 0 {
			body = fmt.Sprintf("(if (< 0 (* (- 4 n) (> n 0) (< n 4))) (begin %s (global%d (+ n 1))) n)", body, i)
		}
		fmt.Fprintf(&text, "(define (global%d n) %s)\n", i, body)
		scope[fmt.Sprint("global", i)] = 'F'
	}
	scope["a"], scope["b"] = 'I', 'I'
	fmt.Fprintf(&text, "(define (main a b) (list %s %s counter))\n",
		g.expression('I', scope, 2+g.IntN(3)), g.expression('L', scope, 2))
	return text.String()
}
