package frame

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
)

// banner is the strip above the board. It names the replay in view, or offers to undo what has just dropped a game.
type banner struct {
	tab     *Tab
	object  *fyne.Container
	text    *widgets.Label
	action  *widgets.Button
	dismiss *widgets.Tool
}

func newBanner(t *Tab) *banner {
	b := &banner{tab: t, text: widgets.NewLabel("", widgets.Accent)}
	b.text.Lines = 2
	b.action = widgets.NewButton("", b.act)
	b.dismiss = t.Shell.Tips.Tool(theme.CancelIcon(), "Dismiss", t.loop.DismissOffer)
	b.object = container.NewBorder(nil, nil, nil, container.NewCenter(container.NewHBox(b.action, b.dismiss)), b.text)
	b.object.Hide()
	return b
}

func (b *banner) act() {
	if loop := b.tab.loop; loop.Replay() != "" {
		loop.CloseReplay()
	} else {
		loop.AcceptOffer()
	}
}

func (b *banner) show() {
	replay, offer := b.tab.loop.Replay(), b.tab.loop.Offer()
	text, verb := "", b.action.Text
	if replay != "" {
		text, verb = "Replay: "+replay, "Back to my game"
	} else if offer != nil {
		text, verb = offer.Text, offer.Verb
	}
	b.text.Set(text, widgets.Accent)
	moved := shell.SetShown(b.object, text != "")
	moved = shell.SetShown(b.dismiss, replay == "") || moved
	if verb != b.action.Text {
		b.action.SetText(verb)
		moved = true
	}
	if moved {
		b.tab.object.Refresh()
	}
}
