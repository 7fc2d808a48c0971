package match

import (
	"context"
	"fmt"
	"slices"
)

// Primed returns a copy of the state that has the next step's answers, so that
// Machines.Turn can be asked of it. It launches nothing.
func (m *Match) Primed() (State, error) {
	if m.state.Result() != nil {
		return nil, ErrOver
	}
	state := m.state.Clone()
	if m.step == m.record.Steps && m.record.Game.ImpliesPasses && len(state.Needs()) > 0 {
		return state, ErrRecordEnds
	}
	return state, m.give(state, m.recordedAnswers())
}

func (m *Match) recordedAnswers() []Input {
	rest := m.record.Inputs[m.applied:]
	n := 0
	for n < len(rest) && rest[n].Step == m.step {
		n++
	}
	return rest[:n]
}

func (m *Match) nextAnswers(ctx context.Context) ([]Input, error) {
	if m.step < m.record.Steps {
		return m.recordedAnswers(), nil
	}
	needs := m.state.Needs()
	if len(needs) == 0 {
		return nil, nil
	}
	if len(m.Waiting()) > 0 {
		return nil, ErrWaiting
	}
	// All are asked before any is heard, so that they think at the same time.
	for _, seat := range needs {
		if _, answered := m.answers[seat]; answered {
			continue
		}
		part, outside := m.parts[seat].(Outside)
		if !outside || m.agents == nil {
			return nil, ErrRecordEnds
		}
		if err := m.agents.ask(seat, part, m.record.Setup, m.state); err != nil {
			return nil, err
		}
	}
	answers := make([]Input, len(needs))
	for i, seat := range needs {
		if _, answered := m.answers[seat]; !answered {
			given, err := m.agents.await(ctx, seat)
			if err != nil {
				return nil, err
			}
			m.answers[seat] = given
		}
		answers[i] = Input{Step: m.step, Kind: InputAnswer, Seat: seat, Action: m.answers[seat].action, Drawn: m.answers[seat].drawn}
	}
	if m.record.Game.ImpliesPasses {
		answers = slices.DeleteFunc(answers, func(answer Input) bool { return answer.Action == "" && answer.Drawn == "" })
	}
	return answers, nil
}

// give hands the answers for the next step to the state, or to a copy of it.
func (m *Match) give(state State, answers []Input) error {
	for _, answer := range answers {
		if answer.Kind != InputAnswer || !slices.Contains(state.Needs(), answer.Seat) {
			return fmt.Errorf("step %d: seat %d has an input that the game did not ask for", m.step, answer.Seat+1)
		}
		if err := m.giveOne(state, answer); err != nil {
			return err
		}
	}
	for _, seat := range state.Needs() {
		if !m.record.Game.ImpliesPasses {
			return fmt.Errorf("%w: step %d has no move for seat %d", ErrRecordEnds, m.step, seat+1)
		}
		if err := m.giveOne(state, Input{Seat: seat}); err != nil {
			return err
		}
	}
	return nil
}

func (m *Match) giveOne(state State, answer Input) error {
	if err := state.Act(answer.Seat, answer.Action); err != nil {
		return fmt.Errorf("step %d: seat %d: %w", m.step, answer.Seat+1, err)
	}
	if taker, ok := state.(DrawnTaker); ok {
		taker.TakeDrawn(answer.Seat, answer.Drawn)
	}
	return nil
}
