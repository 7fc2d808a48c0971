package connect4tab

import (
	"fmt"
	"slices"

	"botarcade/engines/connect4/solver"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/discboard"
)

// facts is what the solver has found so far.
type facts map[solver.Position]solver.Bounds

// of returns bounds with an unknown outcome for a position that has not been solved.
func (f facts) of(p solver.Position) solver.Bounds {
	if b, ok := f[p]; ok {
		return b
	}
	return solver.Bounds{Low: -1, High: 1}
}

// question asks for a position's outcome, or for its exact score.
type question struct {
	position solver.Position
	exact    bool
}

func (f facts) answer(q question) bool {
	b := f.of(q.position)
	return b.Exact() || !q.exact && b.Outcome() != solver.Unknown
}

// review puts facts into words, for one moment of one game.
type review struct {
	facts facts
	names [2]string
	// columns are the moves of the whole game, and positions lie before and after each.
	columns   []int
	positions []solver.Position
	// opening counts the moves that were on the board at step 0, and shown those that are now.
	opening, shown int
	// playable is false once the game is over at the shown step, by a fault too.
	playable bool
}

func positionsOf(columns []int) []solver.Position {
	positions := make([]solver.Position, len(columns)+1)
	for i, column := range columns {
		positions[i+1], _ = positions[i].Play(column) // the game has judged them
	}
	return positions
}

// questions lists what the review draws on, the most pressing first: the
// outcome of each column, of the game's moves from the latest back, and then how long each column takes.
func (r review) questions() []question {
	var choices []solver.Position
	if r.playable {
		here := r.positions[r.shown]
		for _, column := range solver.CentreFirst() {
			if next, err := here.Play(column); err == nil {
				choices = append(choices, next)
			}
		}
		choices = append(choices, here)
	}
	var questions []question
	for _, p := range choices {
		questions = append(questions, question{position: p})
	}
	for _, p := range slices.Backward(r.positions[r.opening:]) {
		questions = append(questions, question{position: p})
	}
	for _, p := range choices {
		questions = append(questions, question{position: p, exact: true})
	}
	return questions
}

var outcomeLooks = map[solver.Outcome]discboard.Hint{
	solver.Unknown: {Text: "…", Short: "…", Tone: widgets.Muted},
	solver.Loss:    {Text: "Loss", Short: "L", Tone: widgets.Bad},
	solver.Draw:    {Text: "Draw", Short: "D", Tone: widgets.Warning},
	solver.Win:     {Text: "Win", Short: "W", Tone: widgets.Good},
}

// hints gives each column's result for the player to move.
func (r review) hints() []discboard.Hint {
	hints, here := make([]discboard.Hint, solver.Columns), r.positions[r.shown]
	for column := range hints {
		next, err := here.Play(column)
		if err != nil || !r.playable {
			continue
		}
		result := r.facts.of(next).Flip()
		hint := outcomeLooks[result.Outcome()]
		if result.Exact() && result.Low != 0 {
			hint.Text += fmt.Sprint(" in ", here.MovesLeft(result.Low))
			hint.Short += fmt.Sprint(here.MovesLeft(result.Low))
		}
		hint.Best = result.Exact() && result == r.facts.of(here)
		hints[column] = hint
	}
	return hints
}

// outlook says how the shown position ends under best play.
func (r review) outlook() string {
	here := r.positions[r.shown]
	result, winner := r.facts.of(here), r.shown%2
	switch outcome := result.Outcome(); {
	case !r.playable:
		return "The game is over"
	case outcome == solver.Unknown:
		return "Solving…"
	case outcome == solver.Draw:
		return "Best play draws"
	case outcome == solver.Loss:
		winner = 1 - winner
	}
	if !result.Exact() {
		return r.names[winner] + " can win"
	}
	return r.names[winner] + " can win in " + phrase.Plural(here.MovesLeft(result.Low), "move")
}

// mistakes marks the step of each move that made its player's outcome worse.
func (r review) mistakes() []widgets.Mark {
	var marks []widgets.Mark
	for i := r.opening; i < len(r.columns); i++ {
		before, after := r.facts.of(r.positions[i]).Outcome(), r.facts.of(r.positions[i+1]).Flip().Outcome()
		if after == solver.Unknown || after >= before {
			continue
		}
		mark, change := widgets.Mark{Step: i + 1 - r.opening, Tone: widgets.Bad}, "a win into a loss"
		if before == solver.Draw {
			change = "a draw into a loss"
		} else if after == solver.Draw {
			mark.Tone, change = widgets.Warning, "a win into a draw"
		}
		mark.Text = fmt.Sprintf("Move %d: %s's column %d turned %s", i+1, r.names[i%2], r.columns[i], change)
		marks = append(marks, mark)
	}
	return marks
}
