package tactix

import "encoding/binary"

// StartKey is equal for two games that begin in the same position.
func (s *State) StartKey() string {
	var key []byte
	for _, word := range s.opening.bits {
		key = binary.LittleEndian.AppendUint64(key, word)
	}
	return string(key)
}
