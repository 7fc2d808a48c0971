package script

import (
	"errors"
	"fmt"

	"botarcade/vm"
	"botarcade/vm/script/internal/interp"
)

// backtraceEnds is how many calls a long backtrace keeps at each end.
const backtraceEnds = 20

// Cause sorts the ways in which a turn fails.
type Cause uint8

// The causes of a failure.
const (
	Crashed Cause = iota // an error in the script
	OutOfSteps
	OutOfMemory
)

// Failure is a turn that gave no answer.
type Failure struct {
	Cause   Cause
	Message string
	Pos     vm.Pos
	// Backtrace ends with the innermost call.
	Backtrace []vm.Call
}

// Error gives "file:line:column: message".
func (f *Failure) Error() string { return vm.Errorf(f.Pos, "%s", f.Message).Error() }

// Reason is the word for a game's result: "timeout" or "crashed".
func (f *Failure) Reason() string {
	if f.Cause == OutOfSteps {
		return "timeout"
	}
	return "crashed"
}

// stackOf returns the calls that a failed run was in.
func stackOf(err error) []interp.Call {
	if stopped, ok := errors.AsType[*interp.Error](err); ok {
		return stopped.Stack
	}
	return nil
}

func (p *Program) failure(err error, stack []interp.Call) *Failure {
	failure := &Failure{Message: oneLine(err.Error()), Pos: vm.Pos{File: p.code.Listing.Files[0].Name}}
	if !p.version1 {
		failure.Message += runtimeAdvice(failure.Message)
	}
	if errors.Is(err, interp.ErrSteps) {
		failure.Cause = OutOfSteps
	} else if errors.Is(err, interp.ErrMemory) {
		failure.Cause = OutOfMemory
	}
	for i, each := range stack {
		call := each.Describe()
		failure.Pos = call.Pos
		if hidden := len(stack) - 2*backtraceEnds; i < backtraceEnds || i >= backtraceEnds+hidden {
			failure.Backtrace = append(failure.Backtrace, call)
		} else if i == backtraceEnds {
			failure.Backtrace = append(failure.Backtrace, vm.Call{Function: fmt.Sprintf("(%d more calls)", hidden), Pos: call.Pos})
		}
	}
	return failure
}
