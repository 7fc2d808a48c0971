package interp

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
)

// randomModule has the names and meanings of Python's.
func randomModule() starlark.Value {
	return &starlarkstruct.Module{Name: "random", Members: starlark.StringDict{
		"random":    randomFunction("random", 0, randomFloat),
		"randint":   randomFunction("randint", 2, randomBetween),
		"randrange": randomFunction("randrange", 1, randomBelow),
		"choice":    randomFunction("choice", 1, randomChoice),
		"shuffle":   randomFunction("shuffle", 1, randomShuffle),
	}}
}

func randomFunction(name string, arity int, draw func(*Run, []Value) (Value, error)) *builtin {
	return &builtin{name: name, steps: methodSteps, run: func(r *Run, _ Value, args, named []Value) Value {
		switch {
		case r.Random == nil:
			r.fail("random.%s works only during a turn: the top level runs once for all games, before there is a seed", name)
		case !positional(args, named, arity, arity):
			r.fail("random.%s: got %d arguments, want %d, without names", name, len(args)+len(named)/2, arity)
		}
		value, err := draw(r, args)
		if err != nil {
			r.fail("random.%s: %w", name, err)
		}
		return value
	}}
}

func randomFloat(r *Run, _ []Value) (Value, error) { return floatValue(r.Random.Float64()), nil }

func (r *Run) checkInts(args []Value) error {
	for _, arg := range args {
		if !arg.isInt() {
			return starlark.AsInt(r.Export(arg), new(int64))
		}
	}
	return nil
}

func randomBetween(r *Run, args []Value) (Value, error) {
	if err := r.checkInts(args); err != nil {
		return Value{}, err
	}
	low, high := args[0].int(), args[1].int()
	if high < low {
		return Value{}, fmt.Errorf("there is no number from %d to %d", low, high)
	}
	if count := uint64(high-low) + 1; count != 0 {
		return intValue(low + int64(r.Random.Uint64N(count))), nil
	}
	return intValue(int64(r.Random.Uint64())), nil
}

func randomBelow(r *Run, args []Value) (Value, error) {
	if err := r.checkInts(args); err != nil {
		return Value{}, err
	}
	n := args[0].int()
	if n <= 0 {
		return Value{}, fmt.Errorf("got %d, want 1 or more", n)
	}
	return intValue(r.Random.Int64N(n)), nil
}

func randomChoice(r *Run, args []Value) (Value, error) {
	items, k := args[0], args[0].kind()
	switch {
	case !k.isSequence() && !k.isText() && k != kindRange && !hostIs[starlark.Indexable](items):
		return Value{}, fmt.Errorf("got %s, want a list, tuple or range", items.typeName())
	case items.size() <= 0:
		return Value{}, errors.New("there is nothing to choose from")
	}
	i := r.Random.IntN(items.size())
	switch k {
	case kindRange:
		return items.span().item(i), nil
	case kindHost:
		return r.load(items.host().(starlark.Indexable).Index(i)), nil
	}
	return r.index(items, intValue(int64(i))), nil
}

func randomShuffle(r *Run, args []Value) (Value, error) {
	if !args[0].is(kindList) {
		return Value{}, fmt.Errorf("got %s, want a list", args[0].typeName())
	}
	l := args[0].list()
	r.spend(len(l.items))
	for i := len(l.items) - 1; i > 0; i-- {
		j := r.Random.IntN(i + 1)
		r.mayChangeList(l, "random.shuffle: ", "assign to element of")
		l.items[i], l.items[j] = l.items[j], l.items[i]
	}
	return none, nil
}
