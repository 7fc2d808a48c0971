package tactixtab

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"botarcade/engines/tactix"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/tactixboard"
)

const (
	maxHints = 200
	// maxTerms is how many nimsums fit on the line under the board.
	maxTerms = 11
)

type stage uint8

const (
	off stage = iota
	solving
	solvingLong // for long enough to show progress
	cancelled
	done
)

// reading is what is known of a board at one moment.
type reading struct {
	stage    stage
	analysis *tactix.Analysis // nil until the board has been taken apart
	picture  *tactixboard.Picture
	progress tactix.Progress
	failure  error

	total int
	known bool
	// The outcome may be decided where the total is not known.
	wins, decided bool
	unsolved      int // components
	sum           string
	winning       []tactix.Move
}

// updated takes in what the analysis has learnt.
func (r reading) updated() reading {
	a := r.analysis
	r.total, r.known = a.Total()
	r.wins, r.decided = a.MoverWins()
	r.winning, r.unsolved = a.WinningMoves(maxHints), 0
	for i, shape := range a.Shapes {
		if _, known := a.Nimsum(i); !known {
			r.unsolved += shape.Count
		}
	}
	r.sum = writeSum(a, nimsumText(r.total, r.known))
	return r
}

func nimsumText(nimsum int, known bool) string {
	if !known {
		return "?"
	}
	return strconv.Itoa(nimsum)
}

// writeSum writes the xor out: every component if they are few, and otherwise what is left when equal pairs cancel.
func writeSum(a *tactix.Analysis, total string) string {
	var terms []string
	if len(a.Components) <= 1 {
		return "Nimsum " + total
	}
	if len(a.Components) <= maxTerms {
		for _, component := range a.Components {
			terms = append(terms, nimsumText(a.Nimsum(component.Shape())))
		}
		return "Nimsum " + total + " = " + strings.Join(terms, " xor ")
	}
	odd := map[int]bool{}
	for i, shape := range a.Shapes {
		if nimsum, known := a.Nimsum(i); known && nimsum > 0 && shape.Count%2 == 1 {
			odd[nimsum] = !odd[nimsum]
		}
	}
	for _, nimsum := range slices.Sorted(maps.Keys(odd)) {
		if odd[nimsum] {
			terms = append(terms, strconv.Itoa(nimsum))
		}
	}
	if total == "?" {
		terms = append(terms, "?")
	}
	if len(terms) == 0 {
		return "Nimsum 0: equal nimsums cancel in pairs"
	}
	return "Nimsum " + total + " = " + strings.Join(terms, " xor ") + ", as equal pairs cancel"
}

// outlook is the line under the sum.
func (r reading) outlook(mover string, hints bool) (string, widgets.Tone) {
	switch {
	case r.stage == off:
		return "", widgets.Muted
	case r.known && len(r.analysis.Components) == 0:
		return "There are no tokens.", widgets.Muted
	case r.decided:
		return r.outcome(mover, hints), widgets.Muted
	case r.stage == solvingLong:
		return fmt.Sprintf("Solving %s: %.0f%%, %s MiB", phrase.Plural(r.unsolved, "component"), 100*r.progress.Fraction(), phrase.Count(int(r.progress.Bytes>>20))), widgets.Accent
	case r.stage == cancelled:
		return "Solving was cancelled.", widgets.Muted
	case r.failure != nil:
		why := r.failure.Error()
		return strings.ToUpper(why[:1]) + why[1:], widgets.Warning
	}
	return "Solving…", widgets.Muted
}

func (r reading) outcome(mover string, hints bool) string {
	text := "With best play, " + mover + " wins."
	if !r.wins {
		text = "With best play, " + mover + " loses."
	}
	switch {
	case hints && !r.wins:
		text += " There is no winning move."
	case hints && !r.known:
		text += " One winning move is outlined in green."
	case hints:
		text += " Winning moves are outlined in green."
	case !r.known:
		text += " The nimsum needs more memory."
	case r.unsolved > 0:
		text += " The unsolved components cancel in pairs."
	}
	return text
}
