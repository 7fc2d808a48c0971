package seating

import (
	"errors"
	"fmt"
	"image"
	"math"
	"slices"
	"strings"
	"unsafe"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/phrase"
)

// The limits on what a bot draws in one turn.
const (
	// MaxMarks is enough for a heat map of the largest chip, and a plan on top of it.
	MaxMarks = 5000
	// MaxPlots counts distinct names.
	MaxPlots  = 16
	textRunes = 24
	// maxCoordinate is the longest side of any board.
	maxCoordinate = 1 << 22
)

// verbs is the vocabulary of all languages, indexed by match.MarkKind.
var verbs = [...]struct {
	name string
	// coordinates counts the numbers that come first.
	coordinates int
	// usage names the arguments, for messages.
	usage string
}{
	match.MarkCell:  {"cell", 2, "x, y and perhaps a colour"},
	match.MarkLine:  {"line", 4, "x1, y1, x2, y2 and perhaps a colour"},
	match.MarkArrow: {"arrow", 4, "x1, y1, x2, y2 and perhaps a colour"},
	match.MarkLabel: {"label", 2, "x, y and a text"},
	match.MarkHeat:  {"heat", 2, "x, y and a finite number"},
}

const (
	plotVerb  = "plot"
	plotUsage = "a name and a finite number"
)

var colourNames = [...]string{
	match.Red: "red", match.Orange: "orange", match.Yellow: "yellow", match.Green: "green",
	match.Blue: "blue", match.Purple: "purple", match.Grey: "grey",
}

func parseColour(name string) (match.Colour, error) {
	if name == "gray" {
		return match.Grey, nil
	}
	if i := slices.Index(colourNames[:], name); i >= 0 {
		return match.Colour(i), nil
	}
	return 0, fmt.Errorf("there is no colour %q, only %s", shorten(name, textRunes), strings.Join(colourNames[1:], ", "))
}

var (
	errTooManyMarks = fmt.Errorf("a turn keeps only its first %s marks", phrase.Count(MaxMarks))
	errTooManyPlots = fmt.Errorf("a turn keeps only its first %d plots", MaxPlots)
	errPlotUsage    = errors.New("it takes " + plotUsage)
)

func usageError(kind match.MarkKind) error { return errors.New("it takes " + verbs[kind].usage) }

// sheet is one turn's drawing, held within the limits.
type sheet struct {
	match.Drawing
	// mistake is about the first call of a script that drew nothing.
	mistake *vm.Diagnostic
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

func (s *sheet) add(mark match.Mark) error {
	bounds := image.Rect(-maxCoordinate, -maxCoordinate, maxCoordinate, maxCoordinate)
	switch {
	case len(s.Marks) == MaxMarks:
		return errTooManyMarks
	case !finite(mark.Value):
		return usageError(mark.Kind)
	case !mark.At.In(bounds) || !mark.To.In(bounds):
		return errors.New("the cell is far off the board")
	}
	if mark.Text != "" {
		mark.Text = shorten(mark.Text, textRunes)
	}
	s.Marks = append(s.Marks, mark)
	return nil
}

// plot keeps the last value of each name.
func (s *sheet) plot(name string, value float64) error {
	if name == "" || !finite(value) {
		return errPlotUsage
	}
	name = shorten(name, textRunes)
	i := slices.IndexFunc(s.Plots, func(plot match.Plot) bool { return plot.Name == name })
	switch {
	case i >= 0:
		s.Plots[i].Value = value
	case len(s.Plots) == MaxPlots:
		return errTooManyPlots
	default:
		s.Plots = append(s.Plots, match.Plot{Name: name, Value: value})
	}
	return nil
}

func (s *sheet) bytes() int {
	if s == nil {
		return 0
	}
	return cap(s.Marks) * int(unsafe.Sizeof(match.Mark{}))
}
