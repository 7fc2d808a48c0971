package lisp

import (
	"fmt"
	"math"
	"strings"

	"botarcade/vm/lisp/internal/syntax"
)

// This is the direct evaluator that the compiler is held against. It works on
// the text as it was read, and shares nothing else with the compiler.

// value is a number, a *pair or a function.
type value interface{ String() string }

type (
	number   int32
	pair     struct{ car, cdr value }
	function func(arguments []value) value
)

func (n number) String() string { return fmt.Sprint(int32(n)) }
func (function) String() string { return "<function>" }
func (p *pair) String() string  { return "(" + p.car.String() + " . " + p.cdr.String() + ")" }

type environment struct {
	values map[string]value
	parent *environment
}

func (env *environment) inner() *environment {
	return &environment{map[string]value{}, env}
}

func (env *environment) holder(name string) map[string]value {
	for ; env != nil; env = env.parent {
		if _, ok := env.values[name]; ok {
			return env.values
		}
	}
	panic("unbound: " + name)
}

func (env *environment) bind(pattern *syntax.Datum, v value) {
	if pattern.Kind == syntax.Symbol {
		env.values[pattern.Text] = v
		return
	}
	for _, part := range pattern.Items {
		env.bind(part, v.(*pair).car)
		v = v.(*pair).cdr
	}
	if pattern.Tail != nil {
		env.bind(pattern.Tail, v)
	}
}

type evaluator struct {
	traces []string
	steps  int
}

// tooLong is the panic that ends an evaluation which runs on and on.
type tooLong struct{}

func truth(b bool) value {
	if b {
		return number(1)
	}
	return number(0)
}

func (e *evaluator) globals() *environment {
	binary := func(f func(a, b number) value) function {
		return func(in []value) value {
			result := in[0]
			for _, next := range in[1:] {
				result = f(result.(number), next.(number))
			}
			return result
		}
	}
	isAtom := func(v value) bool { _, ok := v.(number); return ok }
	return &environment{values: map[string]value{
		"+":     binary(func(a, b number) value { return a + b }),
		"-":     function(subtract),
		"*":     binary(func(a, b number) value { return a * b }),
		"/":     binary(func(a, b number) value { return number(int64(math.Floor(float64(a) / float64(b)))) }),
		"=":     binary(func(a, b number) value { return truth(a == b) }),
		"!=":    binary(func(a, b number) value { return truth(a != b) }),
		"<":     binary(func(a, b number) value { return truth(a < b) }),
		"<=":    binary(func(a, b number) value { return truth(a <= b) }),
		">":     binary(func(a, b number) value { return truth(a > b) }),
		">=":    binary(func(a, b number) value { return truth(a >= b) }),
		"not":   function(func(in []value) value { return truth(in[0].(number) == 0) }),
		"null?": function(func(in []value) value { return truth(isAtom(in[0])) }),
		"pair?": function(func(in []value) value { return truth(!isAtom(in[0])) }),
		"cons":  function(func(in []value) value { return &pair{in[0], in[1]} }),
		"car":   function(func(in []value) value { return in[0].(*pair).car }),
		"cdr":   function(func(in []value) value { return in[0].(*pair).cdr }),
		"list":  function(func(in []value) value { return chain(in, number(0)) }),
		"tuple": function(func(in []value) value { return chain(in[:len(in)-1], in[len(in)-1]) }),
		"trace": function(func(in []value) value { e.traces = append(e.traces, in[0].String()); return number(0) }),
	}}
}

func subtract(in []value) value {
	if len(in) == 1 {
		return -in[0].(number)
	}
	result := in[0].(number)
	for _, next := range in[1:] {
		result -= next.(number)
	}
	return result
}

func chain(items []value, tail value) value {
	if len(items) == 0 {
		return tail
	}
	return &pair{items[0], chain(items[1:], tail)}
}

func quoted(d *syntax.Datum) value {
	if d == nil {
		return number(0)
	} else if d.Kind == syntax.Number {
		return number(d.Number)
	}
	var items []value
	for _, item := range d.Items {
		items = append(items, quoted(item))
	}
	return chain(items, quoted(d.Tail))
}

func (e *evaluator) sequence(body []*syntax.Datum, env *environment) (result value) {
	for _, d := range body {
		result = e.eval(d, env)
	}
	return result
}

func (e *evaluator) lambda(parameters, body []*syntax.Datum, env *environment) function {
	return func(arguments []value) value {
		inner := env.inner()
		for i, parameter := range parameters {
			inner.bind(parameter, arguments[i])
		}
		return e.sequence(body, inner.inner())
	}
}

func (e *evaluator) holds(d *syntax.Datum, env *environment) bool {
	return d.IsSymbol("else") || e.eval(d, env).(number) != 0
}

func (e *evaluator) eval(d *syntax.Datum, env *environment) value {
	e.steps++
	if e.steps > 100_000 {
		panic(tooLong{})
	}
	switch d.Kind {
	case syntax.Number:
		return number(d.Number)
	case syntax.Symbol:
		return env.holder(d.Text)[d.Text]
	}
	rest := d.Items[1:]
	switch d.Head() {
	case "quote":
		return quoted(rest[0])
	case "begin":
		return e.sequence(rest, env.inner())
	case "lambda":
		return e.lambda(rest[0].Items, rest[1:], env)
	case "define":
		if head := rest[0]; head.Kind == syntax.List {
			env.values[head.Head()] = e.lambda(head.Items[1:], rest[1:], env)
		} else {
			env.values[head.Text] = e.eval(rest[1], env)
		}
		return number(0)
	case "set!":
		env.holder(rest[0].Text)[rest[0].Text] = e.eval(rest[1], env)
		return number(0)
	case "let", "let*", "letrec":
		return e.let(d.Head(), rest, env)
	case "if", "when", "unless", "cond", "case", "and", "or":
		return e.choose(d.Head(), rest, env)
	}
	var arguments []value
	for _, argument := range rest {
		arguments = append(arguments, e.eval(argument, env))
	}
	return e.eval(d.Items[0], env).(function)(arguments)
}

func (e *evaluator) choose(form string, rest []*syntax.Datum, env *environment) value {
	switch form {
	case "if":
		if e.holds(rest[0], env) {
			return e.eval(rest[1], env)
		} else if len(rest) == 3 {
			return e.eval(rest[2], env)
		}
	case "when", "unless":
		if e.holds(rest[0], env) == (form == "when") {
			return e.sequence(rest[1:], env.inner())
		}
	case "cond":
		for _, clause := range rest {
			if e.holds(clause.Items[0], env) {
				return e.sequence(clause.Items[1:], env.inner())
			}
		}
	case "case":
		key := e.eval(rest[0], env)
		for _, clause := range rest[1:] {
			chosen := clause.Head() == "else"
			for _, candidate := range clause.Items[0].Items {
				chosen = chosen || e.eval(candidate, env) == key
			}
			if chosen {
				return e.sequence(clause.Items[1:], env.inner())
			}
		}
	default:
		result := truth(form == "and")
		for _, test := range rest {
			result = e.eval(test, env)
			if (result != number(0)) == (form == "or") {
				break
			}
		}
		return result
	}
	return number(0)
}

func (e *evaluator) let(form string, rest []*syntax.Datum, env *environment) value {
	inner := env.inner()
	if name := rest[0]; name.Kind == syntax.Symbol {
		var parameters []*syntax.Datum
		var arguments []value
		for _, binding := range rest[1].Items {
			parameters, arguments = append(parameters, binding.Items[0]), append(arguments, e.eval(binding.Items[1], env))
		}
		loop := e.lambda(parameters, rest[2:], inner)
		inner.values[name.Text] = loop
		return loop(arguments)
	}
	for _, binding := range rest[0].Items {
		if form != "let" {
			env = inner
		}
		v := e.eval(binding.Items[1], env)
		if strings.HasSuffix(form, "*") {
			inner = inner.inner()
		}
		inner.bind(binding.Items[0], v)
	}
	return e.sequence(rest[1:], inner.inner())
}
