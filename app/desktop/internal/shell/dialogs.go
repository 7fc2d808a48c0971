package shell

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	dialogWidth    = 480
	maxDialogLines = 14
)

// Dialog is a modal panel that Enter accepts and Escape dismisses, which Fyne's own do not.
type Dialog struct {
	// OnHidden, if not nil, is called when the dialog has closed.
	OnHidden func()
	// Dismiss is the button that only closes it.
	Dismiss *widgets.Button

	shell   *Shell
	popUp   *widget.PopUp
	accept  func()
	problem *widgets.Label
	alert   string // the error that it shows, if it is an alert
}

// NewDialog makes a dialog. With an empty verb it only has a Close button. accept must Hide it.
func (s *Shell) NewDialog(title string, content fyne.CanvasObject, verb string, accept func()) *Dialog {
	d := &Dialog{shell: s, accept: accept, problem: widgets.NewLabel("", widgets.Bad)}
	d.Dismiss = widgets.NewButton("Close", d.Hide)
	buttons := container.NewHBox(d.Dismiss)
	if verb == "" {
		d.accept = d.Hide
	} else {
		main := widgets.NewButton(verb, accept)
		main.Importance = widget.HighImportance
		d.Dismiss.Text = "Cancel"
		buttons.Add(main)
	}
	heading := widgets.NewLabel(title, widgets.Plain)
	heading.Font, heading.MinWidth = paint.Font{Size: 15, Bold: true}, dialogWidth
	d.problem.Lines, d.problem.Font = 2, paint.Small
	body := container.NewBorder(heading, container.NewBorder(nil, nil, nil, buttons, d.problem), nil, nil, content)
	d.popUp = widget.NewModalPopUp(container.New(layout.NewCustomPaddedLayout(8, 8, 10, 10), body), s.Window.Canvas())
	return d
}

// Show opens the dialog, with the focus on an object or on nothing.
func (d *Dialog) Show(focus fyne.Focusable) {
	d.popUp.Show()
	d.shell.dialogs = append(d.shell.dialogs, d)
	if focus != nil {
		d.shell.Window.Canvas().Focus(focus)
	}
}

// Resize asks for a size, within the window's.
func (d *Dialog) Resize(size fyne.Size) {
	d.popUp.Resize(size.Min(d.shell.Window.Canvas().Size().SubtractWidthHeight(40, 60)))
}

// Hide closes the dialog.
func (d *Dialog) Hide() {
	s := d.shell
	at := slices.Index(s.dialogs, d)
	if at < 0 {
		return
	}
	// Fyne removes every overlay above the one that is hidden, so those are taken off and put back.
	above := slices.Clone(s.dialogs[at+1:])
	for _, open := range slices.Backward(s.dialogs[at:]) {
		s.Window.Canvas().Unfocus() // or its cursor goes on blinking, and repainting the window
		open.popUp.Hide()
	}
	s.dialogs = s.dialogs[:at]
	for _, other := range above {
		other.Show(nil)
	}
	if d.OnHidden != nil {
		d.OnHidden()
	}
}

// Refuse tells, beside the buttons, why the dialog stays open.
func (d *Dialog) Refuse(why string) { d.problem.Set(why, widgets.Bad) }

// Entry returns a one-line entry in which Enter and Escape work on the topmost dialog.
func (s *Shell) Entry(text string) *Entry {
	e := &Entry{shell: s}
	e.Text, e.CursorColumn, e.Wrapping = text, len([]rune(text)), fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// Entry is a text entry in a Dialog.
type Entry struct {
	widget.Entry
	shell *Shell
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	switch {
	case e.shell.DialogKey(key):
	case key.Name == fyne.KeyEscape:
		widgets.DropFocus(e)
	default:
		e.Entry.TypedKey(key)
	}
}

// TypedShortcut implements fyne.Shortcutable.
func (e *Entry) TypedShortcut(shortcut fyne.Shortcut) {
	e.Entry.TypedShortcut(shortcut)
	widgets.PassShortcut(e, shortcut)
}

// DialogKey offers a key to the topmost dialog, and reports whether it was taken.
func (s *Shell) DialogKey(key *fyne.KeyEvent) bool {
	if len(s.dialogs) == 0 {
		return false
	}
	top := s.dialogs[len(s.dialogs)-1]
	switch key.Name {
	case fyne.KeyEscape:
		top.Hide()
	case fyne.KeyReturn, fyne.KeyEnter:
		top.accept()
	default:
		return false
	}
	return true
}

// Modal reports whether a dialog is open.
func (s *Shell) Modal() bool { return len(s.dialogs) > 0 }

// Paragraph returns wrapped text of a dialog's width.
func Paragraph(text string) *widgets.Label {
	label := widgets.NewLabel(text, widgets.Plain)
	label.Lines = min(len(label.Font.Wrap(text, dialogWidth-10)), maxDialogLines)
	return label
}

// Alert tells of an error that must not be missed.
func (s *Shell) Alert(err error) {
	first, _, _ := strings.Cut(err.Error(), "\n")
	s.Say(first, widgets.Bad)
	if !slices.ContainsFunc(s.dialogs, func(d *Dialog) bool { return d.alert == err.Error() }) {
		d := s.NewDialog("That did not work", Paragraph(err.Error()), "", nil)
		d.alert = err.Error()
		d.Show(nil)
	}
}

// Confirm asks before something that cannot be taken back.
func (s *Shell) Confirm(title, question, verb string, confirmed func()) {
	var d *Dialog
	d = s.NewDialog(title, Paragraph(question), verb, func() {
		d.Hide()
		confirmed()
	})
	d.Show(nil)
}

// Pick asks for one of some choices, the first of which is proposed.
func (s *Shell) Pick(title, explanation, verb string, choices []string, picked func(index int)) {
	chosen := 0
	list := widgets.NewChoice(choices, choices[chosen], func(choice string) { chosen = slices.Index(choices, choice) })
	var d *Dialog
	d = s.NewDialog(title, container.NewVBox(Paragraph(explanation), list), verb, func() {
		d.Hide()
		picked(chosen)
	})
	d.Show(nil)
}

// Ask asks for a line of text, and stays open while answered refuses it.
func (s *Shell) Ask(title, explanation, text string, answered func(string) error) {
	entry := s.Entry(text)
	var d *Dialog
	d = s.NewDialog(title, container.NewVBox(Paragraph(explanation), entry), "OK", func() {
		if err := answered(entry.Text); err != nil {
			d.Refuse(err.Error())
			return
		}
		d.Hide()
	})
	d.Show(entry)
}
