// Package tactixtab is the TacTix tab: a board to play on and to edit, which is
// solved in the background.
package tactixtab

import (
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/tactix"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/tactixboard"
)

// The keys of the stored settings.
const (
	nimsumsSetting = "nimsums"
	hintsSetting   = "hints"
)

// Kind returns the game with its view.
func Kind() frame.Kind {
	return frame.Kind{Game: tactix.Game(), NewView: newView}
}

type view struct {
	tab     *frame.Tab
	board   *tactixboard.Board
	analyst *analyst
	page    *page
	editor  *editor // nil while nobody edits
	drafts  *shell.Latest

	object          *fyne.Container
	prompt, sum     *widgets.Label
	outlook         *widgets.Label
	solve           *widgets.Button
	edit, undo      *widgets.Button
	nimsums, hints  *widgets.Check
	shown           *session.Frame
	hidden, sending bool
}

func newView(tab *frame.Tab) frame.View {
	v := &view{tab: tab, board: tactixboard.New(), hidden: true, drafts: tab.Shell.NewLatest(time.Second)}
	tab.ShowMarksOn(v.board)
	v.board.OnTake, v.board.OnPaint = v.take, v.brush
	v.analyst = newAnalyst(tab.Shell, v.showReading)
	v.page = newPage(v.board.Spotlight)
	panel := v.buildPanel()
	return frame.View{
		Board: v.buildMiddle(), Panel: panel, Page: v.page.rows, PageTitle: "Nimsums", Commands: v.commands(),
		Show: v.show, TypedKey: v.board.Key, Status: v.status, Close: v.close,
		Undo: func() bool {
			v.undoEdit()
			return v.editor != nil
		},
		SetHidden: func(hidden bool) {
			v.hidden = hidden
			v.analyse()
		},
	}
}

func (v *view) buildMiddle() fyne.CanvasObject {
	v.prompt, v.sum, v.outlook = widgets.NewLabel("", widgets.Muted), widgets.NewLabel("", widgets.Plain), widgets.NewLabel("", widgets.Muted)
	v.sum.Font.Size, v.sum.Font.Bold = 15, true
	v.prompt.Align, v.sum.Align, v.outlook.Align = paint.Center, paint.Center, paint.Center
	v.solve = widgets.NewButton("Cancel", v.analyst.toggle)
	v.solve.Hide()
	reading := container.NewBorder(nil, nil, nil, container.NewCenter(v.solve), container.NewVBox(v.sum, v.outlook))
	v.object = container.NewBorder(v.prompt, reading, nil, nil, v.board)
	return v.object
}

func (v *view) buildPanel() fyne.CanvasObject {
	v.edit, v.undo = widgets.NewButton("Edit", v.toggleEditing), widgets.NewButton("Undo edit", v.undoEdit)
	v.undo.Disable()
	option := func(label, setting string, usually bool) *widgets.Check {
		on := v.tab.Setting(setting) == "on" || usually && v.tab.Setting(setting) == ""
		return widgets.NewCheck(label, on, func(on bool) {
			v.tab.SetSetting(setting, map[bool]string{true: "on", false: "off"}[on])
			v.tab.SyncMenus()
			v.analyse()
			v.showReading()
		})
	}
	v.nimsums, v.hints = option("Nimsums", nimsumsSetting, true), option("Hints", hintsSetting, false)
	return frame.Section("Board", container.NewGridWithColumns(2,
		v.edit, v.undo,
		widgets.NewButton("Resize…", v.askSize), widgets.NewButton("Random…", v.askRandom),
		widgets.NewButton("Clear", v.clear), widgets.NewButton("Save…", v.save),
		v.nimsums, v.hints,
	))
}

func (v *view) commands() []shell.Command {
	switchOf := func(label string, key fyne.KeyName, check *widgets.Check) shell.Command {
		return shell.Command{
			Menu: shell.ViewMenu, Label: label, Key: key,
			Checked: func() bool { return check.Checked }, Action: func() { check.SetChecked(!check.Checked) },
		}
	}
	return append([]shell.Command{
		{Menu: shell.FileMenu, Label: "Save Board…", Key: fyne.KeyS, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: v.save},
		{Menu: shell.GameMenu, Label: "Edit the Board", Key: fyne.KeyE, Checked: func() bool { return v.editor != nil }, Action: v.toggleEditing},
		{Menu: shell.GameMenu, Label: "Resize the Board…", Action: v.askSize},
		{Menu: shell.GameMenu, Label: "Random Board…", Key: fyne.KeyK, Modifier: shell.Ctrl, Action: v.askRandom},
		{Menu: shell.GameMenu, Label: "Clear the Board", Action: v.clear},
		{Menu: shell.GameMenu, Label: "Cancel or Resume Solving", Key: fyne.KeyC, Action: v.analyst.toggle},
		switchOf("Nimsums", fyne.KeyN, v.nimsums),
		switchOf("Hints", fyne.KeyH, v.hints),
	}, shell.ZoomCommands(v.board)...)
}

func (v *view) state() *tactix.State { return v.shown.State.(*tactix.State) }

func (v *view) show(f *session.Frame) {
	before := v.shown
	v.shown = f
	if before == nil {
		v.resumeDraft()
	}
	if v.editor != nil {
		v.followGame(before)
	}
	v.showScene()
}

// showScene puts the draft on the board, or else the game.
func (v *view) showScene() {
	state := v.state()
	scene := tactixboard.Scene{Board: state.Board(), Opening: state.Opening(), Mover: state.Mover()}
	if last, moved := state.LastMove(); moved {
		scene.Last = &last
	}
	prompt, tone := "Whoever takes the last token wins.", widgets.Muted
	switch {
	case v.editor != nil:
		scene = tactixboard.Scene{Board: v.editor.draft, Mode: tactixboard.Editing}
		prompt, tone = fmt.Sprintf("Editing the opening board, %d × %d: click or drag. Done starts a game.", scene.Board.Width(), scene.Board.Height()), widgets.Accent
	case len(v.shown.Waiting) > 0:
		scene.Mode = tactixboard.Playing
		prompt, tone = v.seatName(scene.Mover)+": click a token, or drag along a row or a column.", widgets.Plain
	case !match.IsHuman(v.shown.Parts[0]) && !match.IsHuman(v.shown.Parts[1]) && !v.tab.Replaying():
		prompt += " To play, choose Human in a seat."
	}
	v.prompt.Set(prompt, tone)
	v.board.Set(scene)
	v.analyse()
	v.showOutlook()
	v.tab.RefreshStatus()
}

func (v *view) seatName(seat int) string { return v.tab.Game.Slots[seat].Label }

func (v *view) take(move tactix.Move) {
	// A second click must not become the other player's move before this one shows.
	if !v.sending {
		v.sending = true
		v.tab.Act(v.shown.Waiting[0], move.String(), func(error) { v.sending = false })
	}
}

// analyse tells the analyst which board, if any, is worth its work.
func (v *view) analyse() {
	if v.hidden || !v.nimsums.Checked && !v.hints.Checked {
		v.analyst.follow(nil)
	} else {
		v.analyst.follow(v.board.Scene().Board)
	}
}

// showOutlook says who wins with best play, unless the game is over: after a forfeit that no longer matters.
func (v *view) showOutlook() {
	r := v.analyst.reading
	mover := "the first player"
	if v.editor == nil && v.shown != nil {
		mover = v.seatName(v.state().Mover())
	}
	outlook, tone := r.outlook(mover, v.hints.Checked)
	if v.editor == nil && v.shown != nil && v.shown.State.Result() != nil {
		outlook = ""
	}
	v.outlook.Set(outlook, tone)
}

func (v *view) showReading() {
	r := v.analyst.reading
	var hints []tactix.Move
	if v.hints.Checked {
		hints = r.winning
	}
	v.showOutlook()
	if v.nimsums.Checked {
		v.sum.Set(r.sum, widgets.Plain)
		v.board.SetAnalysis(r.picture, hints)
	} else {
		v.sum.Set("", widgets.Plain)
		v.board.SetAnalysis(nil, hints)
	}
	v.page.show(r, v.nimsums.Checked, hints)

	verb := map[stage]string{solvingLong: "Cancel", cancelled: "Solve"}[r.stage]
	moved := shell.SetShown(v.solve, verb != "")
	if moved || verb != "" && verb != v.solve.Text {
		v.solve.SetText(verb)
		v.object.Refresh()
	}
}
