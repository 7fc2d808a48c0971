package script

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

// expressionSteps is the budget of an expression in the debugger.
const expressionSteps = 1_000_000

// Stop is a turn that stands before a statement, or at its end. Once the run is over
// its methods, and the nodes that they return, are safe for concurrent use.
type Stop struct {
	attempt  *attempt
	progress vm.Progress
	// used counts the turn's steps.
	used uint64
	// lent tells that the present visit has taken nodes, which point into the run's memory.
	lent, over bool

	lease *lease
	// twin stands in for the stop once its memory is released.
	twin *Stop

	inspector *interp.Inspector
	// random is a copy of the turn's, for an expression to draw from.
	random rand.PCG
}

// Frame is a call that has not returned.
type Frame struct {
	Function string
	Pos      vm.Pos
	// Locals lays out the variables that have a value, with those of the functions around it last.
	Locals func() []vm.Node
}

func (s *Stop) lend() {
	if !s.over {
		s.lent = true
	}
}

// end makes the stop stand at the return or the failure that has ended the turn.
func (s *Stop) end() {
	a := s.attempt
	switch {
	case a.failure == nil:
		s.progress.Status = vm.Finished
	case a.failure.Cause == OutOfSteps:
		s.progress.Status = vm.OutOfTime
	default:
		s.progress.Status = vm.Faulted
	}
	s.used, s.progress.Depth = a.run.Steps(), len(a.stack)
	if len(a.stack) > 0 {
		s.progress.PC = a.stack[len(a.stack)-1].Address()
	}
}

// Progress has for PC the statement's address, and for Steps the number of statements before it.
func (s *Stop) Progress() vm.Progress { return s.progress }

// Used returns the steps that the turn has taken, and its budget.
func (s *Stop) Used() (steps, limit uint64) { return s.used, s.progress.Limit }

// Fault is the cause of a Faulted or OutOfTime status.
func (s *Stop) Fault() string {
	if s.attempt.failure == nil {
		return ""
	}
	return s.attempt.failure.Message
}

// Answer describes what a Finished turn has returned.
func (s *Stop) Answer() string {
	if s.progress.Status != vm.Finished {
		return ""
	}
	intact, done := s.hold()
	defer done()
	return intact.attempt.answer.Describe()
}

// Prints returns the lines that the turn has printed so far.
func (s *Stop) Prints() []string { return slices.Clone(s.attempt.printed.lines()) }

// Memory lays out the bot's memory as it is now.
func (s *Stop) Memory() []vm.Node {
	s.lend()
	return s.layOut(func(intact *Stop) []vm.Node { return intact.attempt.memory.Rows() })
}

func (s *Stop) call(frame int) (call interp.Call, ok bool) {
	switch {
	case frame < 0 || frame >= s.progress.Depth:
		return call, false
	case s.attempt.stack != nil:
		return s.attempt.stack[frame], true
	}
	return s.attempt.run.CallAt(frame), true
}

// Frames returns the calls, with the innermost last.
func (s *Stop) Frames() []Frame {
	s.lend()
	intact, done := s.hold()
	defer done()
	frames := make([]Frame, s.progress.Depth)
	for i := range frames {
		call, _ := intact.call(i)
		where := call.Describe()
		locals := func() []vm.Node { return s.layOutCall(i, interp.Call.Locals) }
		frames[i] = Frame{Function: where.Function, Pos: where.Pos, Locals: locals}
	}
	return frames
}

// Globals lays out the globals that a frame sees, apart from functions.
func (s *Stop) Globals(frame int) []vm.Node { return s.layOutCall(frame, interp.Call.Globals) }

func (s *Stop) layOutCall(frame int, rows func(interp.Call) []vm.Node) []vm.Node {
	return s.layOut(func(intact *Stop) []vm.Node {
		if call, ok := intact.call(frame); ok {
			return rows(call)
		}
		return nil
	})
}

// Expr is an expression for Eval and Holds. It can be used in any frame of any script.
type Expr struct {
	text string
	code *interp.Expression
}

// ParseExpr checks the syntax of an expression. Its names are looked up when it is evaluated.
func ParseExpr(text string) (*Expr, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil, errors.New("the expression is empty")
	}
	tree, err := language.ParseExpr("", text, 0)
	if found, ok := errors.AsType[syntax.Error](err); ok {
		return nil, errors.New(oneLine(found.Msg) + syntaxAdvice(found.Msg, text, position(found.Pos)))
	} else if err != nil {
		return nil, err
	}
	if diagnostics := checkTree(&syntax.File{Stmts: []syntax.Stmt{&syntax.ExprStmt{X: tree}}}); diagnostics != nil {
		return nil, errors.New(diagnostics[0].Message)
	}
	always := func(string) bool { return true }
	locals, err := resolve.ExprOptions(language, tree, always, always)
	if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		return nil, errors.New(list[0].Msg)
	}
	return &Expr{text: text, code: interp.CompileExpression(tree, locals)}, nil
}

// String returns the text of the expression.
func (e *Expr) String() string { return e.text }

// Eval gives the value of an expression in a frame, and its truth. The expression may
// call functions, within a budget of its own, but fails if it would change the turn's
// values or the game. What it prints or draws at random is forgotten.
func (s *Stop) Eval(frame int, e *Expr) (value vm.Node, truth bool, err error) {
	s.lend()
	rows := s.layOut(func(intact *Stop) []vm.Node {
		var result interp.Value
		if result, truth, err = intact.evaluate(frame, e); err != nil {
			return []vm.Node{{}}
		}
		return []vm.Node{result.Node(e.text)}
	})
	return rows[0], truth, err
}

// Holds is a quicker Eval for a condition, in the innermost frame.
func (s *Stop) Holds(e *Expr) (bool, error) {
	intact, done := s.hold()
	defer done()
	_, truth, err := intact.evaluate(s.progress.Depth-1, e)
	return truth, err
}

func (s *Stop) evaluate(frame int, e *Expr) (value interp.Value, truth bool, err error) {
	call, ok := s.call(frame)
	if !ok {
		return value, false, fmt.Errorf("there is no frame %d", frame)
	}
	if s.inspector == nil {
		s.inspector = s.attempt.run.NewInspector(context.Background(), s.attempt.memory, interp.Hooks{Random: rand.New(&s.random)})
	}
	s.random = s.attempt.random
	if value, truth, err = s.inspector.Evaluate(e.code, call, expressionSteps); err != nil {
		message := oneLine(err.Error())
		return value, false, errors.New(message + runtimeAdvice(message))
	}
	return value, truth, nil
}
