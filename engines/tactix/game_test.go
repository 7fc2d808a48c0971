package tactix

import (
	"math/rand/v2"
	"os"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

func part(t *testing.T, slot int, name string, data []byte) match.Part {
	t.Helper()
	built, err := Game().Rebuild(slot, match.Source{Origin: match.FromFile, Name: name, Data: data})
	if err != nil {
		t.Fatal(err)
	}
	return built
}

func setupOn(t *testing.T, b *Board, first, second string) match.Setup {
	t.Helper()
	setup := matchtest.Setup(t, Game(), match.Options{thinkOption: "20"}, first, second)
	return setup.With(BoardSlot, part(t, BoardSlot, "b.pbm", b.PBM()))
}

func summary(t *testing.T, state match.State) string {
	t.Helper()
	data, err := state.Summary()
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestGame_Conforms(t *testing.T) {
	matchtest.Conform(t, Game(), matchtest.Setup(t, Game(), nil), 100)
}

func TestGame_BundledBotsFinishEveryBundledBoard(t *testing.T) {
	game := Game()
	starter, err := os.ReadFile("../../resources/tactix/templates/starter.star")
	if err != nil {
		t.Fatal(err)
	}
	for _, board := range game.Slots[BoardSlot].Builtins() {
		setup := matchtest.Setup(t, game, nil, "builtin:nimmer", "builtin:grabber", "builtin:"+board)
		for _, setup := range []match.Setup{setup, setup.With(0, part(t, 0, "starter.star", starter))} {
			if result := matchtest.Play(t, game, setup).State().Result(); result.Reason != reasonLastToken {
				t.Errorf("%s: %s", board, result.Text)
			}
		}
	}
}

func TestGame_PerfectPlayersWinEveryWonPosition(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 60 {
		b := randomPosition(random)
		want := 2
		if naive(b)(b) != 0 {
			want = 1
		}
		first := "builtin:solver"
		if b.Tokens() <= 9 {
			first = "builtin:nimmer"
		}
		if got := matchtest.Play(t, Game(), setupOn(t, b, first, "builtin:solver")).State().Result().Winner; got != want {
			t.Fatalf("player %d wins on\n%s", got, b.PBM())
		}
	}
}

func TestGame_SolverKeepsSymmetryOnBoardsThatItCannotSolve(t *testing.T) {
	twins := draw(strings.Repeat("#######.####### ", 6) + "######...######")
	for _, test := range []struct {
		board *Board
		seats [2]string
		want  string
	}{
		{full(8, 6), [2]string{"builtin:nimmer", "builtin:solver"}, `{"winner":2,`},
		{twins, [2]string{"builtin:nimmer", "builtin:solver"}, `{"winner":2,`},
		{full(7, 7), [2]string{"builtin:solver", "builtin:nimmer"}, `{"winner":1,`},
	} {
		setup := setupOn(t, test.board, test.seats[0], test.seats[1])
		setup.Options[thinkOption] = "60"
		if got := summary(t, matchtest.Play(t, Game(), setup).State()); !strings.HasPrefix(got, test.want) || !strings.Contains(got, `"unsure":0,`) {
			t.Errorf("got %s on\n%s", got, test.board.PBM())
		}
	}
}

func TestGame_SolverSaysWhenItIsUnsureAndRepeatsItself(t *testing.T) {
	setup := matchtest.Setup(t, Game(), match.Options{thinkOption: "20"}, "builtin:solver", "builtin:solver", "builtin:fortress")
	m := matchtest.Play(t, Game(), setup)
	if got, again := summary(t, m.State()), summary(t, matchtest.Play(t, Game(), setup).State()); got != again {
		t.Errorf("two games differ:\n%s\n%s", got, again)
	}
	if err := m.Seek(t.Context(), 1); err != nil {
		t.Fatal(err)
	}
	if state := m.State(); !strings.Contains(state.Status(), "unsure") || len(state.Events()) != 1 || !strings.Contains(state.Events()[0].Text, "unsure") {
		t.Errorf("the status is %q, and the events are %v", state.Status(), state.Events())
	}
}

func TestGame_SolverWinsOnASheet(t *testing.T) {
	sheet, _ := RandomBoard(100, 100, 0.25, 1)
	seats, want := [2]string{"builtin:solver", "builtin:grabber"}, 1
	if mustSolve(t, new(Solver), sheet) == 0 {
		seats, want = [2]string{seats[1], seats[0]}, 2
	}
	if result := matchtest.Play(t, Game(), setupOn(t, sheet, seats[0], seats[1])).State().Result(); result.Winner != want {
		t.Error(result.Text)
	}
}

func TestState_RefusesAPersonsIllegalMoves(t *testing.T) {
	m, err := match.New(Game(), setupOn(t, draw("##.# ####"), match.HumanRef, match.HumanRef))
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	state := m.State().Clone()
	for action, want := range map[string]string{
		"0,0-3,0": "no token at 2,0", "0,0-1,1": "one row or one column", "4,0": "off the board", "": "not a move", "-1,0": "not a move",
	} {
		if err := state.Act(0, action); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: the error is %v", action, err)
		}
	}
	if state.Act(1, "0,0") == nil {
		t.Error("the second player could move first")
	}
	if err := state.Act(0, "3,1-1,1"); err != nil {
		t.Fatal(err)
	}
	if err := state.Advance(t.Context()); err != nil || !state.(*State).Board().Equal(draw("##.# #...")) {
		t.Errorf("error %v, board\n%s", err, state.(*State).Board().PBM())
	}
}

func TestState_AFailingScriptLoses(t *testing.T) {
	for body, want := range map[string]string{
		"return (0, 0, 1, 1)":       reasonIllegal,
		"return (0, 0, 1 << 40, 0)": reasonIllegal,
		"return 'ab'":               reasonIllegal,
		"return board.token(99)":    "crashed",
		"return board.after((9,9))": "crashed",
		"while True: pass":          "timeout",
	} {
		bot := part(t, 0, "bad.star", []byte("def take(board, memory):\n    "+strings.Replace(body, ": ", ":\n        ", 1)+"\n"))
		result := matchtest.Play(t, Game(), setupOn(t, full(3, 3), match.HumanRef, match.HumanRef).With(0, bot)).State().Result()
		if result.Winner != 2 || result.Reason != want || result.Blame.Seat != 0 || result.Blame.Pos.Line < 2 {
			t.Errorf("%s: %+v, blame %+v", body, result, result.Blame)
		}
	}
}

func TestVary_GivesDifferentBoardsAndKeepsTheOriginal(t *testing.T) {
	original, seen := full(5, 5), map[string]bool{}
	for variation := range uint64(50) {
		seen[string(vary(original, variation).PBM())] = true
	}
	if len(seen) < 45 || original.Tokens() != 25 || vary(original, 0) != original || !vary(original, 7).Equal(vary(original, 7)) {
		t.Errorf("%d different boards, and %d tokens left on the original", len(seen), original.Tokens())
	}
}

func TestReplay_StoredSampleStillPlays(t *testing.T) {
	data, err := os.ReadFile("testdata/game-v1.replay")
	if err != nil {
		t.Fatal(err)
	}
	record, err := match.DecodeReplay("game-v1.replay", data, []*match.Game{Game()})
	if err != nil {
		t.Fatal(err)
	}
	m, err := record.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	if err := m.Run(t.Context()); err != nil {
		t.Fatal(err)
	}
	if got, want := summary(t, m.State()), `{"winner":1,"reason":"last-token","moves":21,"unsure":0,"history":["2,0-2,2","4,5","3,2","3,0","0,4","4,4","1,4","5,4","6,1","0,1","4,1","1,5","5,0-5,2","4,2","1,0-1,2","0,0","3,1","3,4","4,0","6,0","0,2"]}`; got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
}

func TestScript_SeesTheBoard(t *testing.T) {
	bot := part(t, 0, "look.star", []byte(`
def take(board, memory):
    rest = board.after([1, 0, 0, 0])
    print(board.width, board.height, board.tokens, board.played, board.last, rest.played, rest.last)
    print(board.has(0, 1), board.has(-1, 0), board.token(2), rest.cells())
    print(board.components(), rest.moves())
    return (0, 0)
`))
	m, err := match.New(Game(), setupOn(t, draw("##.# ...#"), match.HumanRef, match.HumanRef).With(0, bot))
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	if err := m.Step(t.Context()); err != nil {
		t.Fatal(err)
	}
	want := `4 2 4 0 None 1 (0, 0, 1, 0)
False False (3, 0) [(3, 0), (3, 1)]
[((0, 0), (1, 0)), ((3, 0), (3, 1))] [(3, 0, 3, 0), (3, 0, 3, 1), (3, 1, 3, 1)]`
	if got := strings.Join(m.State().(*State).Script(0).Prints, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestGame_SolverFinishesABoardFarBeyondIt(t *testing.T) {
	board, _ := RandomBoard(14, 14, 0.8, 1)
	setup := setupOn(t, board, "builtin:solver", "builtin:grabber")
	setup.Options[thinkOption] = "2"
	if got := summary(t, matchtest.Play(t, Game(), setup).State()); !strings.Contains(got, reasonLastToken) || strings.Contains(got, `"unsure":0,`) {
		t.Errorf("got %s", got)
	}
}
