// Package engines lists the games.
package engines

import (
	"botarcade/engines/match"
)

// Games returns every game, in the order of the tabs.
func Games() []*match.Game {
	return []*match.Game{}
}
