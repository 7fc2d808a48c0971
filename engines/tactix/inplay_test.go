package tactix

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func TestPosition_AgreesWithThePlainBoardAndSparesItsHolders(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, width := range []int{1, 8, 13, 64, 100} {
		plain, _ := RandomBoard(width, 16, 0.5, 3)
		p := sharedPosition(plain)
		held, heldWas := plain, plain.Clone()
		for plain.tokens > 0 {
			n := random.IntN(plain.tokens)
			first := p.token(n)
			if first != plain.token(n) || !p.board.Equal(plain) || !held.Equal(heldWas) {
				t.Fatalf("width %d, %d tokens: token %d is %v, want %v; or a board differs", width, plain.tokens, n, first, plain.token(n))
			}
			if random.IntN(5) == 0 {
				p.share()
				held, heldWas = p.board, p.board.Clone()
			}
			move := Move{first, first.Add(down.Mul(random.IntN(plain.run(first, down))))}
			p, plain = p.take(move), plain.after(move)
		}
	}
}

// sheetSetup has two bots that take the first token of a sheet that is one-eighth full.
func sheetSetup(t testing.TB, side int) match.Setup {
	t.Helper()
	board, err := RandomBoard(side, side, 0.125, 1)
	if err != nil {
		t.Fatal(err)
	}
	bot, err := Game().Rebuild(0, match.Source{Name: "first.star", Data: []byte("def take(board, memory): return board.token(0)")})
	if err != nil {
		t.Fatal(err)
	}
	return match.Setup{Parts: []match.Part{bot, bot, &boardPart{board: board}}}
}

func TestState_AMoveDoesNotCopyTheBoard(t *testing.T) {
	const side, moves = 2048, 200
	scripts := sheetSetup(t, side)
	for _, setup := range []match.Setup{scripts, scripts.With(1, Game().Load(1, "builtin:solver").Part)} {
		m, err := match.New(Game(), setup)
		var before, after runtime.MemStats
		for i := 0; i < 4+moves && err == nil; i++ {
			if i == 4 { // the solver has taken the board apart
				runtime.ReadMemStats(&before)
			}
			err = m.Step(t.Context())
		}
		runtime.ReadMemStats(&after)
		if copies := (after.TotalAlloc - before.TotalAlloc) / (side * side / 8); err != nil || copies > moves/4 {
			t.Fatalf("%d moves allocate as much as %d boards (%v)", moves, copies, err)
		}
		m.Close()
	}
}

// BenchmarkSheet should give about the same time for a move on every sheet.
func BenchmarkSheet(b *testing.B) {
	for _, side := range []int{200, 632, 2048} {
		b.Run(fmt.Sprint(side), func(b *testing.B) {
			setup, moves := sheetSetup(b, side), 0
			for b.Loop() {
				moves += matchtest.Play(b, Game(), setup).Position()
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(moves), "ns/move")
		})
	}
}
