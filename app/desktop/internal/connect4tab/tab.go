// Package connect4tab is the Connect4 tab.
package connect4tab

import (
	"strconv"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/session"
	"botarcade/engines/connect4"
	"botarcade/widgets/discboard"
)

// Kind returns the game with its view.
func Kind() frame.Kind {
	return frame.Kind{Game: connect4.Game(), Players: discboard.Players, NewView: newView}
}

type view struct {
	tab   *frame.Tab
	board *discboard.Board
	shown *session.Frame
}

func newView(tab *frame.Tab) frame.View {
	v := &view{tab: tab}
	v.board = discboard.New(v.drop)
	return frame.View{Board: v.board, Show: v.show, TypedKey: v.board.Key}
}

func (v *view) show(f *session.Frame) {
	v.shown = f
	v.board.Set(f.State.(*connect4.State), len(f.Waiting) > 0, f.Interval)
}

func (v *view) drop(column int) {
	v.tab.Act(v.shown.Waiting[0], strconv.Itoa(column), nil)
}
