package sharedmem

import (
	"testing"

	"botarcade/engines/internal/matchtest"
)

func TestGame_Conforms(t *testing.T) {
	matchtest.Conform(t, Game(), matchtest.Setup(t, Game(), nil), 80)
}
