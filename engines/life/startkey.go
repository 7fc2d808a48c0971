package life

// StartKey is equal for two games that begin with their homes in the same places.
func (s *State) StartKey() string { return s.shift.String() }
