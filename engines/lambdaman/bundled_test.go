package lambdaman

import (
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

// bundledSetup has the four default ghosts.
func bundledSetup(t testing.TB, ai, board string) match.Setup {
	t.Helper()
	return matchtest.Setup(t, Game(), nil, ai, "builtin:chaser", "builtin:ambusher", "builtin:shy", "builtin:drifter", board)
}

func TestBundled_BuildWithoutWarnings(t *testing.T) {
	game := Game()
	for _, slot := range []int{manSeat, firstGhostSeat, mapSlot} {
		for _, name := range game.Slots[slot].Builtins() {
			if loaded := game.Load(slot, match.BuiltinPrefix+name); len(loaded.Diagnostics) > 0 {
				t.Errorf("%s: %v", name, loaded.Diagnostics)
			}
		}
	}
}

func TestBundled_ForagerClearsTheSmallMaps(t *testing.T) {
	for _, board := range []string{"tiny", "courtyard"} {
		if s := playOut(t, bundledSetup(t, "builtin:forager", match.BuiltinPrefix+board)); s.outcome != won {
			t.Errorf("%s: %s", board, s.Status())
		}
	}
}

func TestGame_Conforms(t *testing.T) {
	matchtest.Conform(t, Game(), bundledSetup(t, "builtin:forager", "builtin:courtyard"), 150)
	matchtest.Conform(t, Game(), vectorSetup(t, specRules, "crowd.txt", "faulty.gcc", "allints.ghc,spin.ghc,divzero.ghc"), 150)
	matchtest.Conform(t, Game(), vectorSetup(t, specRules, "orchard.txt", "rollback.gcc", "hunter.ghc"), 150)
}
