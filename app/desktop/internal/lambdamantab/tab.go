// Package lambdamantab is the Lambda-Man tab.
package lambdamantab

import (
	"time"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/lambdaman"
	"botarcade/widgets/maze"
)

// singleStep is the longest that figures take over a step made by hand.
const singleStep = 90 * time.Millisecond

// Kind returns the game with its view.
func Kind() frame.Kind {
	return frame.Kind{Game: lambdaman.Game(), Players: maze.Players, NewView: newView}
}

type view struct {
	tab     *frame.Tab
	board   *maze.Board
	shown   *session.Frame
	players []player
}

func newView(tab *frame.Tab) frame.View {
	v := &view{tab: tab, board: maze.New()}
	tab.ShowMarksOn(v.board)
	v.board.OnPick = tab.Inspect
	return frame.View{
		Board: v.board, Show: v.show, TypedKey: v.key, SetHidden: v.setHidden,
		Commands: append(shell.ZoomCommands(v.board),
			shell.Command{Menu: shell.ViewMenu, Label: "Follow Lambda-Man", Key: fyne.KeyF, Action: v.board.ToggleFollow}),
	}
}

func (v *view) show(f *session.Frame) {
	isNewGame := v.shown == nil || v.shown.Serial != f.Serial
	moment := f.State.(*lambdaman.State).View()
	justCaught := moment.Caught != nil && !isNewGame && f.Step != v.shown.Step && f.Step == f.Record.Steps
	v.shown, v.players = f, nil
	if !v.tab.Replaying() && moment.Outcome == "" {
		v.players = playersOf(moment)
	}
	if (isNewGame || justCaught) && len(v.players) > 0 {
		v.tab.Pause() // until a hand is on the keys
	}
	pace := f.Interval
	if !f.Playing && moment.Outcome == "" {
		pace = singleStep
	}
	v.board.Set(moment, pace)
	v.board.SetHint(v.hint())
}

func (v *view) setHidden(hidden bool) {
	if hidden {
		v.board.Settle()
	}
}
