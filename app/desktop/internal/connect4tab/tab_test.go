package connect4tab

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/engines/connect4"
	"botarcade/engines/match"
	"botarcade/widgets/discboard"
)

// table is the window with the Connect4 tab.
type table struct {
	*frametest.App
	t     *testing.T
	board *discboard.Board
}

func attach(t *testing.T, app *frametest.App) *table {
	return &table{app, t, frametest.Find[*discboard.Board](app, nil)}
}

func seat(t *testing.T, red, yellow string) *table {
	a := attach(t, frametest.Open(t, Kind()))
	a.restartBy(func() {
		a.Current().Choose(0, red)
		a.Current().Choose(1, yellow)
	})
	return a
}

func (a *table) restartBy(action func()) {
	a.t.Helper()
	serial := a.Current().Shown().Serial
	action()
	a.UntilFrame("a new game", func(f *session.Frame) bool { return f.Serial != serial })
}

func columnsOf(f *session.Frame) []int { return f.State.(*connect4.State).Columns() }

func (a *table) untilMoves(want ...int) {
	a.t.Helper()
	a.UntilFrame("the moves", func(f *session.Frame) bool {
		return slices.Equal(columnsOf(f), want) && (len(f.Waiting) > 0 || f.State.Result() != nil)
	})
}

// tap plays columns by mouse, each once a person may move.
func (a *table) tap(columns ...int) {
	a.t.Helper()
	for _, column := range columns {
		step := a.UntilFrame("a person's turn", func(f *session.Frame) bool { return len(f.Waiting) > 0 }).Step
		test.TapAt(a.board, a.board.ColumnCenter(column))
		a.UntilFrame("the move", func(f *session.Frame) bool { return f.Step > step })
	}
}

func TestTab_TwoPeoplePlayToAWin(t *testing.T) {
	a := seat(t, match.HumanRef, match.HumanRef)
	a.tap(0, 1, 0, 1, 0, 1, 0)
	test.TapAt(a.board, a.board.ColumnCenter(5)) // too late
	a.untilMoves(0, 1, 0, 1, 0, 1, 0)
	if result := a.Current().Shown().State.Result(); result == nil || result.Winner != 1 {
		t.Errorf("the result is %+v", result)
	}
}

func TestTab_KeysAimAndDrop(t *testing.T) {
	a := seat(t, match.HumanRef, match.HumanRef)
	a.untilMoves()
	a.Key(fyne.Key5)
	a.untilMoves(5)
	a.Key(fyne.KeyLeft)
	a.Key(fyne.KeyReturn)
	a.untilMoves(5, 4)
}

func TestTab_UndoTakesBackTheBotsReplyToo(t *testing.T) {
	a := seat(t, match.HumanRef, "builtin:careful")
	a.tap(0)
	a.UntilFrame("the reply", func(f *session.Frame) bool { return f.Step == 2 })
	a.Menu("Undo My Move")
	a.untilMoves()
	a.tap(6)
	a.UntilFrame("another reply", func(f *session.Frame) bool { return f.Step == 2 && columnsOf(f)[0] == 6 })
}
