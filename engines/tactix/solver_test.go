package tactix

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"image"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

type vector struct {
	file   string
	nimsum int
	// baseline is in seconds, and infinite where the baseline did not finish.
	baseline float64
}

func vectors(t testing.TB) []vector {
	t.Helper()
	table, err := os.ReadFile("testdata/expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	var all []vector
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Fields(line)
		v := vector{file: fields[0]}
		if v.nimsum, err = strconv.Atoi(fields[1]); err != nil {
			t.Fatal(err)
		}
		if v.baseline, err = strconv.ParseFloat(fields[2], 64); err != nil {
			v.baseline = math.Inf(1)
		}
		all = append(all, v)
	}
	return all
}

func (v vector) data(t testing.TB) []byte {
	t.Helper()
	path := filepath.Join("testdata", "boards", v.file)
	if data, err := os.ReadFile(path); err == nil {
		return data
	}
	packed, err := os.ReadFile(path + ".gz")
	if err != nil {
		t.Fatal(err)
	}
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		t.Fatal(err)
	}
	data, err := io.ReadAll(unpacker)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func (v vector) board(t testing.TB) *Board {
	t.Helper()
	b, err := ParsePBM(v.file, v.data(t))
	if err != nil {
		t.Fatal(err)
	}
	return b
}

// The slower boards are checked by BenchmarkSolve.
func TestSolver_Vectors(t *testing.T) {
	bySymmetry := []string{"57_twins_55.pbm", "58_holed_7x9.pbm", "59_rect_6x6.pbm"}
	for _, v := range vectors(t) {
		if v.baseline > 4 && !slices.Contains(bySymmetry, v.file) {
			continue
		}
		if got := mustSolve(t, &Solver{Workers: 3}, v.board(t)); got != v.nimsum {
			t.Errorf("%s: got %d, want %d", v.file, got, v.nimsum)
		}
	}
}

// randomPosition has up to 15 tokens, and every other one is unchanged by a half turn.
func randomPosition(random *rand.Rand) *Board {
	b, _ := NewBoard(1+random.IntN(7), 1+random.IntN(5))
	turned := random.IntN(2) == 0
	for range random.IntN(40) {
		x, y := random.IntN(b.width), random.IntN(b.height)
		if b.Tokens() < 14 {
			b.Set(x, y, true)
			if turned {
				b.Set(b.width-1-x, b.height-1-y, true)
			}
		}
	}
	return b
}

func TestSolver_MatchesTheNaiveRecursion(t *testing.T) {
	random, solver := rand.New(rand.NewPCG(5, 3)), new(Solver)
	for range 200 {
		b := randomPosition(random)
		value := naive(b)
		if got := mustSolve(t, solver, b); got != value(b) {
			t.Fatalf("got %d, want %d, on\n%s", got, value(b), b.PBM())
		}
		analysis := solver.Open(mustSplit(t, b))
		if err := solver.Complete(t.Context(), analysis); err != nil {
			t.Fatal(err)
		}
		if got, known := analysis.Total(); !known || got != value(b) {
			t.Fatalf("the analysis gives %d, %v, want %d, on\n%s", got, known, value(b), b.PBM())
		}
		var want []string
		for move := range b.moves {
			if value(b.after(move)) == 0 {
				want = append(want, move.String())
			}
		}
		var got []string
		for _, move := range analysis.WinningMoves(1000) {
			got = append(got, move.String())
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Fatalf("the winning moves are %v, want %v, on\n%s", got, want, b.PBM())
		}
	}
}

func TestSplit_FindsBalancedShapesExactly(t *testing.T) {
	for picture, want := range map[string]bool{
		"## ##": true, "### #.# ###": true, "#### #..# ####": true, "##. .##": false, "###. .###": true,
		"### ### ###": false, "#### #### ####": false, "##.. .##. ..##": false, "## #.": false, "#### ####": true,
	} {
		if got := mustSplit(t, draw(picture)).Shapes[0].balanced; got != want {
			t.Errorf("%s: balanced is %v", picture, got)
		}
	}
}

func TestSplit_GivesCongruentComponentsOneShape(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 4))
	for range 50 {
		one, _ := mustSplit(t, grown(random, 5+random.IntN(30), 0.5)).Components[0].alone()
		side := max(one.width, one.height) + 1
		sheet, _ := NewBoard(8*side, side)
		for way := range 8 {
			for p := range one.each {
				if way&1 != 0 {
					p.X = one.width - 1 - p.X
				}
				if way&2 != 0 {
					p.Y = one.height - 1 - p.Y
				}
				if way&4 != 0 {
					p = image.Pt(p.Y, p.X)
				}
				sheet.Set(way*side+p.X, p.Y, true)
			}
		}
		if shapes := mustSplit(t, sheet).Shapes; len(shapes) != 1 || shapes[0].Count != 8 {
			t.Fatalf("%d shapes on\n%s", len(shapes), sheet.PBM())
		}
	}
}

func TestSolver_LargeShapesThatNeedNoSearch(t *testing.T) {
	if got := mustSolve(t, new(Solver), full(1, 200_000)); got != 200_000 {
		t.Errorf("a bar of 200000 has nimsum %d", got)
	}
	if got := mustSolve(t, new(Solver), full(400, 400)); got != 0 {
		t.Errorf("an even square has nimsum %d", got)
	}
}

func TestSolver_StopsAtItsMemoryLimit(t *testing.T) {
	comb := draw(strings.Repeat("#", 70) + " " + strings.Repeat("#....", 14))
	snake, _ := NewBoard(3000, 2)
	for x := range 3000 {
		snake.Set(x, 0, true)
	}
	snake.Set(0, 1, true)
	for _, b := range []*Board{full(5, 6), full(7, 7), full(9, 9), full(301, 301), comb, snake} {
		solver := &Solver{Memory: 1 << 20}
		if _, err := solver.Nimsum(t.Context(), b); !errors.Is(err, ErrMemory) {
			t.Errorf("%dx%d: the error is %v", b.width, b.height, err)
		}
		if held := solver.Progress().Bytes; held > splitBytes(b) {
			t.Errorf("%dx%d: %d bytes are still held", b.width, b.height, held)
		}
		if got := mustSolve(t, solver, full(3, 5)); got != 4 {
			t.Errorf("after the failure, 3x5 has nimsum %d", got)
		}
	}
}

func TestSolver_StopsWithItsContext(t *testing.T) {
	for _, b := range []*Board{full(5, 7), full(2, 33)} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		_, err := (&Solver{Memory: 1 << 50}).Nimsum(ctx, b)
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%dx%d: the error is %v", b.width, b.height, err)
		}
	}
}

func TestSolver_AnEditLeavesOtherComponentsSolved(t *testing.T) {
	solver := new(Solver)
	before := solver.Open(mustSplit(t, draw("#####.### #####.##. #####.##.")))
	if err := solver.Complete(t.Context(), before); err != nil {
		t.Fatal(err)
	}
	after := solver.Open(mustSplit(t, draw("#####.### #####.### #####.##.")))
	if nimsum, known := after.Nimsum(after.Components[0].Shape()); !known || nimsum != 4 {
		t.Errorf("the untouched component has %d, %v", nimsum, known)
	}
	if _, known := after.Nimsum(after.Components[1].Shape()); known {
		t.Error("the changed component is known before it is solved")
	}
}
