package connect4tab

import (
	"runtime"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/engines/connect4/solver"
	"botarcade/engines/match"
	"botarcade/widgets"
)

func (a *table) flipSwitch() {
	test.Tap(frametest.Find(a.App, func(c *widgets.Check) bool { return c.Text == "Perfect analysis" }))
}

// untilHints waits for the badges, with a star on the best.
func (a *table) untilHints(want string) {
	a.t.Helper()
	a.Until("the hints "+want, func() bool {
		var texts []string
		for _, hint := range a.board.Hints() {
			if hint.Best {
				hint.Short += "*"
			}
			texts = append(texts, hint.Short)
		}
		return strings.Join(texts, " ") == want
	})
}

func (a *table) untilSays(want string) {
	a.t.Helper()
	a.UntilText(want, func(text string) bool { return text == want })
}

func (a *table) untilStep(step int) {
	a.t.Helper()
	a.UntilFrame("a step", func(f *session.Frame) bool { return f.Step == step })
}

const firstMoveHints = "L20 L21 D W21* D L21 L20"

func TestAnalysis_ShowsEachColumnAndIsRemembered(t *testing.T) {
	a := seat(t, match.HumanRef, match.HumanRef)
	a.flipSwitch()
	a.untilHints(firstMoveHints)
	a.untilSays("Red can win in 21 moves")
	a.Close()

	a = attach(t, frametest.Start(t, frame.Config{Kinds: []frame.Kind{Kind()}, DataDir: a.DataDir}))
	a.untilHints(firstMoveHints)
	a.tap(0, 1, 0, 1, 0, 1, 5)
	a.untilSays("Move 7: Red's column 5 turned a win into a loss")
	a.Key(fyne.KeyA)
	if a.board.Hints() != nil {
		t.Errorf("switched off, the board still has %v", a.board.Hints())
	}
}

func TestAnalysis_FindsMistakesAheadOfTheShownStep(t *testing.T) {
	a := seat(t, match.HumanRef, match.HumanRef)
	a.tap(3, 3, 0) // only the middle keeps Red's win
	a.Current().Seek(0)
	a.untilStep(0)
	a.flipSwitch()
	a.untilHints(firstMoveHints)
	a.Until("a mark", func() bool {
		a.Key(fyne.KeyM)
		return a.Current().Shown().Step == 2
	})
}

func TestAnalysis_LinksToTheChoiceAndForgetsAnUndoneMistake(t *testing.T) {
	a := seat(t, match.HumanRef, match.HumanRef)
	a.flipSwitch()
	a.tap(2)
	const mistake = "Move 1: Red's column 2 turned a win into a draw"
	test.Tap(frametest.Find(a.App, func(l *widgets.Link) bool { return l.Text() == mistake }))
	a.untilStep(0)
	a.untilHints(firstMoveHints)
	a.tap(3)
	a.untilSays("Red can win in 20 moves")
	a.untilSays("No mistake found up to this move")
}

func TestAnalysis_FollowsAMoveReplacedBetweenTwoFrames(t *testing.T) {
	a := &analysis{frame: &session.Frame{Step: 1, Record: match.Record{Steps: 1}}, stopReading: func() {}}
	a.follow([]int{2})
	a.follow([]int{3})
	if !slices.Equal(a.columns, []int{3}) {
		t.Errorf("it follows %v", a.columns)
	}
}

func TestAnalysis_SeatsThePerfectOpponent(t *testing.T) {
	a := seat(t, match.HumanRef, match.HumanRef)
	a.flipSwitch()
	picker := frametest.Find(a.App, func(p *widgets.Picker) bool { return p.Text() == "Seat the solver…" })
	a.restartBy(func() { a.Pick(picker.Items(), "Play Yellow against it myself") })
	a.untilMoves(3)
}

func TestAnalysis_SaysWhenTheBoardIsAnotherSize(t *testing.T) {
	a := seat(t, match.HumanRef, match.HumanRef)
	a.flipSwitch()
	if err := a.Current().SetOption("width", "8"); err != nil {
		t.Fatal(err)
	}
	a.untilSays("Only for the 7 × 6 board")
	if a.board.Hints() != nil {
		t.Errorf("the board has %v", a.board.Hints())
	}
}

func solving() bool {
	stacks := make([]byte, 1<<20)
	return strings.Contains(string(stacks[:runtime.Stack(stacks, true)]), "(*worker).answer")
}

func TestAnalysis_RestsWhenOffHiddenOrDone(t *testing.T) {
	var watched *analysis
	kind, other := Kind(), Kind()
	other.Game.ID, other.Game.Title = "other", "Other"
	kind.NewView = func(tab *frame.Tab) frame.View {
		v := newView(tab)
		watched = v.analysis
		return v.hooks()
	}
	a := attach(t, frametest.Open(t, kind, other))
	a.restartBy(func() {
		a.Current().Choose(0, match.HumanRef)
		a.Current().Choose(1, match.HumanRef)
	})
	a.tap(3, 3, 3, 3, 3, 3, 2, 2)
	if watched.worker != nil || len(watched.facts) > 0 {
		t.Error("it worked while switched off")
	}

	a.flipSwitch()
	a.Menu("Other")
	if watched.worker != nil {
		t.Error("it keeps its solver while hidden")
	}
	a.Until("the work to be cancelled", func() bool { return !solving() })

	a.Menu("Connect4")
	a.Until("all answers", func() bool {
		return len(watched.asked) > 0 && !slices.ContainsFunc(watched.asked, func(q question) bool { return !watched.facts.answer(q) })
	})
	a.Until("the work to end", func() bool { return !solving() })
}

func solvedReview(t *testing.T, columns []int, opening, shown int) review {
	r := review{facts: facts{}, names: [2]string{"Red", "Yellow"}, columns: columns, positions: positionsOf(columns), opening: opening, shown: shown, playable: true}
	w := &worker{solver: solver.New()}
	w.answer(t.Context(), r.questions(), func(p solver.Position, b solver.Bounds) { r.facts[p] = b })
	return r
}

func TestReview_MarksMistakesByStep(t *testing.T) {
	// Red passes over a four in column 0, and Yellow over one in column 1.
	columns := []int{0, 1, 0, 1, 0, 1, 5, 5}
	want := []widgets.Mark{
		{Step: 1, Tone: widgets.Bad, Text: "Move 7: Red's column 5 turned a win into a loss"},
		{Step: 2, Tone: widgets.Bad, Text: "Move 8: Yellow's column 5 turned a win into a loss"},
	}
	r := solvedReview(t, columns, 6, 6)
	if got := r.mistakes(); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if hints := r.hints(); hints[0].Text != "Win in 1" || !hints[0].Best || hints[5].Text != "Loss in 1" || r.outlook() != "Red can win in 1 move" {
		t.Errorf("%s: %v", r.outlook(), hints)
	}
	clear(r.facts)
	if len(r.mistakes()) > 0 || r.hints()[0].Text != "…" || r.hints()[0].Best {
		t.Errorf("without facts it claims %v and %v", r.mistakes(), r.hints())
	}
}

func TestReview_AsksAboutTheLatestMovesFirst(t *testing.T) {
	columns := []int{3, 3, 2}
	var stones []int
	for _, q := range (review{columns: columns, positions: positionsOf(columns)}).questions() {
		stones = append(stones, q.position.Stones())
	}
	if !slices.Equal(stones, []int{3, 2, 1, 0}) {
		t.Errorf("asks about positions with %v stones", stones)
	}
}
