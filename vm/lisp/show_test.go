package lisp

import (
	"strings"
	"testing"

	"botarcade/vm"
)

func TestFaults_AreToldInLispsTerms(t *testing.T) {
	const pair, opaque = "(define (pair n) (if (> n 99) (pair (- n 1)) (list n 2)))", "(define f 0) (define (main a b) (set! f (lambda (x y) (+ x y))) (f a))"
	expectResults(t, map[string]string{
		pair + "(if (pair a) a b)": "a test must be an integer, not the pair [3, 2]; (pair? x) tells whether a list has items",
		pair + "(* b (pair a))":    "an integer is needed in (* …), not the pair [3, 2]",
		pair + "(caddr (pair a))":  "a pair is needed in (caddr …), not 0, which is the empty list",
		"(cdr b)":                  "a pair is needed in (cdr …), not the integer -4",
		"(a b)":                    "only a function can be called in (a …), not the integer 3",
		opaque:                     "main/lambda was called with too few arguments: it has none for y",
	})
}

// shownAtBreak returns the text of every row of the frames, by its path of labels.
func shownAtBreak(t *testing.T, source string) map[string]string {
	m := start(compile(t, source), 3, -4)
	for !m.Step() {
		if m.Progress().Status != vm.Running {
			t.Fatalf("there was no break: %s", m.Fault())
		}
	}
	shown := map[string]string{}
	var walk func(path string, nodes []vm.Node)
	walk = func(path string, nodes []vm.Node) {
		for _, node := range nodes {
			shown[path+node.Label] = node.Text
			if node.Children != nil && strings.Count(path, "/") < 3 {
				walk(path+node.Label+"/", node.Children())
			}
		}
	}
	for _, frame := range m.Inspect().Trees[0].Children() {
		if frame.Children != nil {
			walk("", frame.Children())
		}
	}
	return shown
}

func TestInspect_ShowsTablesAndRecords(t *testing.T) {
	shown := shownAtBreak(t, `
(define-record point x y)
(define-record plan goal seen steps)
(define (main a b)
  (let* ((board (grid-set (make-grid 3 2 0) '(2 . 1) a))
         (row (list->vector (range 0 (+ a 2))))
         (costs (dict-set (dict-set empty-dict b 1) a 2))
         (p (make-plan (make-point a b) board 7))
         (points (list (make-point a 1) (make-point 2 b)))
         (plain (list a 1 2))
         (both (cons a board))
         ((left . right) (if a (cons a b) plain)))
    (break)
    (list board row costs (plan-steps p) p points plain both left right)))`)
	for path, want := range map[string]string{
		"board":    "grid 3×2 [[0, 0, 0], [0, 0, 3]]",
		"board/1":  "[0, 0, 3]",
		"row":      "vector of 5 [0, 1, 2, 3, 4]",
		"costs":    "dict of 2 {-4: 1, 3: 2}",
		"p":        "plan {goal: point {x: 3, y: -4}, seen: grid 3×2 [[0, 0, 0], [0, 0, 3]], steps: 7}",
		"p/goal/y": "-4",
		"points/1": "point {x: 2, y: -4}",
		"plain":    "[3, 1, 2]",
		"both":     "(3, grid 3×2 [[0, 0, 0], [0, 0, 3]])",
		"both/1/1": "[0, 0, 3]",
		"right":    "-4",
	} {
		if shown[path] != want {
			t.Errorf("%s shows as %q, want %q", path, shown[path], want)
		}
	}
	for path := range shown {
		if path[0] >= '0' && path[0] <= '9' {
			t.Errorf("the slot %s shows by its number", path)
		}
	}
}
