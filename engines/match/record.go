package match

import "slices"

// InputKind tells how an input enters the game.
type InputKind string

// The kinds of input. Within a step, answers come last.
const (
	InputAnswer InputKind = "answer" // from a seat in State.Needs, given just before the step is played
	InputAct    InputKind = "act"    // takes effect at once
	InputSwap   InputKind = "swap"   // seats another part
)

// Input is something that reached a game from outside, after Step steps.
type Input struct {
	Step   int
	Kind   InputKind
	Seat   int
	Action string
	// Drawn holds the drawing commands that came with a program's answer.
	Drawn string
	// Part is what a swap seats; nil empties the seat.
	Part Part
}

// Record is a game as far as it has been played. It is immutable.
type Record struct {
	Game   *Game
	Setup  Setup
	Inputs []Input
	Steps  int
	// Summary is State.Summary after the last step of a finished game, or nil.
	Summary []byte

	checkpoints checkpoints
}

// Open returns a match at step 0 that plays the record again. It shares the
// record's checkpoints, and launches no Outside part until Live is called.
func (r Record) Open() (*Match, error) {
	r.Inputs = slices.Clip(r.Inputs)
	m := &Match{record: r, answers: map[int]answer{}}
	if err := m.restore(0); err != nil {
		return nil, err
	}
	return m, nil
}

// PartsAt returns who sits where at a step, swaps made at that step included.
func (r Record) PartsAt(step int) []Part {
	parts := slices.Clone(r.Setup.Parts)
	for _, input := range r.Inputs {
		if input.Step > step {
			break
		}
		if input.Kind == InputSwap {
			parts[input.Seat] = input.Part
		}
	}
	return parts
}
