package life

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func buildPart(t testing.TB, slot int, name, source string) match.Part {
	t.Helper()
	part, err := Game().Rebuild(slot, match.Source{Origin: match.FromFile, Name: name, Data: []byte(source)})
	if err != nil {
		t.Fatal(err)
	}
	return part
}

// botOf makes a bot of the lines of its function.
func botOf(t testing.TB, lines ...string) match.Part {
	t.Helper()
	return buildPart(t, 0, "mine.star", "def place(world, memory):\n    "+strings.Join(lines, "\n    ")+"\n")
}

func startWith(t testing.TB, setup match.Setup) *State {
	t.Helper()
	setup, err := Game().Complete(setup)
	if err != nil {
		t.Fatal(err)
	}
	state, err := start(setup)
	if err != nil {
		t.Fatal(err)
	}
	return state.(*State)
}

func seated(t testing.TB, parts ...match.Part) *State {
	t.Helper()
	return startWith(t, match.Setup{Parts: parts})
}

// advance returns the texts of all events on the way.
func advance(t testing.TB, s *State, generations int) (log []string) {
	t.Helper()
	for range generations {
		if err := s.Advance(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, event := range s.Events() {
			log = append(log, event.Text)
		}
	}
	return log
}

func TestBot_SeesAndPlaces(t *testing.T) {
	s := seated(t, match.Human, botOf(t,
		`print(world.me, world.size, world.generation, world.last_generation, world.home, world.players)`,
		`print(world.place([(0, 0), [1, 0], (-1, -1)]), world.balance)`,
		`print(world.cell(512, 0), world.cell(5, 5).owner)`,
		`print(world.survey(-2, -2, 4, 4))`,
		`print(world.score(1), world.score().owned)`,
		`print(world.stamp("glider", 100, 100, rotate = 1, flip = True))`,
		`print(all([world.cell(100 + x, 100 + y).alive for x, y in pattern("glider", 1, True)]), pattern("blinker"))`,
	))
	if err := s.Act(0, "place 0,0"); err != nil {
		t.Fatal(err)
	}
	want := `2 512 0 None (384, 384) (1, 2)
2 998
cell(alive = True, owner = 1, coins = 1) 0
survey(unowned = 13, mine = 2, theirs = 1, alive = 3, my_alive = 2, their_alive = 1, my_coins = 2, their_coins = 1)
score(alive = 1, territory = 0, owned = 1, balance = 999, coins_on_board = 1) 2
5
True [(-1, 0), (0, 0), (1, 0)]`
	if got := strings.Join(advance(t, s, 1), "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if moves := s.Moves(); len(moves) != 1 || moves[0].Seat != 1 || !strings.HasPrefix(moves[0].Text, "8 cells from 0,0") {
		t.Errorf("the moves are %v", moves)
	}
}

func TestBot_Waits(t *testing.T) {
	s := seated(t, botOf(t, `print(world.generation)`, `world.wait(4)`))
	if got := fmt.Sprint(advance(t, s, 10)); got != "[0 4 8]" {
		t.Errorf("turns at %s", got)
	}
}

func TestBot_WithoutCoinsIsToldOnce(t *testing.T) {
	s := seated(t, botOf(t, `world.place([(x, 0) for x in range(1001)])`))
	if got := fmt.Sprint(advance(t, s, 3)); got != "[a placement is refused: need 1,001 coins, have 1,000]" {
		t.Errorf("the log is %s", got)
	}
}

func TestBot_FailsAndTheWorldGoesOn(t *testing.T) {
	for line, want := range map[string]string{
		`1 // 0`:                                            "division by zero",
		`[0 for _ in range(1 << 30)]`:                       "steps",
		`world.place(range(1 << 30))`:                       "a cell is a pair of whole numbers (x, y), not 0",
		`world.place([(1.5, 2)])`:                           "not (1.5, 2)",
		`world.stamp("gilder", 0, 0)`:                       `no pattern "gilder"; it has glider`,
		`world.survey(0, 0, 513, 1)`:                        "from 0 to 512",
		`world.score(7)`:                                    "no player 7",
		`world.wait(0)`:                                     "at least 1",
		`world.cell(1 << 70, 0)`:                            "out of range",
		`memory["kept"] = world`:                            "world",
		`[world.survey(0, 0, 512, 512) for _ in range(13)]`: "steps",
	} {
		s := seated(t, botOf(t, line), botOf(t, `world.place([(world.generation * 5, 9)])`))
		advance(t, s, 1)
		events := s.Events()
		if len(events) != 1 || events[0].Kind != match.Fault || events[0].Pos.File != "mine.star" || !strings.Contains(events[0].Text, want) {
			t.Errorf("%s: the events are %v, want a fault with %q", line, events, want)
		}
		log := advance(t, s, 2)
		if other, _ := s.world.Player(2); len(log) != 0 || other.Owned() != 3 || s.Script(0).Failure == "" || s.Result() != nil {
			t.Errorf("%s: afterwards the log is %v, and the other player has %+v", line, log, other)
		}
		if err := s.Swap(0, botOf(t, `print("back")`)); err != nil || fmt.Sprint(advance(t, s, 1)) != "[back]" {
			t.Errorf("%s: a mended bot does not play: %v", line, err)
		}
	}
}

func TestBot_StopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := seated(t, botOf(t, "while True: pass")).Advance(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestBundledBots_PlayWithoutFaults(t *testing.T) {
	game := Game()
	starter, err := game.StartingPoint("starter", "a.star")
	if err != nil {
		t.Fatal(err)
	}
	parts := []match.Part{buildPart(t, 0, "starter.star", string(starter.Data))}
	for _, name := range game.Slots[0].Builtins() {
		parts = append(parts, game.Load(0, match.BuiltinPrefix+name).Part)
	}
	for _, last := range []string{"endless", "100", "1500"} {
		s := startWith(t, match.Setup{Parts: parts, Options: match.Options{GenerationsOption: last}})
		for s.Time() < 1500 && s.Result() == nil {
			advance(t, s, 1)
			for _, event := range s.Events() {
				if event.Kind != match.Print {
					t.Errorf("until %s: %+v", last, event)
				}
			}
		}
		for _, player := range s.world.Players() {
			if player.Owned() < s.Time()/4 {
				t.Errorf("until %s: %s owns only %d cells", last, player.Name, player.Owned())
			}
		}
	}
}

// championRecord plays varied starts, with the champion in each seat in turn. It
// returns how many it wins, and its mean share of the owned cells.
func championRecord(t testing.TB, games int, last string, rivals ...string) (wins int, share float64) {
	game := Game()
	bots := append([]string{"champion"}, rivals...)
	for n := range games {
		refs := make([]string, MaxPlayers)
		for i, bot := range bots {
			refs[(n+i)%len(bots)] = match.BuiltinPrefix + bot
		}
		setup := matchtest.Setup(t, game, match.Options{GenerationsOption: last}, refs...)
		setup.Seed, setup.Variation = uint64(n), uint64(n)
		result, seat, total := matchtest.Play(t, game, setup).State().Result(), n%len(bots), 0.0
		if result.Winner == seat+1 {
			wins++
		}
		for _, score := range result.Scores {
			total += score
		}
		share += result.Scores[seat] / total / float64(games)
	}
	return wins, share
}

var championsRivals = [][]string{{"gardener"}, {"gunner"}, {"sailor"}, {"gardener", "gunner", "sailor"}}

func TestChampion_BeatsTheOtherBots(t *testing.T) {
	for _, rivals := range championsRivals {
		if wins, _ := championRecord(t, 4, "1000", rivals...); wins < 3 {
			t.Errorf("against %v it wins %d of 4", rivals, wins)
		}
	}
}

func BenchmarkChampion(b *testing.B) {
	for _, last := range []string{"300", "1000", "5000"} {
		for _, rivals := range championsRivals {
			b.Run(last+"/"+strings.Join(rivals, "+"), func(b *testing.B) {
				wins, share := championRecord(b, b.N, last, rivals...)
				b.ReportMetric(100*float64(wins)/float64(b.N), "%wins")
				b.ReportMetric(100*share, "%cells")
			})
		}
	}
}
