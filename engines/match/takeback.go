package match

import "slices"

// TakeBack forgets an input, given by its index in the record, and all that came
// after it. The state is nil until a Seek, which observes the input's step again.
func (m *Match) TakeBack(input int) {
	step := m.record.Inputs[input].Step
	m.record.Steps, m.record.Summary = step, nil
	m.record.Inputs = slices.Clip(m.record.Inputs[:input])
	m.record.checkpoints = slices.Clone(m.record.checkpoints.upTo(step - 1))
	m.state, m.step = nil, step
	m.observedSteps, m.observedActs = max(0, step-1), input
	for m.observedActs > 0 && m.record.Inputs[m.observedActs-1].Step == step {
		m.observedActs--
	}
	clear(m.answers)
	m.agents.closeAll()
}
