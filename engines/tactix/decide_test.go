package tactix

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/compact"
	"botarcade/engines/tactix/internal/graph"
)

// Each shape stands beside every bar up to its size, so that it is less than, equal to and more than the rest.
func TestDecide_AgreesWithTheNimsum(t *testing.T) {
	random, exact := rand.New(rand.NewPCG(5, 6)), new(Solver)
	for i := range 12 {
		shape := grown(random, 13+i%5, 1)
		for bar := range shape.Tokens() + 3 {
			b, _ := NewBoard(shape.width, shape.height+2)
			for p := range shape.each {
				b.Set(p.X, p.Y, true)
			}
			for x := range bar {
				b.Set(x, shape.height+1, true)
			}
			solver := new(Solver)
			a := solver.Open(mustSplit(t, b))
			solver.Decide(t.Context(), a)
			wins, known := a.MoverWins()
			moves := a.WinningMoves(1)
			if !known || wins != (mustSolve(t, exact, b) != 0) || wins != (len(moves) == 1) {
				t.Fatalf("wins: %v, known: %v, by %v, on\n%s", wins, known, moves, b.PBM())
			}
			if wins && mustSolve(t, exact, b.after(moves[0])) != 0 {
				t.Fatalf("%v does not win on\n%s", moves[0], b.PBM())
			}
		}
	}
}

func TestDecide_GivesUpOnAHopelessBoard(t *testing.T) {
	for _, side := range []int{8, 9} {
		b, solver := full(side, side), new(Solver)
		b.Set(0, 0, false)
		b.Set(2, 1, false)
		a := solver.Open(mustSplit(t, b))
		solver.Decide(t.Context(), a)
		if _, known := a.MoverWins(); known || solver.Progress().Positions > 0 {
			t.Errorf("side %d: known is %v after %d positions", side, known, solver.Progress().Positions)
		}
	}
}

// lopsided has 27 tokens and no symmetry.
const lopsided = "#####. ###### ###### ###### .####."

func TestGame_SolverIsSureOnABoardThatItCannotValue(t *testing.T) {
	b := draw(lopsided)
	solver := new(Solver)
	if _, err := solver.solve(solver.begin(t.Context(), 50e6), &mustSplit(t, b).Shapes[0], 1, true); !errors.Is(err, budget.ErrEffort) {
		t.Fatalf("valuing the board gives %v", err)
	}
	setup := setupOn(t, b, "builtin:solver", "builtin:solver")
	setup.Options[thinkOption] = "50"
	if got := summary(t, matchtest.Play(t, Game(), setup).State()); !strings.HasPrefix(got, `{"winner":1,`) || !strings.Contains(got, `"unsure":0,`) {
		t.Errorf("got %s", got)
	}
}

func TestSolver_SearchesWhereNoTableFits(t *testing.T) {
	b := draw("####.. ###### ###### #####. .###..")
	g := graph.New(mustSplit(t, b).Components[0].points())
	const memory = 400 << 10
	if _, err := compact.Solve(budget.New(t.Context(), memory, 0), g, 1, nil); !errors.Is(err, ErrMemory) {
		t.Fatalf("a table gives %v", err)
	}
	solver := &Solver{Memory: memory, Workers: 1}
	if got, want := mustSolve(t, solver, b), mustSolve(t, new(Solver), b); got != want {
		t.Errorf("got %d, want %d", got, want)
	}
	if wanted := solver.Progress().Wanted; wanted <= memory {
		t.Errorf("the table is said to need %d bytes", wanted)
	}
}
