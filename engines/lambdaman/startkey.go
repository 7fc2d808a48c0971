package lambdaman

import "fmt"

// StartKey is equal for two games that begin in the same maze, with the ghosts numbered alike.
func (s *State) StartKey() string {
	key := fmt.Append(nil, s.arena.ghosts)
	for _, row := range s.arena.grid.rows {
		for _, tile := range row {
			key = append(key, tileSymbols[tile])
		}
		key = append(key, '\n')
	}
	return string(key)
}
