package life

import (
	"bytes"
	"fmt"
	"image"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func TestGame_Conforms(t *testing.T) {
	game := Game()
	setup := matchtest.Setup(t, game, match.Options{GenerationsOption: "40"}, "builtin:champion", "builtin:gunner", match.HumanRef)
	setup.Variation = 3
	matchtest.Conform(t, game, setup, 50)
	matchtest.Conform(t, game, withFile(t, ScriptSlot, "multi-coins.json"), 12)
	matchtest.Conform(t, game, withFile(t, WorldSlot, "v1"+WorldExtension), 5)
}

func TestState_Act(t *testing.T) {
	s := seated(t, match.Human, match.Human, botOf(t, "pass"))
	if action := PlaceAction(points(1, 2, -1, 514)); action != "place 1,2 511,2" {
		t.Errorf("the notation is %q", action)
	}
	for _, c := range []struct {
		seat         int
		action, want string
	}{
		{0, "place 1,2 511,2", "placed 2 cells"},
		{1, "place 1,2 5,5", "placed 1 of 2 cells: 1 alive already"},
		{0, NameAction(" Zoë "), ""},
	} {
		if err := s.Act(c.seat, c.action); err != nil || (len(s.Events()) == 0) != (c.want == "") || c.want != "" && s.Events()[0].Text != c.want {
			t.Errorf("%s: %v, %v", c.action, err, s.Events())
		}
	}
	before := s.world.Encode()
	for _, c := range []struct {
		seat         int
		action, want string
	}{
		{0, "place 1,2", "placed 0 of 1 cell: 1 alive already"},
		{0, PlaceAction(make([]image.Point, 999)), "need 999 coins, have 998"},
		{0, "place 9,9 7", `"7" is not a cell`},
		{0, "place", "no cells"},
		{0, "erase 1,2", "not an action"},
		{1, "name Zoë", "player 1 is called Zoë already"},
		{1, "name", "needs a name"},
		{2, "place 9,9", "no person sits in seat 3"},
		{9, "place 9,9", "no person sits in seat 10"},
	} {
		if err := s.Act(c.seat, c.action); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20s: got %v, want %q", c.action, err, c.want)
		}
	}
	if !bytes.Equal(before, s.world.Encode()) {
		t.Error("a refused action changed the world")
	}
}

func names(s *State) (all []string) {
	for _, player := range s.world.Players() {
		all = append(all, player.Name)
	}
	return all
}

func TestState_SeatsKeepTheirPlayers(t *testing.T) {
	bot := botOf(t, "pass")
	s := seated(t, bot, nil, bot, match.Human)
	check := func(err error, want string) {
		t.Helper()
		if got := strings.Join(names(s), ", "); err != nil || got != want {
			t.Errorf("the players are %s, want %s: %v", got, want, err)
		}
	}
	check(s.Act(3, "place 1,1"), "mine, mine 2, Player 4")
	check(s.Act(3, "name Zoë"), "mine, mine 2, Zoë")
	check(s.Swap(3, nil), "mine, mine 2, Zoë")
	check(s.Swap(3, match.Human), "mine, mine 2, Zoë")
	check(s.Swap(0, match.Human), "Player 1, mine 2, Zoë")
	check(s.Swap(3, bot), "Player 1, mine 2, mine")
	if p, _ := s.world.Player(4); p.Balance != 999 || p.Alive != 1 {
		t.Errorf("after the swaps player 4 has %+v", p)
	}
}

func TestState_Result(t *testing.T) {
	for _, c := range []struct{ second, want string }{
		{"place 9,9 19,19 29,29", "{2 most-cells Player 2 wins: 3 owned cells at generation 2 [2 3 0 0 0 0 0 0 0] <nil>}"},
		{"place 9,9 19,19", "{0 draw A draw: Player 1 and Player 2 each have 2 owned cells at generation 2 [2 2 0 0 0 0 0 0 0] <nil>}"},
	} {
		s := startWith(t, match.Setup{Options: match.Options{GenerationsOption: "2"}, Parts: []match.Part{match.Human, match.Human}})
		if s.Act(0, "place 1,1 5,5") != nil || s.Act(1, c.second) != nil {
			t.Fatal("a placement is refused")
		}
		advance(t, s, 1)
		if s.Result() != nil {
			t.Error("the match ends early")
		}
		advance(t, s, 1)
		if fmt.Sprint(*s.Result()) != c.want {
			t.Errorf("got %v", *s.Result())
		}
	}
}

func TestState_Sample(t *testing.T) {
	s := seated(t, nil, match.Human)
	if err := s.Act(1, "place 1,1 2,1 3,1"); err != nil {
		t.Fatal(err)
	}
	advance(t, s, 2)
	values := s.Sample(nil)
	if got := fmt.Sprint(values[0], values[1], values[9], values[11], values[19], values[21], values[29]); got != "NaN 3 3 2 2 998 998" {
		t.Errorf("got %s", got)
	}
	if n := testing.AllocsPerRun(10, func() { _, _ = s.Advance(t.Context()), s.Sample(values[:0]) }); n != 0 {
		t.Errorf("a step allocates %v times", n)
	}
}

func TestStart_VariationsDifferAndAreFair(t *testing.T) {
	var seen []string
	for variation := range uint64(4) {
		setup := match.Setup{Variation: variation + 1, Parts: []match.Part{match.Human, match.Human}}
		s := startWith(t, setup)
		setup.Seed++
		grid := digest(s.world.bytes())
		if slices.Contains(seen, grid) || grid != digest(startWith(t, setup).world.bytes()) {
			t.Errorf("variation %d repeats another, or depends on the seed", setup.Variation)
		}
		seen = append(seen, grid)
		advance(t, s, 200)
		if p := s.world.Players(); p[0].Owned() == 0 || p[0].Owned() != p[1].Owned() {
			t.Errorf("variation %d: %+v", setup.Variation, p)
		}
	}
}

func TestStart_PatternIsInTheMiddleAndFree(t *testing.T) {
	s := startWith(t, withFile(t, PatternSlot, "glider.rle"))
	if p, _ := s.world.Player(1); !slices.Equal(liveCells(&s.world), points(256, 255, 257, 256, 255, 257, 256, 257, 257, 257)) || p.Balance != 1000 {
		t.Errorf("the glider is at %v, and its player has %+v", liveCells(&s.world), p)
	}
	s = startWith(t, withFile(t, PatternSlot, "glider-edge.rle"))
	if !slices.Contains(liveCells(&s.world), image.Pt(511, 100)) {
		t.Errorf("a pattern as large as the world has moved: %v", liveCells(&s.world))
	}
}

func TestStart_ResumesAScriptWhereTheWorldLeftOff(t *testing.T) {
	setup := withFile(t, ScriptSlot, "multi-coins.json")
	whole := startWith(t, setup)
	advance(t, whole, 4)
	resumed := startWith(t, setup.With(WorldSlot, buildPart(t, WorldSlot, "a", string(whole.world.Encode()))))
	advance(t, whole, 50)
	advance(t, resumed, 50)
	if resumed.Time() != 54 || !bytes.Equal(resumed.world.Encode(), whole.world.Encode()) {
		t.Errorf("the resumed world differs at generation %d", resumed.Time())
	}
}

func TestReplay_Version1(t *testing.T) {
	record, err := match.DecodeReplay("v1.replay", readFile(t, "v1.replay"), []*match.Game{Game()})
	if err != nil {
		t.Fatal(err)
	}
	m, err := record.Open()
	if err == nil {
		err = m.Run(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	s := m.State().(*State)
	if got, _ := s.Summary(); !bytes.Equal(got, record.Summary) || !slices.Equal(names(s), []string{"Zoë", "gunner"}) {
		t.Errorf("%v end with %s, want %s", names(s), got, record.Summary)
	}
}
