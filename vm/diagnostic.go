// Package vm holds what the machines share: diagnostics, source maps, and the
// view of a CPU that inspectors and the debugger work with. A machine knows no
// game.
package vm

import (
	"errors"
	"fmt"
	"strings"
)

// Pos is a place in a source file. Line and Column count from 1; 0 is unknown.
type Pos struct {
	File   string
	Line   int
	Column int
}

// String gives "file:line:column", leaving out what is unknown.
func (p Pos) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Diagnostic is an error or a warning about a place in a file.
type Diagnostic struct {
	Pos     Pos
	Message string
	Warning bool
}

// Errorf makes an error at pos.
func Errorf(pos Pos, format string, args ...any) Diagnostic {
	return Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Warningf makes a warning at pos.
func Warningf(pos Pos, format string, args ...any) Diagnostic {
	return Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...), Warning: true}
}

// Error gives "file:line:column: message".
func (d Diagnostic) Error() string {
	message := d.Message
	if d.Warning {
		message = "warning: " + message
	}
	if where := d.Pos.String(); where != "" {
		return where + ": " + message
	}
	return message
}

// Diagnostics is all that a reader has to say about its input, in file order.
type Diagnostics []Diagnostic

// maxDiagnostics keeps a file of the wrong kind from yielding an error a line.
const maxDiagnostics = 200

// Add appends d, unless the list already holds more of its severity than anyone reads.
func (ds *Diagnostics) Add(d Diagnostic) {
	switch {
	case len(*ds) < maxDiagnostics:
		*ds = append(*ds, d)
	case !d.Warning && len(*ds) < 2*maxDiagnostics:
		*ds = append(*ds, d)
	}
}

// Err returns the list as an error if it holds more than warnings.
func (ds Diagnostics) Err() error {
	for _, d := range ds {
		if !d.Warning {
			return ds
		}
	}
	return nil
}

// Error gives one diagnostic a line.
func (ds Diagnostics) Error() string {
	lines := make([]string, len(ds))
	for i, d := range ds {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}

// Diagnose turns an error into diagnostics. One without a place is put on file.
func Diagnose(file string, err error) Diagnostics {
	if err == nil {
		return nil
	}
	if list, ok := errors.AsType[Diagnostics](err); ok {
		return list
	}
	if one, ok := errors.AsType[Diagnostic](err); ok {
		return Diagnostics{one}
	}
	return Diagnostics{{Pos: Pos{File: file}, Message: err.Error()}}
}
