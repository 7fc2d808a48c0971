package life

import (
	"errors"
	"maps"
	"slices"

	"go.starlark.net/starlark"

	"botarcade/vm/script"
)

// turnSteps is a bot's budget for one turn.
const turnSteps = 200_000

var dialect = script.Dialect{
	Entry:    "place",
	Params:   []string{"world"},
	Builtins: starlark.StringDict{"pattern": starlark.NewBuiltin("pattern", patternCells)},
}

// view is the world as a bot sees it during its turn.
type view struct {
	state  *State
	player int
}

var _ starlark.HasAttrs = (*view)(nil)

func (v *view) String() string        { return "<world>" }
func (v *view) Type() string          { return "world" }
func (v *view) Freeze()               {}
func (v *view) Truth() starlark.Bool  { return true }
func (v *view) Hash() (uint32, error) { return 0, errors.New("unhashable type: world") }

var viewFields = map[string]func(*view) starlark.Value{
	"me":         func(v *view) starlark.Value { return starlark.MakeInt(v.player) },
	"size":       func(*view) starlark.Value { return starlark.MakeInt(Size) },
	"generation": func(v *view) starlark.Value { return starlark.MakeInt(v.state.world.generation) },
	"balance":    func(v *view) starlark.Value { return starlark.MakeInt(v.state.world.accounts[v.player].balance) },
	"home":       func(v *view) starlark.Value { return pair(v.state.home(v.player)) },
	"last_generation": func(v *view) starlark.Value {
		if v.state.last == never {
			return starlark.None
		}
		return starlark.MakeInt(v.state.last)
	},
	"players": func(v *view) starlark.Value {
		var numbers starlark.Tuple
		for _, player := range v.state.world.Players() {
			numbers = append(numbers, starlark.MakeInt(player.Number))
		}
		return numbers
	},
}

var viewMethods = map[string]*starlark.Builtin{}

// call is one call of a builtin.
type call struct {
	thread *starlark.Thread
	name   string
	args   starlark.Tuple
	kwargs []starlark.Tuple
}

func (c call) unpack(pairs ...any) error {
	return starlark.UnpackArgs(c.name, c.args, c.kwargs, pairs...)
}

func init() {
	for name, method := range map[string]func(*view, call) (starlark.Value, error){
		"cell": (*view).cell, "survey": (*view).survey, "score": (*view).score,
		"place": (*view).place, "stamp": (*view).stamp, "wait": (*view).wait,
	} {
		viewMethods[name] = starlark.NewBuiltin(name, func(thread *starlark.Thread, b *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
			return method(b.Receiver().(*view), call{thread, name, args, kwargs})
		})
	}
}

func (v *view) Attr(name string) (starlark.Value, error) {
	if field, ok := viewFields[name]; ok {
		return field(v), nil
	}
	if method, ok := viewMethods[name]; ok {
		return method.BindReceiver(v), nil
	}
	return nil, nil
}

func (v *view) AttrNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(viewFields)), maps.Keys(viewMethods))
	slices.Sort(names)
	return names
}

// record is the answer to a query: a few named values that cannot change.
type record struct {
	kind   string
	names  []string
	values []starlark.Value
}

var _ starlark.HasAttrs = (*record)(nil)

func (r *record) Type() string          { return r.kind }
func (r *record) Freeze()               {}
func (r *record) Truth() starlark.Bool  { return true }
func (r *record) Hash() (uint32, error) { return 0, errors.New("unhashable type: " + r.kind) }
func (r *record) AttrNames() []string   { return slices.Clone(r.names) }

func (r *record) Attr(name string) (starlark.Value, error) {
	if i := slices.Index(r.names, name); i >= 0 {
		return r.values[i], nil
	}
	return nil, nil
}

func (r *record) String() string {
	text := r.kind + "("
	for i, name := range r.names {
		if i > 0 {
			text += ", "
		}
		text += name + " = " + r.values[i].String()
	}
	return text + ")"
}

func numbers(values ...int) []starlark.Value {
	list := make([]starlark.Value, len(values))
	for i, n := range values {
		list[i] = starlark.MakeInt(n)
	}
	return list
}
