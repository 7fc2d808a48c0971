package seating

import (
	"context"
	"image"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

// drawingTurn is the context of a script's turn, through which draw finds its sheet.
type drawingTurn struct {
	context.Context
	// sheet is nil until the script draws.
	sheet *sheet
}

type drawingKey struct{}

func (t *drawingTurn) Value(key any) any {
	if key == (drawingKey{}) {
		return t
	}
	return t.Context.Value(key)
}

// drawModule is the global draw. Its functions charge nothing beyond the call, and
// never fail: a mistake in drawing must not lose a game.
var drawModule = newDrawModule()

func newDrawModule() *starlarkstruct.Module {
	members := starlark.StringDict{plotVerb: drawFunction(plotVerb, plotCall)}
	for kind, verb := range verbs {
		members[verb.name] = drawFunction(verb.name, func(s *sheet, c Call) error { return markCall(s, match.MarkKind(kind), c) })
	}
	return &starlarkstruct.Module{Name: "draw", Members: members}
}

func drawFunction(name string, draw func(*sheet, Call) error) starlark.Value {
	return script.NewObserver(name, func(thread *starlark.Thread, args starlark.Tuple, kwargs []starlark.Tuple) error {
		turn, ok := script.Context(thread).Value(drawingKey{}).(*drawingTurn)
		if !ok {
			return nil
		}
		if turn.sheet == nil {
			turn.sheet = new(sheet)
		}
		if err := draw(turn.sheet, Call{Args: args, kwargs: kwargs}); err != nil && turn.sheet.mistake == nil {
			turn.sheet.mistake = new(vm.Warningf(script.Caller(thread), "draw.%s drew nothing: %v", name, err))
		}
		return nil
	})
}

func plotCall(s *sheet, c Call) error {
	var name string
	var value starlark.Value
	if err := starlark.UnpackArgs(plotVerb, c.Args, c.kwargs, "name", &name, "value", &value); err != nil {
		return errPlotUsage
	}
	number, ok := asNumber(value)
	if !ok {
		return errPlotUsage
	}
	return s.plot(name, number)
}

func markCall(s *sheet, kind match.MarkKind, c Call) error {
	var numbers [4]int
	rest, ok := cutCoordinates(c.Args, numbers[:verbs[kind].coordinates])
	if !ok || len(rest)+len(c.kwargs) > 1 {
		return usageError(kind)
	}
	// Only one argument can follow, so it may go by any name: colour, color, text, value.
	var last starlark.Value = starlark.None
	if len(rest) == 1 {
		last = rest[0]
	} else if len(c.kwargs) == 1 {
		last = c.kwargs[0][1]
	}
	mark := match.Mark{Kind: kind, At: image.Pt(numbers[0], numbers[1]), To: image.Pt(numbers[2], numbers[3])}
	text, isText := last.(starlark.String)
	var err error
	switch {
	case kind == match.MarkHeat:
		mark.Value, ok = asNumber(last)
	case kind == match.MarkLabel && isText:
		mark.Text = string(text)
	case kind == match.MarkLabel:
		mark.Text, ok = script.Describe(last), len(rest)+len(c.kwargs) == 1
	case isText:
		mark.Colour, err = parseColour(string(text))
	default:
		ok = last == starlark.None
	}
	if err != nil {
		return err
	}
	if !ok {
		return usageError(kind)
	}
	return s.add(mark)
}

// cutCoordinates fills numbers from the first arguments, which are whole numbers or
// sequences of them: x, y and (x, y) are the same.
func cutCoordinates(args starlark.Tuple, numbers []int) (rest starlark.Tuple, ok bool) {
	for ; len(numbers) > 0; args = args[1:] {
		if len(args) == 0 {
			return nil, false
		}
		if items, ok := Sequence(args[0]); ok {
			if items.Len() > len(numbers) || !ReadInts(args[0], numbers[:items.Len()]) {
				return nil, false
			}
			numbers = numbers[items.Len():]
			continue
		}
		n, err := starlark.AsInt32(args[0])
		if err != nil {
			return nil, false
		}
		numbers[0], numbers = n, numbers[1:]
	}
	return args, true
}

func asNumber(value starlark.Value) (float64, bool) {
	if truth, ok := value.(starlark.Bool); ok {
		if truth {
			return 1, true
		}
		return 0, true
	}
	return starlark.AsFloat(value)
}
