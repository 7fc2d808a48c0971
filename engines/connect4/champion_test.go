package connect4

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"botarcade/engines/match"
	"botarcade/vm"
)

// record is how one part fared against another, over both seats.
type record struct {
	games, wins, draws, forfeits int
	// peak is the most instructions that it used for one move.
	peak uint64
}

func (r record) winPercent() float64 { return 100 * float64(r.wins) / float64(r.games) }

// contest plays the setup's first part against its second. Only the first is
// held to the budget, so that the opponent is as strong at every setting.
func contest(t testing.TB, setup match.Setup, games int, varied bool) (r record) {
	for r.games = 0; r.games < games; r.games++ {
		game, seat := setup, r.games%2
		game.Seed = uint64(r.games)
		if varied {
			game.Variation = uint64(1 + r.games/2)
		}
		game.Parts = []match.Part{setup.Parts[seat], setup.Parts[1-seat]}
		s := begin(t, game)
		budget := s.budget
		for s.reason == "" {
			s.budget = budget
			if s.turn() != seat {
				s.budget = max(budget, 30000)
			}
			advance(t, s)
			r.peak = max(r.peak, s.seats[seat].latest)
		}
		switch result := s.Result(); {
		case result.Blame != nil && result.Blame.Seat == seat:
			r.forfeits++
		case result.Winner == seat+1:
			r.wins++
		case result.Winner == 0:
			r.draws++
		}
	}
	return r
}

func settings(budget uint64, width, height int) match.Options {
	return match.Options{budgetKey: strconv.FormatUint(budget, 10), widthKey: strconv.Itoa(width), heightKey: strconv.Itoa(height)}
}

func TestChampion_Wins(t *testing.T) {
	for _, budget := range []uint64{3000, 30000} {
		for opponent, least := range map[string]float64{"random": 98, "greedy": 80} {
			r := contest(t, setupOf(t, settings(budget, 7, 6), "builtin:champion", "builtin:"+opponent), 300, false)
			if r.winPercent() < least || r.forfeits > 0 {
				t.Errorf("budget %d against %s: %+v, want %v%% won and no forfeit", budget, opponent, r, least)
			}
		}
	}
}

func TestBundledBots_RiseInStrength(t *testing.T) {
	ladder := []string{"builtin:random", "builtin:greedy", "builtin:careful", "builtin:champion"}
	for i, least := range []float64{85, 65, 80} {
		r := contest(t, setupOf(t, nil, ladder[i+1], ladder[i]), 200, true)
		if r.winPercent() < least || r.forfeits > 0 {
			t.Errorf("%s against %s: %+v", ladder[i+1], ladder[i], r)
		}
	}
}

// crowd makes up to n random moves that neither win nor leave a win, which
// gives long games and positions thick with threats.
func crowd(s *State, random *rand.Rand, n int) {
	for tries := 0; len(s.columns) < min(n, s.board.slots()-1) && tries < 200; tries++ {
		x := random.IntN(s.board.width)
		if at, room := s.board.landing(x); room && !s.board.connects(s.turn(), at) {
			s.board.drop(s.turn(), x)
			if s.board.threats(0)+s.board.threats(1) > 0 {
				s.board.lift(x)
				continue
			}
			s.columns, tries = append(s.columns, uint8(x)), 0
		}
	}
}

func TestChampion_NeverForfeits(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	setup := setupOf(t, nil, "builtin:champion", "builtin:champion")
	side := func() int { return []int{minSide, maxSide, 4 + random.IntN(7), 4 + random.IntN(29)}[random.IntN(4)] }
	for trial := range 400 {
		budget := []uint64{3000, 3000 + random.Uint64N(3000), 0x4000 - 200 + random.Uint64N(800), 0x10000 + random.Uint64N(500)}[trial%4]
		setup.Options = settings(budget, side(), side())
		s := begin(t, setup)
		if random.IntN(2) == 0 {
			crowd(s, random, random.IntN(s.board.slots()))
		}
		for s.reason == "" {
			advance(t, s)
		}
		if result := s.Result(); result.Blame != nil {
			t.Fatalf("trial %d, %v: %s at %v", trial, setup.Options, result.Text, result.Blame.Pos)
		}
	}
}

// The champion's reserve of time rests on this bound.
func TestChampion_LooksAtTheClockOften(t *testing.T) {
	const longestStretch = 410
	random := rand.New(rand.NewPCG(9, 10))
	setup := setupOf(t, settings(400_000, maxSide, 12), "builtin:champion", "builtin:champion")
	symbols := setup.Parts[0].(*bot).program.Listing().Symbols
	look := symbols[slices.IndexFunc(symbols, func(s vm.Symbol) bool { return s.Name == "_check_clock" })].Address
	for range 10 {
		s := begin(t, setup)
		crowd(s, random, random.IntN(200))
		turn := s.Turn(t.Context(), s.turn())
		for looked := uint64(0); turn.Progress().Status == vm.Running; turn.Step() {
			if at := turn.Progress(); at.PC == look {
				if looked > 0 && at.Steps-looked > longestStretch {
					t.Fatalf("%d instructions passed between two looks", at.Steps-looked)
				}
				looked = at.Steps
			}
		}
	}
}

func TestChampion_CapsItsThinking(t *testing.T) {
	s := begin(t, setupOf(t, settings(1<<48, 7, 6), "builtin:champion", "builtin:random"))
	advance(t, s)
	if used := s.seats[0].latest; s.reason != "" || used < 1<<25 || used > 1<<27 {
		t.Errorf("%s, after %d instructions", s.Status(), used)
	}
}

// BenchmarkChampion reports its record over budgets and boards. Give it -benchtime 1x.
func BenchmarkChampion(b *testing.B) {
	for _, size := range []Point{{7, 6}, {5, 4}, {8, 7}, {12, 10}, {32, 32}} {
		for _, budget := range []uint64{3000, 10000, 30000, 300000} {
			for _, opponent := range []string{"random", "greedy", "careful"} {
				b.Run(fmt.Sprintf("%dx%d/%d/%s", size.X, size.Y, budget, opponent), func(b *testing.B) {
					setup := setupOf(b, settings(budget, size.X, size.Y), "builtin:champion", "builtin:"+opponent)
					var r record
					for b.Loop() {
						r = contest(b, setup, min(1000, int(6e7/budget)), false)
					}
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(float64(r.games), "games")
					b.ReportMetric(r.winPercent(), "%won")
					b.ReportMetric(100*float64(r.draws)/float64(r.games), "%drawn")
					b.ReportMetric(float64(r.forfeits), "forfeits")
					b.ReportMetric(float64(r.peak), "peak-instr")
				})
			}
		}
	}
}
