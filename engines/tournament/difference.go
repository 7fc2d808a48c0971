package tournament

import (
	"context"
	"errors"
	"slices"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm/crash"
)

// Parting is the first difference between two versions: the first move that they chose differently.
type Parting struct {
	// Step is the last position that their games share. Time is that of the move, in Game.Unit.
	Step, Time int
	Old, New   Choice
}

// Choice is what one version did at a Parting, and the game that came of it.
type Choice struct {
	Move   string
	Record match.Record
	// Marks show the move on the board.
	Marks []match.Mark
}

// findFirstDifference plays two records side by side. It returns nil if some other
// seat deviates first, which a program that is not deterministic may do.
func findFirstDifference(ctx context.Context, before, after match.Record, seats []int) (_ *Parting, err error) {
	defer crash.Catch("playing the game again", &err)
	ctx = match.WithoutDrawings(ctx)
	var matches [2]*match.Match
	for i, record := range []match.Record{before, after} {
		if matches[i], err = record.Open(); err != nil {
			return nil, err
		}
	}
	for step := range min(before.Steps, after.Steps) {
		if err := errors.Join(matches[0].Step(ctx), matches[1].Step(ctx)); err != nil {
			return nil, err
		}
		was, is := matches[0].State().Moves(), matches[1].State().Moves()
		if slices.Equal(was, is) {
			continue
		}
		was, is = movesBy(seats, was), movesBy(seats, is)
		if slices.Equal(was, is) {
			break
		}
		return &Parting{
			Step: step, Time: max(matches[0].State().Time(), matches[1].State().Time()),
			Old: Choice{Move: describeMoves(was), Record: before, Marks: moveMarks(matches[0].State(), seats)},
			New: Choice{Move: describeMoves(is), Record: after, Marks: moveMarks(matches[1].State(), seats)},
		}, nil
	}
	return nil, nil
}

func moveMarks(state match.State, seats []int) (marks []match.Mark) {
	if drawings, ok := state.(match.Drawings); ok {
		for _, seat := range seats {
			marks = append(marks, drawings.MoveMarks(seat)...)
		}
	}
	return marks
}

func movesBy(seats []int, moves []match.Move) []match.Move {
	return slices.DeleteFunc(slices.Clone(moves), func(move match.Move) bool { return !slices.Contains(seats, move.Seat) })
}

func describeMoves(moves []match.Move) string {
	var texts []string
	for _, move := range moves {
		texts = append(texts, move.Text)
	}
	if len(texts) == 0 {
		return "no move"
	}
	return strings.Join(texts, ", ")
}
