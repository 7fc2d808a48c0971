package solver

import (
	"bytes"
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func positionOf(key uint64) (p Position) {
	for column := range Columns {
		stack := key >> (across * column) & 0xff
		below := uint64(1)<<(bits.Len64(stack)-1) - 1
		p.filled |= below << (across * column)
		p.mover |= stack & below << (across * column)
	}
	return p
}

func TestBook_KnowsTheFirstMoves(t *testing.T) {
	s := New()
	for column, want := range []int{-2, -1, 0, 1, 0, -1, -2} {
		p, _ := Position{}.Play(column)
		if got := s.Known(p).Flip(); got != (Bounds{want, want}) {
			t.Errorf("column %d scores %v, want %d", column, got, want)
		}
	}
}

// The depths up to which the bundled book is complete.
const bundledOutcomes, bundledScores = 7, 6

func TestBook_IsCompleteAndAgreesWithItself(t *testing.T) {
	s, layer := New(), []Position{{}}
	for stones := 0; stones <= bundledOutcomes; stones++ {
		for _, p := range layer {
			known, best := s.Known(p), Bounds{-unbounded, -unbounded}
			if !decided(known) || stones <= bundledScores && !known.Exact() {
				t.Fatalf("%+v has only the bounds %v", p, known)
			}
			for column := range Columns {
				if next, err := p.Play(column); err == nil {
					b := s.Known(next).Flip()
					best = Bounds{max(best.Low, b.Low), max(best.High, b.High)}
				}
			}
			if both := known.within(best); both.Low > both.High {
				t.Fatalf("%+v has the bounds %v, and its moves %v", p, known, best)
			}
		}
		if stones < bundledOutcomes {
			layer = nextLayer(layer)
		}
	}
}

func TestBook_AgreesWithTheSearch(t *testing.T) {
	b, s, random := bundledBook(), bookless(tableBytes), rand.New(rand.NewPCG(5, 6))
	for checked := 0; checked < 12; {
		i := random.IntN(len(b.keys))
		p := positionOf(b.keys[i])
		if p.Stones() < 8 {
			continue // too slow
		}
		checked++
		if score, _ := s.Score(t.Context(), p); p.key() != b.keys[i] || score < b.at(i).Low || score > b.at(i).High {
			t.Errorf("%+v scores %d, and the book has %v", p, score, b.at(i))
		}
	}
}

func readSample(t testing.TB) []byte {
	t.Helper()
	file, err := os.ReadFile("testdata/v1.book")
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestDecodeBook_ReadsVersion1(t *testing.T) {
	b, err := decodeBook(readSample(t))
	if err != nil {
		t.Fatal(err)
	}
	if got := b.narrow(Position{}.key(), anyScore); got != (Bounds{1, 1}) {
		t.Errorf("the empty board has %v", got)
	}
}

func TestGrowBook_LeavesABadFileAlone(t *testing.T) {
	sample := readSample(t)
	flipped := bytes.Clone(sample)
	flipped[len(flipped)/2] ^= 1
	for _, c := range []struct {
		file []byte
		want string
	}{
		{nil, "not a Connect4 book"},
		{[]byte("notes"), "not a Connect4 book"},
		{[]byte(bookMagic + "\x02"), "version 2"},
		{sample[:len(sample)-9], "damaged"},
		{flipped, "damaged"},
		{(&book{keys: []uint64{9}, bounds: [][2]int8{{2, 1}}}).encode(), "impossible bounds"},
	} {
		path := filepath.Join(t.TempDir(), "bad.book")
		if err := os.WriteFile(path, c.file, 0o600); err != nil {
			t.Fatal(err)
		}
		err := GrowBook(t.Context(), path, Growth{})
		if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), c.want) || !bytes.Equal(after, c.file) {
			t.Errorf("got %v, want %q and the file unchanged", err, c.want)
		}
	}
}

func TestGrowBook_SavesWhenInterrupted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new.book")
	err := GrowBook(&endsAfter{t.Context(), 100}, path, Growth{Log: func(string) {}})
	b, readErr := readBook(path)
	if !errors.Is(err, context.Canceled) || readErr != nil || len(b.keys) < 2 {
		t.Fatalf("%v, %v: saved %+v", err, readErr, b)
	}
}

func TestGrower_ResumesWithoutRepeatingWork(t *testing.T) {
	path, root := filepath.Join(t.TempDir(), "new.book"), mustParse(t, "4444443322")
	grow := func(depth int) (*book, uint64) {
		start, err := readBook(path)
		if err != nil {
			t.Fatal(err)
		}
		g := newBookBuilder(start, path, Growth{OutcomeStones: depth + 1, ScoreStones: depth, Log: func(string) {}})
		if err := errors.Join(g.grow(t.Context(), root), g.save()); err != nil {
			t.Fatal(err)
		}
		grown, _ := readBook(path)
		return grown, g.solver.searcher.nodes
	}
	first, _ := grow(0)
	if again, nodes := grow(0); nodes != 0 || !reflect.DeepEqual(again, first) {
		t.Errorf("a finished book took %d more nodes", nodes)
	}
	deeper, _ := grow(1)
	for _, p := range nextLayer([]Position{root}) {
		want, _ := bookless(0).Score(t.Context(), p)
		if got := deeper.narrow(p.key(), anyScore); got != (Bounds{want, want}) {
			t.Errorf("%+v has %v, want %d", p, got, want)
		}
	}
}

func FuzzParseBook(f *testing.F) {
	f.Add([]byte{2, 5, 0x81, 1, 0xff, 1, 3, 3})
	f.Fuzz(func(t *testing.T, stream []byte) {
		_, _ = decodeBook(append([]byte(bookMagic), stream...))
		b, err := parseBook(stream)
		if err != nil {
			return
		}
		if again, err := decodeBook(b.encode()); err != nil || !reflect.DeepEqual(again, b) {
			t.Errorf("%+v comes back as %+v, %v", b, again, err)
		}
	})
}
