// Package engines lists the games, and tells which of them a file is for.
package engines

import (
	"botarcade/engines/connect4"
	"botarcade/engines/lambdaman"
	"botarcade/engines/life"
	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/engines/tactix"
)

// Games returns every game, in the order of the tabs.
func Games() []*match.Game {
	return []*match.Game{sharedmem.Game(), connect4.Game(), lambdaman.Game(), life.Game(), tactix.Game()}
}
