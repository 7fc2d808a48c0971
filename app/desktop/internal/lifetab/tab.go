// Package lifetab is the Life tab: the board with its hot-seat tools, the
// pattern library, and the world that lasts from one start of the app to the next.
package lifetab

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/life"
	"botarcade/engines/match"
	"botarcade/widgets/lifeboard"
)

// Kind returns the game with its view.
func Kind() frame.Kind {
	return frame.Kind{Game: life.Game(), NewView: newView}
}

type view struct {
	tab         *frame.Tab
	board       *lifeboard.Board
	scores      *lifeboard.Scoreboard
	hotSeat     *hotSeat
	tools       *tools
	library     *library
	persistence *persistence
}

func newView(tab *frame.Tab) frame.View {
	v := &view{tab: tab, board: lifeboard.New(), scores: lifeboard.NewScoreboard(), persistence: newPersistence(tab)}
	v.hotSeat = newHotSeat(tab, v.showPlayers)
	v.tools = newTools(tab, v.board, v.hotSeat)
	tab.ShowMarksOn(v.board)
	v.library = newLibrary(v.take)
	v.tools.onStamp = v.library.highlight
	v.scores.OnChosen = func(player int) { v.hotSeat.choose(player - 1) }

	tab.NamePlayers(playerName)
	page := container.NewBorder(container.NewVBox(v.scores, tab.HeadlineChart()), nil, nil, nil, v.library.scroll)
	return frame.View{
		Board:         v.tools.around(v.board),
		Page:          container.New(layout.NewCustomPaddedLayout(4, 0, 2, 2), page),
		PageTitle:     "Play",
		Commands:      append(v.fileCommands(), v.gameCommands()...),
		Show:          v.show,
		TypedKey:      v.typedKey,
		Undo:          v.tools.undo,
		Paste:         v.paste,
		OpenFile:      v.openFile,
		Choose:        v.choose,
		BeforeRestart: v.persistence.beforeRestart,
		Close:         v.persistence.close,
	}
}

func playerName(state match.State, seat int) string {
	player, _ := state.(*life.State).World().Player(seat + 1)
	return player.Name
}

func (v *view) gameCommands() []shell.Command {
	return append([]shell.Command{
		{Menu: shell.GameMenu, Label: "Add a Person", Action: func() { v.hotSeat.choose(v.hotSeat.freeSeat()) }},
		{Menu: shell.GameMenu, Label: "Rename Player…", Action: v.hotSeat.askForName},
	}, v.tools.commands()...)
}

func stateOf(f *session.Frame) *life.State { return f.State.(*life.State) }

func (v *view) show(f *session.Frame) {
	v.persistence.show()
	v.hotSeat.show(f)
	v.board.SetWorld(stateOf(f).World())
	v.showPlayers()
}

func (v *view) showPlayers() {
	v.board.SetPlayer(max(v.hotSeat.seatToPlace(), 0) + 1)
	if f := v.tab.Shown(); f != nil {
		v.scores.Set(stateOf(f).World(), v.hotSeat.seat+1)
	}
}

func (v *view) typedKey(key *fyne.KeyEvent) bool {
	if len(key.Name) == 1 && key.Name >= fyne.Key1 && key.Name <= fyne.Key9 {
		v.hotSeat.choose(int(key.Name[0] - '1'))
		return true
	}
	return v.tools.typedKey(key)
}
