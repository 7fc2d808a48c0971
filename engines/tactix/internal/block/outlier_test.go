package block

import (
	"math/rand/v2"
	"testing"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/shapetest"
)

// A wrong value deep in a search seldom changes the root, so this looks at positions throughout.
func TestSearch_ValuesAnyPositionOfAShapeWithOutliers(t *testing.T) {
	random, outliers := rand.New(rand.NewPCG(2, 2)), 0
	for range 6 {
		g := shapetest.Limbs(random)
		nimsum := shapetest.Recursion(g)
		s := &search{budget: budget.New(t.Context(), 1<<30, 0), pool: &scratches}
		if err := s.solve(NewPlan(g, 1<<30), 2); err != nil {
			t.Fatal(err)
		}
		outliers += len(s.outliers)
		for range 500 {
			var position, set uint64
			for number, token := range s.Order {
				if random.IntN(5) > 0 {
					position, set = position|1<<number, set|1<<token
				}
			}
			if got, want := int(s.value(s.Halves(position))), nimsum(set); got != want {
				t.Fatalf("tokens %b of %v: got %d, want %d", set, g.Cells, got, want)
			}
		}
		s.free()
	}
	if outliers < 6 {
		t.Errorf("only %d outliers were tried", outliers)
	}
}
