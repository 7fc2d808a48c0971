package life

import (
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"botarcade/engines/life/internal/torus"
	"botarcade/engines/life/pattern"
)

func points(xy ...int) (cells []image.Point) {
	for pair := range slices.Chunk(xy, 2) {
		cells = append(cells, image.Pt(pair[0], pair[1]))
	}
	return cells
}

func mustPlace(t *testing.T, w *World, name string, xy ...int) Placement {
	t.Helper()
	done, err := w.Place(name, points(xy...))
	if err != nil {
		t.Fatal(err)
	}
	return done
}

func liveCells(w *World) (cells []image.Point) {
	for _, cell := range w.Sparse("").Alive {
		cells = append(cells, cell.Point)
	}
	return cells
}

func steps(w *World, n int) {
	for range n {
		w.Step()
	}
}

func balanceOf(w *World, player int) int { return w.accounts[player].balance }

func TestWorld_Join(t *testing.T) {
	w := new(World)
	for want := 1; want <= MaxPlayers; want++ {
		if got, err := w.Join(fmt.Sprint("p", want)); got != want || err != nil || balanceOf(w, got) != 1000 {
			t.Fatalf("player %d joins as %d: %v", want, got, err)
		}
	}
	if again, err := w.Join("p4"); again != 4 || err != nil {
		t.Errorf("p4 joins again as %d: %v", again, err)
	}
	if _, err := w.Join("tenth"); !errors.Is(err, ErrGameFull) {
		t.Errorf("a tenth joins: %v", err)
	}
	if _, err := w.Place("tenth", points(0, 0)); !errors.Is(err, ErrGameFull) {
		t.Errorf("a tenth places: %v", err)
	}
	for _, name := range []string{"", " ", "a\nb", "\xff", "1234567890123456789012345"} {
		if _, err := new(World).Join(name); err == nil {
			t.Errorf("%q joins", name)
		}
	}
}

func TestWorld_Place(t *testing.T) {
	w := new(World)
	if got, want := mustPlace(t, w, "a", 80, 80, 80, 80, 592, -432, 1, 1), (Placement{Placed: 2, Alive: 2, Balance: 998}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if _, err := w.Place("a", make([]image.Point, 999)); err == nil || err.Error() != "need 999 coins, have 998" || w.AliveCount() != 2 {
		t.Errorf("a list longer than the balance: %v", err)
	}
	w.Step()
	if done := mustPlace(t, w, "b", 80, 80); done.Generation != 1 || w.At(80, 80) != torus.MakeCell(2, true, 2) || balanceOf(w, 2) != 999 {
		t.Errorf("placing on a rival's coin gives %+v and the cell %08b", done, w.At(80, 80))
	}
}

func TestWorld_SevenCoinsBlockPlacement(t *testing.T) {
	w := new(World)
	for range MaxCoins {
		mustPlace(t, w, "a", 5, 5)
		w.Step()
	}
	quoted, _ := w.Quote(1, points(5, 5, 9, 9))
	done := mustPlace(t, w, "a", 5, 5, 9, 9)
	if done != quoted || done.String() != "placed 1 of 2 cells: 1 at the cap of 7 coins" || done.Balance != 992 || w.At(5, 5) != torus.MakeCell(1, false, 7) {
		t.Errorf("got %+v, quoted %+v", done, quoted)
	}
}

func TestWorld_BlinkerOscillates(t *testing.T) {
	w := new(World)
	mustPlace(t, w, "a", 256, 255, 256, 256, 256, 257)
	for _, want := range [][]image.Point{points(255, 256, 256, 256, 257, 256), points(256, 255, 256, 256, 256, 257)} {
		w.Step()
		if !slices.Equal(liveCells(w), want) {
			t.Fatalf("generation %d is %v", w.Generation(), liveCells(w))
		}
	}
}

func TestWorld_GliderCrossesBothSeams(t *testing.T) {
	glider, _ := pattern.Lookup("glider")
	w := new(World)
	if _, err := w.Place("a", glider.At(image.Pt(508, 508))); err != nil {
		t.Fatal(err)
	}
	steps(w, 24)
	if !slices.Equal(liveCells(w), glider.At(image.Pt(2, 2))) {
		t.Errorf("the glider is at %v", liveCells(w))
	}
}

func TestWorld_BirthOnCoins(t *testing.T) {
	for _, c := range []struct {
		name, parents         string
		keep                  bool
		cell                  Cell
		parentsBalance, burnt int
	}{
		{"a rival captures", "b", false, torus.MakeCell(2, true, 0), 997 + 2, 0},
		{"a rival captures kept coins too", "b", true, torus.MakeCell(2, true, 0), 997 + 2, 0},
		{"the owner burns", "a", false, torus.MakeCell(1, true, 0), 995, 2},
		{"the owner keeps", "a", true, torus.MakeCell(1, true, 2), 995, 0},
	} {
		w := new(World)
		w.board.KeepOwnCoins = c.keep
		for range 2 {
			mustPlace(t, w, "a", 10, 10)
			w.Step()
		}
		mustPlace(t, w, c.parents, 9, 11, 10, 11, 11, 11)
		w.Step()
		if balance := balanceOf(w, w.numberOf(c.parents)); w.At(10, 10) != c.cell || balance != c.parentsBalance || w.Burned() != c.burnt {
			t.Errorf("%s: cell %08b, balance %d, burned %d", c.name, w.At(10, 10), balance, w.Burned())
		}
	}
}

func TestWorld_TiesGoByPosition(t *testing.T) {
	w, wins := new(World), map[int]int{}
	for _, name := range []string{"a", "b", "c"} {
		mustPlace(t, w, name)
	}
	for x := 10; x < 10+5*90; x += 5 {
		for i, name := range []string{"c", "a", "b"} {
			mustPlace(t, w, name, x-1+i, 8)
		}
	}
	w.Step()
	for x := 10; x < 10+5*90; x += 5 {
		owner := w.At(x, 7).Owner()
		wins[owner]++
		if owner != 1+(7*Size+x)%3 {
			t.Errorf("%d,7 goes to player %d", x, owner)
		}
	}
	if want := map[int]int{1: 30, 2: 30, 3: 30}; !reflect.DeepEqual(wins, want) {
		t.Errorf("the ties fall %v", wins)
	}
}

func TestWorld_Sparse(t *testing.T) {
	w := new(World)
	mustPlace(t, w, "a", 7, 3)
	w.Step()
	mustPlace(t, w, "b", -1, 0)
	want := Sparse{
		Generation: 1, Caller: 2,
		Alive:     []SparseCell{{image.Pt(511, 0), 2, 1}},
		Territory: []SparseCell{{image.Pt(7, 3), 1, 1}},
		Players:   []Player{{1, "a", 0, 1, 999, 1}, {2, "b", 1, 0, 999, 1}},
	}
	if got := w.Sparse("b"); !reflect.DeepEqual(got, want) || w.Sparse("stranger").Caller != 0 {
		t.Errorf("got %+v", got)
	}
}

func TestWorld_PauseResumeReset(t *testing.T) {
	w := new(World)
	w.Pause()
	mustPlace(t, w, "a", 1, 1)
	w.Step()
	if w.Generation() != 0 || w.AliveCount() != 1 {
		t.Error("a paused world moves")
	}
	w.Resume()
	w.Step()
	if w.Generation() != 1 || w.AliveCount() != 0 {
		t.Error("a resumed world stands still")
	}
	w.Pause()
	w.Reset()
	if *w != (World{}) {
		t.Error("a reset leaves something")
	}
}

// brawl has nine players throw cells at the corner where the seams cross.
func brawl(t *testing.T, seed uint64, keep bool, generations int) *World {
	random, w := rand.New(rand.NewPCG(seed, 0)), new(World)
	w.board.KeepOwnCoins = keep
	for range generations {
		cells := make([]image.Point, random.IntN(60))
		for i := range cells {
			cells[i] = image.Pt(random.IntN(40)-20, random.IntN(40)-20)
		}
		_, _ = w.Place(fmt.Sprint("p", random.IntN(MaxPlayers)), cells) // some run out of coins
		w.Step()
		if err := w.audit(); err != nil || keep && w.Burned() != 0 {
			t.Fatalf("seed %d, generation %d: %d burned: %v", seed, w.Generation(), w.Burned(), err)
		}
	}
	return w
}

func TestWorld_ConservesCoins(t *testing.T) {
	for seed := range uint64(20) {
		w, onBoard := brawl(t, seed, seed%2 == 0, 500), 0
		for _, b := range w.bytes() {
			onBoard += Cell(b).Coins()
		}
		for _, player := range w.Players() {
			onBoard -= player.CoinsOnBoard
		}
		if onBoard != 0 {
			t.Errorf("seed %d: the board and the scoreboard differ by %d coins", seed, onBoard)
		}
	}
}

func TestWorld_CarriesTenThousandCells(t *testing.T) {
	pulsar, _ := pattern.Lookup("pulsar")
	w := new(World)
	w.joinAs(1, "")
	for i := range 15 * 15 {
		w.grant(1, pulsar.At(image.Pt(i%15*34, i/15*34)))
	}
	if allocations := testing.AllocsPerRun(1, func() { steps(w, 300) }); allocations != 0 || w.AliveCount() != 10_800 {
		t.Errorf("%v allocations, %d alive", allocations, w.AliveCount())
	}
}
