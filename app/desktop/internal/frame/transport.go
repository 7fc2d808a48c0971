package frame

import (
	"fmt"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// speeds multiply the game's own pace. 0 is the maximum speed.
var speeds = []float64{0.1, 0.25, 0.5, 1, 2, 4, 10, 30, 100, 0}

const normalSpeed = 3

// linkArrow has no-break spaces, so that it never gets a line to itself.
const linkArrow = "\u00a0\u00a0›"

// transport is everything under the board: status, timeline, play buttons and speed.
type transport struct {
	tab    *Tab
	object *fyne.Container

	status       *widgets.Link
	clock, speed *widgets.Label
	timeline     *widgets.Timeline
	dial         *widgets.Timeline
	play, undo   *widgets.Tool

	marked     []session.Entry
	extraMarks []widgets.Mark
}

func newTransport(t *Tab) *transport {
	r := &transport{
		tab:   t,
		clock: widgets.NewLabel("", widgets.Muted), speed: widgets.NewLabel("", widgets.Muted),
		timeline: widgets.NewTimeline(t.Seek),
	}
	r.status = widgets.NewLink(r.showCause)
	r.status.Font, r.status.Align, r.status.Lines = paint.Font{Size: 13.5, Bold: true}, paint.Center, 2
	r.clock.Align, r.speed.MinWidth = paint.Center, 40
	r.timeline.OnHover = func(text string) { t.Shell.Say(text, widgets.Plain) }
	r.dial = widgets.NewTimeline(func(notch int) { r.setSpeed(notch - normalSpeed) })
	r.applySpeed()

	buttons := container.New(layout.NewCustomPaddedHBoxLayout(2))
	commands := r.commands()
	icons := []fyne.Resource{
		theme.MediaSkipPreviousIcon(), theme.NavigateBackIcon(), theme.MediaPlayIcon(), theme.NavigateNextIcon(),
		theme.MediaSkipNextIcon(), theme.MediaReplayIcon(), theme.ContentUndoIcon(),
	}
	tools := make([]*widgets.Tool, len(icons))
	for i, icon := range icons {
		tools[i] = t.Shell.Tips.Tool(icon, commands[i].Tip(), commands[i].Action)
		buttons.Add(tools[i])
	}
	r.play, r.undo = tools[2], tools[6]
	r.play.Importance = widget.HighImportance
	r.undo.Hide()
	r.object = container.New(layout.NewCustomPaddedVBoxLayout(0),
		r.status, r.timeline, container.New(controlsRow{r}, buttons, r.clock, r.dial, r.speed))
	return r
}

// commands starts with those of the buttons, in their order.
func (r *transport) commands() []shell.Command {
	t := r.tab
	commands := []shell.Command{
		{Label: "Go to the Start", Key: fyne.KeyHome, Action: func() { t.Seek(0) }},
		{Label: "One Step Back", Key: fyne.KeyComma, Action: func() { t.control().Step(-1) }},
		{Label: "Play or Pause", Key: fyne.KeySpace, Action: r.toggle},
		{Label: "One Step Forward", Key: fyne.KeyPeriod, Action: func() { t.control().Step(1) }},
		{Label: "Go to the Latest Step", Key: fyne.KeyEnd, Action: func() { t.control().SeekLatest() }},
		{Label: "Restart", Key: fyne.KeyR, Modifier: shell.Ctrl, Separated: true, Action: t.Restart},
		{Label: "Undo My Move", Key: fyne.KeyZ, Modifier: shell.Ctrl, Action: r.undoMove},
		{Label: "Restart with a New Seed", Key: fyne.KeyR, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: t.newSeed},
		{Label: "Restore Discarded Game", Action: t.bringBack},
		{Label: "Earlier Games…", Action: t.askForEarlierGame},
		{Label: "Back to My Game", Key: fyne.KeyW, Modifier: shell.Ctrl, Action: t.loop.CloseReplay},
		{Label: "Slower", Key: fyne.KeyLeftBracket, Separated: true, Action: func() { r.setSpeed(t.stored.Speed - 1) }},
		{Label: "Faster", Key: fyne.KeyRightBracket, Action: func() { r.setSpeed(t.stored.Speed + 1) }},
	}
	for i := range commands {
		commands[i].Menu = shell.GameMenu
	}
	return commands
}

func (r *transport) toggle() {
	if frame := r.tab.Frame(); frame != nil && frame.Playing {
		r.tab.Pause()
	} else {
		r.tab.Play()
	}
}

func (r *transport) undoMove() {
	if undo := r.tab.views[0].Undo; undo == nil || !undo() {
		r.tab.control().Undo()
	}
}

func (r *transport) setSpeed(notches int) {
	r.tab.stored.Speed = notches
	r.applySpeed()
	r.tab.Shell.Settings.Changed()
}

func (r *transport) applySpeed() {
	t := r.tab
	t.stored.Speed = max(-normalSpeed, min(t.stored.Speed, len(speeds)-1-normalSpeed))
	factor := speeds[normalSpeed+t.stored.Speed]
	t.loop.SetSpeed(factor * t.Game.Pace)
	r.dial.Set(normalSpeed+t.stored.Speed, len(speeds)-1)
	text := fmt.Sprintf("%g×", factor)
	if factor == 0 {
		text = "Max"
	}
	r.speed.Set(text, widgets.Muted)
}

func (r *transport) showStatus() {
	r.status.Active = false
	own := ""
	if status := r.tab.views[0].Status; status != nil {
		own = status()
	}
	switch frame, refusal := r.tab.frame, r.tab.loop.Refusal(); {
	case own != "":
		r.status.Set(own, widgets.Plain)
	case refusal != nil && !r.tab.Replaying():
		r.status.Set("This setup cannot start: "+refusal.Error(), widgets.Bad)
	case frame == nil:
	case frame.Trouble != "":
		r.status.Set(frame.Status(), widgets.Warning)
	case frame.State.Result() != nil && frame.State.Result().Blame != nil:
		r.status.Set(frame.Status()+linkArrow, widgets.Bad)
		r.status.Active = true
	default:
		r.status.Set(frame.Status(), widgets.Plain)
	}
}

func (r *transport) show() {
	frame := r.tab.frame
	r.showClock()
	r.timeline.Set(frame.Step, frame.Record.Steps)
	icon := theme.MediaPlayIcon()
	if frame.Playing {
		icon = theme.MediaPauseIcon()
	}
	if r.play.Icon != icon {
		r.play.SetIcon(icon)
	}
	answered := slices.ContainsFunc(frame.Parts, match.IsHuman) && (len(frame.Waiting) > 0 || r.undo.Visible())
	if shell.SetShown(r.undo, answered) {
		r.object.Refresh()
	}
	if len(frame.Marks) != len(r.marked) || len(frame.Marks) > 0 && frame.Marks[len(frame.Marks)-1] != r.marked[len(r.marked)-1] {
		r.marked = frame.Marks
		r.setExtraMarks(r.extraMarks)
	}
}

func (r *transport) setExtraMarks(extra []widgets.Mark) {
	r.extraMarks = extra
	marks := slices.Clone(extra)
	for _, entry := range r.marked {
		marks = append(marks, widgets.Mark{Step: entry.Step, Tone: eventTone(entry.Event), Text: entry.Text})
	}
	r.timeline.SetMarks(marks)
}

func (r *transport) showCause() {
	if frame := r.tab.frame; frame != nil && frame.State.Result() != nil && frame.State.Result().Blame != nil {
		r.tab.inspector.ShowLosingLine(*frame.State.Result().Blame)
	} else {
		r.tab.Shell.Say("No bot has lost here by a fault, a time-out or an illegal move.", widgets.Muted)
	}
}

func eventTone(event match.Event) widgets.Tone {
	if event.Warning {
		return widgets.Warning
	}
	return [...]widgets.Tone{
		match.Print: widgets.Plain, match.Note: widgets.Muted, match.Gain: widgets.Good, match.Loss: widgets.Warning, match.Fault: widgets.Bad,
	}[event.Kind]
}
