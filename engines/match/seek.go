package match

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// Seek moves to a step, or to the record's end if that comes first.
func (m *Match) Seek(ctx context.Context, step int) error {
	for {
		if arrived, err := m.Toward(ctx, step); arrived || err != nil {
			return err
		}
	}
}

// Toward does a small part of a Seek, so that its caller can change its mind.
func (m *Match) Toward(ctx context.Context, step int) (arrived bool, err error) {
	step = max(0, min(step, m.record.Steps))
	if m.state == nil || step < m.step || m.record.checkpoints.latest(step) > m.step {
		err = m.restore(step)
	} else if step > m.step {
		if err = m.Step(ctx); errors.Is(err, ErrOver) {
			return true, nil
		}
	}
	return err == nil && m.step == step, err
}

// restore goes to the last checkpoint at or before step.
func (m *Match) restore(step int) error {
	if before := m.record.checkpoints.upTo(step); len(before) > 0 {
		c := before[len(before)-1]
		m.state, m.parts, m.step, m.applied = c.state.Clone(), c.parts, c.step, c.applied
	} else {
		state, err := m.record.Game.Start(m.record.Setup)
		if err != nil {
			return err
		}
		m.state, m.parts, m.step, m.applied = state, m.record.Setup.Parts, 0, 0
	}
	m.work = 0
	return m.applyImmediate()
}

// applyImmediate takes the recorded actions and swaps of the present step.
func (m *Match) applyImmediate() error {
	for m.applied < len(m.record.Inputs) {
		input := m.record.Inputs[m.applied]
		if input.Step != m.step || input.Kind == InputAnswer {
			break
		}
		if err := m.apply(input); err != nil {
			m.state = nil
			return fmt.Errorf("step %d: seat %d: %w", m.step, input.Seat+1, err)
		}
		m.count(input)
	}
	return nil
}

func (m *Match) apply(input Input) error {
	if input.Kind != InputSwap {
		return m.state.Act(input.Seat, input.Action)
	}
	if err := m.record.Game.Slots[input.Seat].admits(input.Part); err != nil {
		return err
	}
	if err := m.state.Swap(input.Seat, input.Part); err != nil {
		return err
	}
	m.parts = slices.Clone(m.parts)
	m.parts[input.Seat] = input.Part
	return nil
}

func (m *Match) count(input Input) {
	m.applied++
	if input.Kind == InputAct && m.observe != nil && m.applied > m.observedActs {
		m.observedActs = m.applied
		m.observe(m.step, m.state, false)
	}
}

// Act takes a person's action at the present step. A refused one changes nothing.
func (m *Match) Act(seat int, action string) error {
	if err := m.accepts(seat); err != nil {
		return err
	}
	if !slices.Contains(m.state.Needs(), seat) {
		return m.take(Input{Step: m.step, Kind: InputAct, Seat: seat, Action: action})
	}
	if !IsHuman(m.parts[seat]) {
		return fmt.Errorf("%s is not a person's seat", m.record.Game.Slots[seat].Label)
	}
	if err := m.state.Clone().Act(seat, action); err != nil {
		return err
	}
	m.Branch()
	m.answers[seat] = answer{action: action}
	return nil
}

// Swap seats another part at the present step.
func (m *Match) Swap(seat int, part Part) error {
	if err := m.accepts(seat); err != nil {
		return err
	}
	if err := m.take(Input{Step: m.step, Kind: InputSwap, Seat: seat, Part: part}); err != nil {
		return err
	}
	delete(m.answers, seat)
	m.agents.closeAgent(seat)
	return nil
}

func (m *Match) accepts(seat int) error {
	switch {
	case seat < 0 || seat >= m.record.Game.Seats():
		return fmt.Errorf("there is no seat %d", seat+1)
	case m.state == nil:
		return errors.New("the game is between two steps")
	case m.state.Result() != nil:
		return ErrOver
	}
	return nil
}

func (m *Match) take(input Input) error {
	if err := m.apply(input); err != nil {
		return err
	}
	m.Branch()
	m.record.Inputs = append(m.record.Inputs, input)
	m.count(input)
	return nil
}

// Branch forgets all that was played after the present step.
func (m *Match) Branch() {
	if m.step == m.record.Steps {
		return
	}
	m.record.Steps, m.record.Summary = m.step, nil
	// Clipped, so that an append does not write into a Record that was handed out.
	m.record.Inputs = slices.Clip(m.record.Inputs[:m.applied])
	m.record.checkpoints = slices.Clone(m.record.checkpoints.upTo(m.step))
	m.observedSteps, m.observedActs = m.step, m.applied
	clear(m.answers)
	m.agents.closeAll()
}
