package seating

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strconv"

	"botarcade/engines/match"
	"botarcade/vm"
)

// NumberTag begins a drawing command of a CPU, which has only numbers. It is "DRAW" in ASCII.
const NumberTag = 0x44524157

// A command's first number is a match.MarkKind, or one of these. Coordinates follow,
// and then a colour, a value, or a text as character codes up to a 0.
const (
	plotCode        = 5 // a value, and then a name
	numberLabelCode = 6 // a label whose text is a number
)

// DrawNumbers replaces the seat's drawing with a CPU's commands of one turn. It returns
// a warning about the first command of the game that draws nothing, and otherwise nil.
func (s *Seat) DrawNumbers(count int, command func(i int) []int32, place func(i int) vm.Pos) *vm.Diagnostic {
	s.sheet, s.aboutDrawing.latest = nil, nil
	if count > 0 {
		s.sheet = new(sheet)
	}
	for i := range count {
		if err := s.sheet.runNumberCommand(command(i)); err != nil && !s.aboutDrawing.given {
			s.aboutDrawing.give(new(vm.Warningf(place(i), "a drawing command drew nothing: %v", err)))
		}
	}
	return s.aboutDrawing.latest
}

func (s *sheet) runNumberCommand(numbers []int32) error {
	if len(numbers) < 2 || numbers[0] < 0 || numbers[0] > numberLabelCode {
		return errors.New("it is of no known kind")
	}
	code, numbers := numbers[0], numbers[1:]
	if code == plotCode {
		return s.plot(textOf(numbers[1:]), float64(numbers[0]))
	}
	mark := match.Mark{Kind: match.MarkKind(code)}
	if code == numberLabelCode {
		mark.Kind = match.MarkLabel
	}
	count := verbs[mark.Kind].coordinates
	if len(numbers) <= count {
		return usageError(mark.Kind)
	}
	mark.At = image.Pt(int(numbers[0]), int(numbers[1]))
	if count == 4 {
		mark.To = image.Pt(int(numbers[2]), int(numbers[3]))
	}
	switch last := numbers[count]; {
	case code == numberLabelCode:
		mark.Text = strconv.Itoa(int(last))
	case mark.Kind == match.MarkLabel:
		mark.Text = textOf(numbers[count:])
	case mark.Kind == match.MarkHeat:
		mark.Value = float64(last)
	case last < 0 || int(last) >= len(colourNames):
		return fmt.Errorf("there is no colour %d, only 0 to %d", last, len(colourNames)-1)
	default:
		mark.Colour = match.Colour(last)
	}
	return s.add(mark)
}

func textOf(codes []int32) string {
	if end := slices.Index(codes, 0); end >= 0 {
		codes = codes[:end]
	}
	return string(codes)
}
