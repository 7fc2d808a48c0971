package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
)

func bookless(tableBytes int) *Solver {
	return &Solver{book: func() *book { return &book{} }, tableBytes: tableBytes}
}

func mustParse(t testing.TB, moves string) Position {
	t.Helper()
	p, err := Parse(moves)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

type solved struct {
	moves string
	score int
}

func readSolved(t testing.TB) (list []solved) {
	t.Helper()
	data, err := os.ReadFile("testdata/solved.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		fields := strings.Fields(line)
		score, err := strconv.Atoi(fields[1])
		if err != nil {
			t.Fatal(err)
		}
		list = append(list, solved{fields[0], score})
	}
	return list
}

// quietPosition plays random moves that neither win nor allow a win at once.
func quietPosition(random *rand.Rand, stones int) Position {
	var p Position
	for p.Stones() < stones {
		n := p.node()
		moves := safeMoves(n.filled, n.danger)
		if moves == 0 || n.own&playable(n.filled) != 0 {
			p = Position{}
		} else if column := random.IntN(Columns); moves&columnCells(column) != 0 {
			p, _ = p.Play(column)
		}
	}
	return p
}

// minimax is the definition of the score, with a memo and no other idea.
type minimax map[Position]int

func (m minimax) score(p Position) int {
	if p.lost() {
		return -(22 - (p.Stones()+1)/2)
	}
	if p.Over() {
		return 0
	}
	best, ok := m[p]
	if ok {
		return best
	}
	best = -99
	for column := range Columns {
		if next, err := p.Play(column); err == nil {
			best = max(best, -m.score(next))
		}
	}
	m[p] = best
	return best
}

func TestSolver_MatchesRecordedScores(t *testing.T) {
	for name, s := range map[string]*Solver{"book": New(), "no book and the least table": bookless(0)} {
		for _, want := range readSolved(t) {
			if got, err := s.Score(t.Context(), mustParse(t, want.moves)); err != nil || got != want.score {
				t.Errorf("%s: %s scores %d, %v; want %d", name, want.moves, got, err, want.score)
			}
		}
	}
}

func TestSolver_MatchesMinimax(t *testing.T) {
	random, s := rand.New(rand.NewPCG(1, 2)), bookless(0)
	bounded := 0
	for i := range 300 {
		truth := minimax{}
		root := quietPosition(random, 28+i%13)
		want := truth.score(root)
		column, _, err := s.BestMove(t.Context(), root)
		if next, _ := root.Play(column); err != nil || -truth.score(next) != want {
			t.Fatalf("%+v: column %d (%v) does not keep the score %d", root, column, err, want)
		}
		for p, want := range truth {
			if got, _ := s.Score(t.Context(), p); got != want {
				t.Fatalf("%+v scores %d, want %d", p, got, want)
			}
			n := p.node()
			if bound := followUpBound(n.mover, n.filled, n.danger, n.stones); bound < want {
				t.Fatalf("%+v scores %d, above its follow-up bound %d", p, want, bound)
			} else if bound != unbounded {
				bounded++
			}
		}
	}
	if bounded < 1000 {
		t.Errorf("only %d positions had a follow-up bound", bounded)
	}
}

func TestSolver_FinishedGames(t *testing.T) {
	s, won := New(), mustParse(t, "1212121")
	if got, _ := s.Score(t.Context(), won); got != -18 {
		t.Errorf("a game won with four stones scores %d, want -18", got)
	}
	if _, _, err := s.BestMove(t.Context(), won); !errors.Is(err, errOver) {
		t.Errorf("BestMove: %v", err)
	}
}

func TestSolver_TakesMemoryOnlyToSearch(t *testing.T) {
	s := New()
	if column, score, _ := s.BestMove(t.Context(), Position{}); column != 3 || score != 1 || s.searcher != nil {
		t.Errorf("column %d, score %d, searched %t; want 3 and 1 from the book", column, score, s.searcher != nil)
	}
}

// endsAfter is a context that ends once it has been asked so many times.
type endsAfter struct {
	context.Context
	polls int
}

func (c *endsAfter) Err() error {
	c.polls--
	if c.polls < 0 {
		return context.Canceled
	}
	return nil
}

func TestSolver_CancellingSpoilsNothing(t *testing.T) {
	s, cancelled := bookless(0), 0
	for _, want := range readSolved(t) {
		p, before := mustParse(t, want.moves), s.ready().nodes
		if _, err := s.Score(&endsAfter{t.Context(), 2}, p); err == nil {
			continue
		}
		cancelled++
		if spent := s.searcher.nodes - before; spent > 3*pollEvery {
			t.Errorf("%s: went on for %d nodes", want.moves, spent)
		}
		if got, _ := s.Score(t.Context(), p); got != want.score {
			t.Errorf("%s scores %d after a cancelled search, want %d", want.moves, got, want.score)
		}
	}
	if cancelled < 20 {
		t.Errorf("only %d searches were cancelled", cancelled)
	}
}

func TestExpand_MatchesThePlainForm(t *testing.T) {
	random, table := rand.New(rand.NewPCG(3, 4)), newTable(0)
	for i := range 20000 {
		n := quietPosition(random, i%36).node()
		moves := safeMoves(n.filled, n.danger)
		var got, want children
		expand(&n, moves, &table, &got)
		expandPlainly(&n, moves, &want)
		if got.winning != want.winning || got.bounded&^want.bounded != 0 {
			t.Fatalf("%+v: got %+v, want %+v", n, got, want)
		}
		for ; moves != 0; moves &= moves - 1 {
			c := columnOf(moves)
			bound := followUpBound(n.mover^n.filled, n.filled|moves&-moves, want.made[c], n.stones+1)
			if got.made[c] != want.made[c] || got.keys[c] != want.keys[c] || got.ranks[c] != want.ranks[c] ||
				bound != unbounded && got.bounded>>c&1 == 0 {
				t.Fatalf("%+v, column %d: got %+v, want %+v", n, c, got, want)
			}
		}
	}
}

func TestTable_TellsAllKeysApart(t *testing.T) {
	// inverse undoes the scrambler, to make keys that differ in one bit of index or tag.
	inverse := uint64(1)
	for range 6 {
		inverse *= 2 - scrambler*inverse
	}
	for _, size := range []int{0, 1 << 20} {
		table, stored := newTable(size), Bounds{-3, 5}
		key := mustParse(t, "4453").key()
		table.slot(key).store(stored, 1)
		if got := table.slot(key).load().bounds(); got != stored {
			t.Errorf("loaded %v, want %v", got, stored)
		}
		for bit := range keyBits {
			other := (key*scrambler ^ 1<<bit) * inverse & (1<<keyBits - 1)
			if table.slot(other).load() != 0 {
				t.Errorf("a table of %d bytes ignores bit %d", size, bit)
			}
		}
	}
}
