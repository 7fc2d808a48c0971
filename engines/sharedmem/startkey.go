package sharedmem

import "fmt"

// StartKey is equal for two games that begin in the same position.
func (s *State) StartKey() string { return fmt.Sprint(s.chip.cells) }
