package seating

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"botarcade/vm/script"
)

// Fields are the values that a bot reads off a view V, by name.
type Fields[V any] map[string]func(V) starlark.Value

// Methods are the questions that a script can put to a view V, by name.
type Methods[V any] map[string]func(V, Call) (starlark.Value, error)

// Type says what a bot sees of a game, given the game's own view V of one turn.
type Type[V any] struct {
	name     string
	describe func(V) string
	fields   Fields[V]
	methods  map[string]*starlark.Builtin
	// fieldNames and names are sorted.
	fieldNames, names []string
}

// NewType makes the type that scripts know as name. describe is what print shows.
func NewType[V any](name string, describe func(V) string, fields Fields[V], methods Methods[V]) *Type[V] {
	t := &Type[V]{name: name, describe: describe, fields: fields, methods: map[string]*starlark.Builtin{}}
	for name, method := range methods {
		t.methods[name] = Function(name, func(c Call) (starlark.Value, error) {
			return method(c.builtin.Receiver().(*object[V]).view, c)
		})
	}
	t.fieldNames = slices.Sorted(maps.Keys(fields))
	t.names = slices.AppendSeq(slices.Clone(t.fieldNames), maps.Keys(methods))
	slices.Sort(t.names)
	return t
}

// Value returns a view as a script is given it.
func (t *Type[V]) Value(view V) starlark.Value { return &object[V]{t, view} }

// AddFields writes all fields of a view into a program's line.
func (t *Type[V]) AddFields(line *Line, view V) {
	for _, name := range t.fieldNames {
		line.Add(name, t.fields[name](view))
	}
}

type object[V any] struct {
	of   *Type[V]
	view V
}

func (o *object[V]) String() string        { return o.of.describe(o.view) }
func (o *object[V]) Type() string          { return o.of.name }
func (o *object[V]) Freeze()               {}
func (o *object[V]) Truth() starlark.Bool  { return true }
func (o *object[V]) Hash() (uint32, error) { return 0, errors.New("unhashable type: " + o.of.name) }
func (o *object[V]) AttrNames() []string   { return slices.Clone(o.of.names) }

func (o *object[V]) Attr(name string) (starlark.Value, error) {
	if field, ok := o.of.fields[name]; ok {
		return field(o.view), nil
	}
	if method, ok := o.of.methods[name]; ok {
		return method.BindReceiver(o), nil
	}
	return nil, nil
}

// Call is one call of a game's function by a script.
type Call struct {
	Args starlark.Tuple

	thread  *starlark.Thread
	builtin *starlark.Builtin
	kwargs  []starlark.Tuple
}

// Function makes a function for scripts.
func Function(name string, f func(Call) (starlark.Value, error)) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		return f(Call{Args: args, thread: thread, builtin: b, kwargs: kwargs})
	})
}

// Changing marks a method that changes the game, which a debugger's expression may not call.
func Changing[V any](method func(V, Call) (starlark.Value, error)) func(V, Call) (starlark.Value, error) {
	return func(view V, c Call) (starlark.Value, error) {
		if err := script.ChangesGame(c.thread); err != nil {
			return nil, err
		}
		return method(view, c)
	}
}

// Name is that of the function, for error messages.
func (c Call) Name() string { return c.builtin.Name() }

// Unpack reads the arguments as starlark.UnpackArgs does.
func (c Call) Unpack(pairs ...any) error {
	if c.unpackInts(pairs) {
		return nil
	}
	return starlark.UnpackArgs(c.Name(), c.Args, c.kwargs, pairs...)
}

// unpackInts does the commonest case, in which the library spends most of its time on reflection.
func (c Call) unpackInts(pairs []any) bool {
	if len(c.kwargs) > 0 || len(pairs) != 2*len(c.Args) {
		return false
	}
	for i, arg := range c.Args {
		to, isInt := pairs[2*i+1].(*int)
		if !isInt {
			return false
		}
		n, err := starlark.AsInt32(arg)
		if err != nil {
			return false
		}
		*to = n
	}
	return true
}

// Charge bills the script for the function's work, and for the bytes that it is about to allocate.
func (c Call) Charge(steps, bytes int) error { return script.Charge(c.thread, steps, bytes) }

// Record is a few named values that cannot change. A program gets it as a JSON object.
type Record struct {
	Kind   string
	Names  []string
	Values []starlark.Value
}

var _ starlark.HasAttrs = (*Record)(nil)

// Type implements starlark.Value.
func (r *Record) Type() string { return r.Kind }

// Freeze implements starlark.Value.
func (r *Record) Freeze() {}

// Truth implements starlark.Value.
func (r *Record) Truth() starlark.Bool { return true }

// Hash implements starlark.Value.
func (r *Record) Hash() (uint32, error) { return 0, errors.New("unhashable type: " + r.Kind) }

// AttrNames implements starlark.HasAttrs.
func (r *Record) AttrNames() []string { return slices.Clone(r.Names) }

// Attr implements starlark.HasAttrs.
func (r *Record) Attr(name string) (starlark.Value, error) {
	if i := slices.Index(r.Names, name); i >= 0 {
		return r.Values[i], nil
	}
	return nil, nil
}

func (r *Record) String() string {
	pairs := make([]string, len(r.Names))
	for i, name := range r.Names {
		pairs[i] = name + " = " + r.Values[i].String()
	}
	return r.Kind + "(" + strings.Join(pairs, ", ") + ")"
}

// Ints makes a tuple of numbers.
func Ints(values ...int) starlark.Tuple {
	tuple := make(starlark.Tuple, len(values))
	for i, n := range values {
		tuple[i] = starlark.MakeInt(n)
	}
	return tuple
}

// Sequence returns a value as a list or a tuple, if it is one.
func Sequence(value starlark.Value) (starlark.Indexable, bool) {
	switch value := value.(type) {
	case *starlark.List:
		return value, true
	case starlark.Tuple:
		return value, true
	}
	return nil, false
}

// ReadInts fills numbers from a list or tuple of as many whole numbers of 32 bits, if value is one.
func ReadInts(value starlark.Value, numbers []int) bool {
	items, ok := Sequence(value)
	if !ok || items.Len() != len(numbers) {
		return false
	}
	for i := range numbers {
		n, err := starlark.AsInt32(items.Index(i))
		if err != nil {
			return false
		}
		numbers[i] = n
	}
	return true
}
