// Package ir is the small language that lies between Lisp and GCC code. Every
// name is resolved, and every form is one of a dozen operations.
package ir

import (
	"fmt"

	"botarcade/vm"
)

// Op is what a Node does.
type Op uint8

// The operations, with the meaning of Node.Kids.
const (
	Const  Op = iota // Value
	Ref              // Var
	Set              // Var = Kids[0]; gives 0
	If               // test, then, else
	Or               // Kids[0] unless that is 0, else Kids[1]
	Seq              // Kids[0] for its effect, then Kids[1]
	Let              // binds Var to Kids[0] in Kids[1]
	Fix              // binds Vars to the lambdas Kids[:len(Vars)], which see each other, in the last kid
	Labels           // a Fix whose functions are only ever jumped to, from its tail positions
	Lambda           // Vars are the parameters, Kids[0] is the body
	Call             // the arguments and then the function, which is also the order of evaluation

	// The primitives evaluate their kids from left to right.
	Add
	Sub
	Mul
	Div
	Equal
	Greater
	GreaterEqual
	Atom
	Cons
	Car
	Cdr
	Trace
	Break
)

// Site is the source that a node came from.
type Site struct {
	Pos vm.Pos
	// Function names the definition around Pos.
	Function string
	// Library marks code that the author did not write. Inlined, it takes the site of its call.
	Library bool
}

// Node is an expression. Nodes form a tree: none has two parents.
type Node struct {
	Op    Op
	Value int32
	Var   *Var
	Vars  []*Var
	Kids  []*Node
	Site  *Site
}

// Var is one binding of a name.
type Var struct {
	// Name is empty for the compiler's own variables.
	Name     string
	Assigned bool
	Global   bool
	// Expendable lets the optimiser do without a variable that has a name. The
	// author's own are kept for the debugger.
	Expendable bool
	Usage
}

// New makes a node with kids.
func New(op Op, site *Site, kids ...*Node) *Node {
	return &Node{Op: op, Site: site, Kids: kids}
}

// NewConst makes an integer.
func NewConst(site *Site, value int32) *Node {
	return &Node{Op: Const, Site: site, Value: value}
}

// NewRef makes a use of v.
func NewRef(site *Site, v *Var) *Node {
	return &Node{Op: Ref, Site: site, Var: v}
}

// NewLet binds v to value in body.
func NewLet(site *Site, v *Var, value, body *Node) *Node {
	return &Node{Op: Let, Site: site, Var: v, Kids: []*Node{value, body}}
}

// Last returns the last kid: the function of a Call, or the body of a binding form.
func (n *Node) Last() *Node {
	return n.Kids[len(n.Kids)-1]
}

// Front returns all kids but the last: the arguments of a Call, or the lambdas of a Fix.
func (n *Node) Front() []*Node {
	return n.Kids[:len(n.Kids)-1]
}

// IsConst reports whether n is the integer value.
func (n *Node) IsConst(value int32) bool {
	return n.Op == Const && n.Value == value
}

// IsBoolean reports whether n plainly gives 0 or 1.
func (n *Node) IsBoolean() bool {
	switch n.Op {
	case Equal, Greater, GreaterEqual, Atom:
		return true
	}
	return n.IsConst(0) || n.IsConst(1)
}

// CountArguments words a number of arguments for a message.
func CountArguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}
