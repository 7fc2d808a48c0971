// Package sharedmemtab is the SharedMem tab.
package sharedmemtab

import (
	"fmt"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/chipboard"
	"botarcade/widgets/paint"
)

// Kind returns the game with its view.
func Kind() frame.Kind {
	return frame.Kind{Game: sharedmem.Game(), NewView: newView}
}

// view takes the people's orders one seat at a time. Committed orders leave the
// board, and the engine shows none until the round is played.
type view struct {
	tab    *frame.Tab
	board  *chipboard.Board
	object *fyne.Container
	bar    *fyne.Container

	turn           *widgets.Label
	swatch         *canvas.Rectangle
	prompt, amount *widgets.Label
	slider         *widgets.Timeline
	commit, clear  *widgets.Button

	seat int
	// sending holds off a second commit until the game has taken the first.
	sending bool
}

func newView(tab *frame.Tab) frame.View {
	v := &view{tab: tab, seat: match.NoSeat, prompt: widgets.NewLabel("", widgets.Plain), amount: widgets.NewLabel("", widgets.Muted)}
	v.board = chipboard.New(v.showOrders)
	v.slider = widgets.NewTimeline(v.board.SetAmount)
	v.commit, v.clear = widgets.NewButton("", v.commitOrders), widgets.NewButton("Clear", v.board.Clear)
	v.commit.Importance, v.amount.MinWidth, v.prompt.Font = widget.HighImportance, 112, paint.Small
	v.turn, v.swatch = widgets.NewLabel("", widgets.Plain), canvas.NewRectangle(color.Transparent)
	v.turn.Font, v.swatch.CornerRadius = paint.Font{Size: 16, Bold: true}, 4
	v.swatch.SetMinSize(fyne.NewSize(36, 18))
	heading := container.NewBorder(nil, nil, container.NewCenter(v.swatch), nil, v.turn)
	v.bar = container.NewVBox(heading, v.prompt, container.NewBorder(nil, nil, v.amount, container.NewHBox(v.clear, v.commit), v.slider))
	v.bar.Hide()
	tab.ShowMarksOn(v.board)
	v.object = container.NewBorder(v.bar, nil, nil, nil, v.board)
	return frame.View{
		OpensOnCharts: true,
		Board:         v.object, Show: v.show, TypedKey: v.board.Key,
		Commands: []shell.Command{{Menu: shell.GameMenu, Label: "Commit Orders", Key: fyne.KeyC, Action: v.commitOrders}},
	}
}

func (v *view) show(f *session.Frame) {
	v.seat = match.NoSeat
	if len(f.Waiting) > 0 {
		v.seat = f.Waiting[0]
	}
	v.board.Set(f.State.(*sharedmem.State), v.seat)
	// The bar stays while a person is seated, so that the board does not jump.
	if shell.SetShown(v.bar, match.IsHuman(f.Parts[0]) || match.IsHuman(f.Parts[1])) {
		v.object.Refresh()
	}
	if v.bar.Visible() {
		v.showOrders()
	}
}

// showTurn names the person to move, in their colour, since two people share the mouse.
func (v *view) showTurn() {
	text, colour := "", color.NRGBA{}
	if v.seat != match.NoSeat {
		text, colour = v.tab.Game.Slots[v.seat].Label+"'s turn", v.tab.Players.Color(v.seat)
	}
	if text != v.turn.Text() {
		v.turn.Set(text, widgets.Plain)
		v.swatch.FillColor = colour
		v.swatch.Refresh()
	}
}

func (v *view) showOrders() {
	prompt, verb := "", "Commit"
	if v.seat != match.NoSeat {
		prompt = "Drag from your cells to their neighbours. Committed orders stay hidden."
		verb = "Pass"
		if len(v.board.Orders()) > 0 {
			verb = "Commit " + phrase.Plural(len(v.board.Orders()), "move")
		}
	}
	v.showTurn()
	v.prompt.Set(prompt, widgets.Plain)
	if v.commit.Text != verb {
		v.commit.SetText(verb)
		v.bar.Refresh()
	}
	shell.SetEnabled(v.commit, v.seat != match.NoSeat)
	shell.SetEnabled(v.clear, len(v.board.Orders()) > 0)
	order, most, selected := v.board.Selected()
	v.slider.Set(order.Amount, most)
	v.amount.Set("Amount", widgets.Muted)
	if selected {
		v.amount.Set(fmt.Sprintf("Send %d of %d", order.Amount, most), widgets.Plain)
	}
}

func (v *view) commitOrders() {
	if v.seat == match.NoSeat || v.sending {
		return
	}
	v.sending = true
	v.tab.Act(v.seat, sharedmem.Action(v.board.Orders()), func(error) { v.sending = false })
}
