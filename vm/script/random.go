package script

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
)

const randomKey = "random"

// randomModule has the names and meanings of Python's.
var randomModule = &starlarkstruct.Module{Name: "random", Members: starlark.StringDict{
	"random":    randomFunction("random", 0, randomFloat),
	"randint":   randomFunction("randint", 2, randomBetween),
	"randrange": randomFunction("randrange", 1, randomBelow),
	"choice":    randomFunction("choice", 1, randomChoice),
	"shuffle":   randomFunction("shuffle", 1, randomShuffle),
}}

type draw func(thread *starlark.Thread, random *rand.Rand, args starlark.Tuple) (starlark.Value, error)

func randomFunction(name string, arity int, draw draw) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		random, _ := thread.Local(randomKey).(*rand.Rand)
		switch {
		case random == nil:
			return nil, fmt.Errorf("random.%s works only during a turn: the top level runs once for all games, before there is a seed", name)
		case len(args) != arity || len(kwargs) > 0:
			return nil, fmt.Errorf("random.%s: got %d arguments, want %d, without names", name, len(args)+len(kwargs), arity)
		}
		value, err := draw(thread, random, args)
		if err != nil {
			return nil, fmt.Errorf("random.%s: %w", name, err)
		}
		return value, nil
	})
}

func randomFloat(_ *starlark.Thread, random *rand.Rand, _ starlark.Tuple) (starlark.Value, error) {
	return starlark.Float(random.Float64()), nil
}

func randomBetween(_ *starlark.Thread, random *rand.Rand, args starlark.Tuple) (starlark.Value, error) {
	var low, high int64
	if err := starlark.AsInt(args[0], &low); err != nil {
		return nil, err
	}
	if err := starlark.AsInt(args[1], &high); err != nil {
		return nil, err
	}
	if high < low {
		return nil, fmt.Errorf("there is no number from %d to %d", low, high)
	}
	if span := uint64(high-low) + 1; span != 0 {
		return starlark.MakeInt64(low + int64(random.Uint64N(span))), nil
	}
	return starlark.MakeInt64(int64(random.Uint64())), nil
}

func randomBelow(_ *starlark.Thread, random *rand.Rand, args starlark.Tuple) (starlark.Value, error) {
	var n int64
	if err := starlark.AsInt(args[0], &n); err != nil {
		return nil, err
	}
	if n <= 0 {
		return nil, fmt.Errorf("got %d, want 1 or more", n)
	}
	return starlark.MakeInt64(random.Int64N(n)), nil
}

func randomChoice(_ *starlark.Thread, random *rand.Rand, args starlark.Tuple) (starlark.Value, error) {
	items, ok := args[0].(starlark.Indexable)
	switch {
	case !ok:
		return nil, fmt.Errorf("got %s, want a list, tuple or range", args[0].Type())
	case items.Len() <= 0:
		return nil, errors.New("there is nothing to choose from")
	}
	return items.Index(random.IntN(items.Len())), nil
}

func randomShuffle(thread *starlark.Thread, random *rand.Rand, args starlark.Tuple) (starlark.Value, error) {
	list, ok := args[0].(*starlark.List)
	if !ok {
		return nil, fmt.Errorf("got %s, want a list", args[0].Type())
	}
	if err := Charge(thread, list.Len(), 0); err != nil {
		return nil, err
	}
	for i := list.Len() - 1; i > 0; i-- {
		j := random.IntN(i + 1)
		a, b := list.Index(i), list.Index(j)
		if err := list.SetIndex(i, b); err != nil {
			return nil, err
		}
		if err := list.SetIndex(j, a); err != nil {
			return nil, err
		}
	}
	return starlark.None, nil
}
