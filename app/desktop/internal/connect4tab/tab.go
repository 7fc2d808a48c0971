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
	return frame.Kind{Game: connect4.Game(), Players: discboard.Players, NewView: func(tab *frame.Tab) frame.View { return newView(tab).hooks() }}
}

type view struct {
	tab      *frame.Tab
	board    *discboard.Board
	analysis *analysis
	shown    *session.Frame
}

func newView(tab *frame.Tab) *view {
	v := &view{tab: tab}
	v.board = discboard.New(v.drop)
	tab.ShowMarksOn(v.board)
	v.analysis = newAnalysis(tab, v.board)
	return v
}

func (v *view) hooks() frame.View {
	return frame.View{
		Board: v.board, Panel: v.analysis.panel.object, Commands: v.analysis.commands(),
		Show: v.show, TypedKey: v.board.Key, SetHidden: v.analysis.setHidden,
	}
}

func (v *view) show(f *session.Frame) {
	v.shown = f
	v.board.Set(f.State.(*connect4.State), len(f.Waiting) > 0, f.Interval)
	v.analysis.show(f)
}

func (v *view) drop(column int) {
	v.tab.Act(v.shown.Waiting[0], strconv.Itoa(column), nil)
}
