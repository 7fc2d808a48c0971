package gcc

// advance executes at least one instruction and at most n.
func (m *Machine) advance(uint64) { m.Step() }
