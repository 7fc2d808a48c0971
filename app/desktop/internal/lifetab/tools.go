package lifetab

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/life/pattern"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/lifeboard"
)

// tools is the bar above the board, and what the mouse holds.
type tools struct {
	tab     *frame.Tab
	board   *lifeboard.Board
	hotSeat *hotSeat
	// onStamp is told which pattern is in hand, as it was taken, or nil.
	onStamp func(*pattern.Pattern)

	tool         lifeboard.Tool
	taken, stamp *pattern.Pattern // before and after turning
	buttons      []*widgets.Tool  // by tool
	place        *widgets.Tool
	sketchBar    *fyne.Container

	choose, orient, look []shell.Command
}

func newTools(tab *frame.Tab, board *lifeboard.Board, hotSeat *hotSeat) *tools {
	t := &tools{tab: tab, board: board, hotSeat: hotSeat}
	t.taken, _ = pattern.Lookup("glider")
	t.stamp = t.taken
	board.OnStamp = func(cells []image.Point) { hotSeat.place(cells, func() {}) }
	board.OnSketch = t.showSketch
	t.choose = []shell.Command{
		{Menu: shell.GameMenu, Label: "Move", Key: fyne.KeyM, Separated: true, Action: func() { t.use(lifeboard.Move) }},
		{Menu: shell.GameMenu, Label: "Draw", Key: fyne.KeyD, Action: func() { t.use(lifeboard.Draw) }},
		{Menu: shell.GameMenu, Label: "Stamp", Key: fyne.KeyS, Action: func() { t.use(lifeboard.Stamp) }},
	}
	t.orient = []shell.Command{
		{Menu: shell.GameMenu, Label: "Rotate the Stamp", Key: fyne.KeyR, Action: func() { t.hold(t.stamp.Rotated(1)) }},
		{Menu: shell.GameMenu, Label: "Flip the Stamp", Key: fyne.KeyF, Action: func() { t.hold(t.stamp.Flipped()) }},
	}
	t.look = shell.ZoomCommands(board)
	return t
}

func (t *tools) commands() []shell.Command { return slices.Concat(t.choose, t.orient, t.look) }

// around lays the bar and the sketch's buttons out around the board.
func (t *tools) around(board fyne.CanvasObject) fyne.CanvasObject {
	tips, bar := t.tab.Shell.Tips, container.New(layout.NewCustomPaddedHBoxLayout(1))
	for _, command := range t.choose {
		button := tips.Tool(nil, command.Tip(), command.Action)
		button.Text = command.Label
		t.buttons = append(t.buttons, button)
		bar.Add(button)
	}
	icons := []fyne.Resource{rotateIcon, flipIcon, theme.ZoomOutIcon(), theme.ZoomInIcon(), theme.ZoomFitIcon()}
	for i, command := range slices.Concat(t.orient, t.look) {
		bar.Add(tips.Tool(icons[i], command.Tip(), command.Action))
	}
	t.buttons[t.tool].Importance = widget.HighImportance

	t.place = tips.Tool(theme.ConfirmIcon(), "Place the sketch  (Enter)", t.placeSketch)
	t.place.Importance = widget.HighImportance
	drop := tips.Tool(theme.CancelIcon(), "Discard the sketch  (Escape)", t.dropSketch)
	drop.Importance = widget.MediumImportance
	t.sketchBar = container.NewHBox(t.place, drop)
	t.sketchBar.Hide()
	corner := container.New(layout.NewCustomPaddedLayout(8, 8, 8, 8), container.NewVBox(layout.NewSpacer(), t.sketchBar))
	return container.NewBorder(container.NewBorder(nil, nil, nil, bar, t.hotSeat.picker), nil, nil, nil, board, corner)
}

func (t *tools) use(tool lifeboard.Tool) {
	if tool == lifeboard.Draw && t.tool != tool {
		t.board.ZoomToDraw()
	}
	t.tool = tool
	t.board.SetTool(tool, t.stamp)
	for i, button := range t.buttons {
		button.Importance = widget.LowImportance
		if i == int(tool) {
			button.Importance = widget.HighImportance
		}
		button.Refresh()
	}
	if tool == lifeboard.Stamp {
		t.onStamp(t.taken)
	} else {
		t.onStamp(nil)
	}
}

// take makes a pattern the stamp.
func (t *tools) take(p *pattern.Pattern) {
	t.taken = p
	t.hold(p)
}

func (t *tools) hold(p *pattern.Pattern) {
	t.stamp = p
	t.use(lifeboard.Stamp)
}

func (t *tools) showSketch() {
	cells := len(t.board.Sketch())
	t.place.SetText("Place " + phrase.Plural(cells, "cell"))
	shell.SetShown(t.sketchBar, cells > 0)
	t.sketchBar.Resize(t.sketchBar.MinSize())
}

func (t *tools) placeSketch() {
	cells := t.board.Sketch()
	t.hotSeat.place(cells, func() { t.board.Erase(cells) })
}

func (t *tools) dropSketch() { t.board.Erase(t.board.Sketch()) }

func (t *tools) undo() (taken bool) {
	if t.sketchBar.Visible() {
		t.dropSketch()
	} else {
		t.tab.UndoAction()
	}
	return true
}

func (t *tools) typedKey(key *fyne.KeyEvent) bool {
	sketched := t.sketchBar.Visible()
	switch name := key.Name; {
	case (name == fyne.KeyReturn || name == fyne.KeyEnter) && sketched:
		t.placeSketch()
	case name == fyne.KeyEscape && sketched:
		t.dropSketch()
	case name == fyne.KeyEscape && t.tool != lifeboard.Move:
		t.use(lifeboard.Move)
	default:
		return false
	}
	return true
}

var (
	rotateIcon = widgets.Icon("rotate", "M12 4a8 8 0 1 0 7.7 10h-2.1a6 6 0 1 1 -1.4 -6.2l-3.2 3.2h7v-7l-2.4 2.4a8 8 0 0 0 -5.6 -2.4z")
	flipIcon   = widgets.Icon("flip", "M11 2h2v20h-2z M9 6v12h-7z M15 6v12h7z")
)
