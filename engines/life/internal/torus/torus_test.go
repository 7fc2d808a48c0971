package torus

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// dense is the rules as the prose gives them, a cell at a time.
type dense [Area]Cell

func (d *dense) step(keep bool) (changes CoinChanges) {
	old := *d
	var crowd [Area]uint8
	for i, c := range old {
		if c.Alive() {
			for _, n := range neighbours(i) {
				crowd[n]++
			}
		}
	}
	for i, c := range old {
		switch {
		case c.Alive() && crowd[i] != 2 && crowd[i] != 3:
			d[i] = MakeCell(c.Owner(), false, c.Coins())
		case !c.Alive() && crowd[i] == 3:
			owner, coins := old.majority(i), 0
			switch {
			case owner != c.Owner():
				changes.Captured[owner] += c.Coins()
			case keep:
				coins = c.Coins()
			default:
				changes.Burned += c.Coins()
			}
			d[i] = MakeCell(owner, true, coins)
		}
	}
	return changes
}

func (d *dense) majority(i int) int {
	var parents []int
	for _, n := range neighbours(i) {
		if d[n].Alive() {
			parents = append(parents, d[n].Owner())
		}
	}
	slices.Sort(parents)
	if parents[0] == parents[1] || parents[1] == parents[2] {
		return parents[1]
	}
	return parents[i%3]
}

func neighbours(i int) [8]int {
	x, y := i%Size, i/Size
	west, east, north, south := (x+Size-1)%Size, (x+1)%Size, (y+Size-1)%Size*Size, (y+1)%Size*Size
	return [8]int{north + west, north + x, north + east, y*Size + west, y*Size + east, south + west, south + x, south + east}
}

func (d *dense) mustEqual(t *testing.T, board *Torus, when string) {
	t.Helper()
	var counts [256]int
	var row [Size]Cell
	for y := range Size {
		board.Row(y, &row)
		for x, want := range d[y*Size:][:Size] {
			if row[x] != want {
				t.Fatalf("%s: cell %d,%d is %08b, want %08b", when, x, y, row[x], want)
			}
			counts[want]++
		}
	}
	var want [ownerMask + 1]Tally
	for c, n := range counts {
		want[Cell(c).Owner()].add(Cell(c), n)
	}
	for player := 1; player <= MaxPlayers; player++ {
		if got := board.Tally(player); got != want[player] {
			t.Fatalf("%s: player %d has %+v, want %+v", when, player, got, want[player])
		}
	}
}

// scatter sets down a patch of soup near the corner where the seams cross, of
// one player or of many, with live cells and with dead land that holds coins.
func scatter(random *rand.Rand, set func(x, y int, c Cell)) {
	left, top, side := random.IntN(120)-80, random.IntN(120)-80, 3+random.IntN(50)
	owner, mixed := 1+random.IntN(MaxPlayers), random.IntN(4) == 0
	for i := range side * side {
		if mixed {
			owner = 1 + random.IntN(MaxPlayers)
		}
		if random.IntN(2) == 0 {
			set(left+i%side, top+i/side, MakeCell(owner, random.IntN(4) != 0, random.IntN(MaxCoins+1)))
		}
	}
}

func TestStep_EqualsDenseRules(t *testing.T) {
	for seed := range uint64(4) {
		random := rand.New(rand.NewPCG(seed, 0))
		keep := seed%2 == 1
		want, portable, native := new(dense), &Torus{KeepOwnCoins: keep}, &Torus{KeepOwnCoins: keep}
		set := func(x, y int, c Cell) {
			want[Index(x, y)] = c
			portable.Set(x, y, c)
			native.Set(x, y, c)
		}
		for generation := range 120 {
			if generation < 4 || random.IntN(15) == 0 {
				scatter(random, set)
			}
			when := fmt.Sprintf("seed %d, generation %d", seed, generation+1)
			changes := want.step(keep)
			if a, b := portable.step(false), native.Step(); a != changes || b != changes {
				t.Fatalf("%s: the coin changes are %v and %v, want %v", when, a, b, changes)
			}
			want.mustEqual(t, native, when)
			if *portable != *native {
				t.Fatalf("%s: the kernels differ", when)
			}
		}
	}
}

func soup(players int) *Torus {
	random, board := rand.New(rand.NewPCG(1, 2)), new(Torus)
	for i := range Area {
		if random.IntN(100) < 35 {
			board.Set(i%Size, i/Size, MakeCell(1+random.IntN(players), true, 1))
		}
	}
	return board
}

// A long run has tiles change holders and fall asleep, which the short ones do not.
func TestStep_StaysExactOnAnOldSoup(t *testing.T) {
	native := soup(MaxPlayers)
	portable := *native
	for range 500 {
		native.Step()
		portable.step(false)
	}
	if portable != *native {
		t.Fatal("the kernels differ")
	}
	want := new(dense)
	for i := range want {
		want[i] = native.At(i%Size, i/Size)
	}
	for range 20 {
		want.step(false)
		native.Step()
	}
	want.mustEqual(t, native, "generation 520")
}

func TestStep_AllocatesNothing(t *testing.T) {
	board := soup(MaxPlayers)
	if n := testing.AllocsPerRun(20, func() { board.Step() }); n != 0 {
		t.Errorf("a step allocates %v times", n)
	}
}

func TestStep_StillBoardSleeps(t *testing.T) {
	board := new(Torus)
	for i := range 4 {
		board.Set(i%2-1, i/2-1, MakeCell(1, true, 0)) // a block on all four corners
	}
	board.Step()
	if board.awake != (tileSet{}) || board.Tally(1).Alive != 4 {
		t.Errorf("awake tiles %v, tally %+v", board.awake, board.Tally(1))
	}
}

func TestStep_FullBoardDies(t *testing.T) {
	board := new(Torus)
	for i := range Area {
		board.Set(i%Size, i/Size, MakeCell(2, true, 1))
	}
	board.Step()
	if got, want := board.Tally(2), (Tally{Owned: Area, Coins: Area}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCell_Encoding(t *testing.T) {
	for owner := range MaxPlayers + 1 {
		for coins := range MaxCoins + 1 {
			for _, alive := range []bool{false, true} {
				if c := MakeCell(owner, alive, coins); c.Owner() != owner || c.Alive() != alive || c.Coins() != coins {
					t.Errorf("MakeCell(%d, %v, %d) = %08b", owner, alive, coins, c)
				}
			}
		}
	}
	if got := [...]Cell{MakeCell(1, true, 1), MakeCell(5, true, 3), MakeCell(2, false, 7)}; got != [...]Cell{49, 117, 226} {
		t.Errorf("got bytes %v", got)
	}
}

func TestIndex_Wraps(t *testing.T) {
	for _, c := range [][3]int{{0, 0, 0}, {511, 511, Area - 1}, {-1, -1, Area - 1}, {-1, 0, 511}, {512, 513, 512}, {592, -432, 80*Size + 80}} {
		if got := Index(c[0], c[1]); got != c[2] {
			t.Errorf("Index(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
}

func TestPlane_EveryCellHasItsOwnBit(t *testing.T) {
	var p plane
	for i := range Area {
		x, y := i%Size, i/Size
		if p.bit(x, y) != 0 {
			t.Fatalf("%d,%d is set already", x, y)
		}
		p.set(x, y)
		if p[x/tileSide].row(y)>>(x%tileSide) != 1 {
			t.Fatalf("%d,%d is not in its row", x, y)
		}
	}
	for i := range Area {
		p.unset(i%Size, i/Size)
	}
	if p != (plane{}) {
		t.Error("bits are left")
	}
}

func TestSurvey_EqualsCounting(t *testing.T) {
	random, board := rand.New(rand.NewPCG(1, 2)), new(Torus)
	for range 10 {
		scatter(random, board.Set)
	}
	for i := range 300 {
		player, left, top, width, height := 1+i%MaxPlayers, random.IntN(100)-80, random.IntN(100)-80, random.IntN(90), random.IntN(90)
		if i == 0 {
			width, height = Size, Size
		}
		var wantOwn, wantAll Tally
		for n := range width * height {
			if c := board.At(left+n%width, top+n/width); c.Owner() == player {
				wantOwn.add(c, 1)
				wantAll.add(c, 1)
			} else if c != 0 {
				wantAll.add(c, 1)
			}
		}
		if own, all := board.Survey(player, left, top, width, height); own != wantOwn || all != wantAll {
			t.Fatalf("%dx%d at %d,%d: got %v of %v, want %v of %v", width, height, left, top, own, all, wantOwn, wantAll)
		}
	}
}

// BenchmarkSoup plays the first 1,000 generations of a 35% soup in which each cell has a coin and a random owner.
func BenchmarkSoup(b *testing.B) {
	for _, players := range []int{1, MaxPlayers} {
		for _, kernel := range []string{"portable", "avx2"} {
			b.Run(fmt.Sprintf("players=%d/%s", players, kernel), func(b *testing.B) {
				if kernel == "avx2" && !hasAVX2 {
					b.Skip("this CPU has no AVX2")
				}
				start, board := soup(players), new(Torus)
				for b.Loop() {
					*board = *start
					for range 1000 {
						board.step(kernel == "avx2")
					}
				}
				b.ReportMetric(float64(1000*b.N)/b.Elapsed().Seconds(), "gen/s")
			})
		}
	}
}
