package editor

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

var outsideIcon = widgets.Icon("outside-editor", "M19 19H5V5h7V3H3v18h18v-9h-2zM14 3v2h3.6l-9.8 9.8 1.4 1.4L19 6.4V10h2V3z")

// Commands returns the Edit menu, and a part of the Bot menu. Fyne itself brings the clipboard's keys to the focused text.
func (p *Pane) Commands() []shell.Command {
	inText := func(action func()) func() {
		return func() {
			p.Focus()
			action()
		}
	}
	shortcut := func(s fyne.Shortcut) func() { return inText(func() { p.Source.TypedShortcut(s) }) }
	commands := []shell.Command{
		{Label: "Undo Typing", Action: shortcut(&fyne.ShortcutUndo{})},
		{Label: "Redo Typing", Action: shortcut(&fyne.ShortcutRedo{})},
		{Label: "Cut", Separated: true, Action: shortcut(&fyne.ShortcutCut{})},
		{Label: "Copy", Action: shortcut(&fyne.ShortcutCopy{})},
		{Label: "Paste", Action: shortcut(&fyne.ShortcutPaste{})},
		{Label: "Find…", Key: fyne.KeyF, Separated: true, Action: func() { p.find.open(false) }},
		{Label: "Replace…", Key: fyne.KeyH, Action: func() { p.find.open(true) }},
		{Label: "Go to Line…", Key: fyne.KeyG, Modifier: fyne.KeyModifierShift, Action: p.AskForLine},
		{Label: "Go to the Next Error", Key: fyne.KeyPeriod, Action: inText(p.problems.next)},
		{Label: "Go to the Matching Bracket", Key: fyne.KeyBackslash, Action: inText(p.Source.GoToBracket)},
		{Label: "Complete the Name", Separated: true, Action: inText(p.Source.Complete)},
		{Label: "Comment or Uncomment", Key: fyne.KeySlash, Action: inText(p.Source.ToggleComment)},
		{Label: "Indent", Key: fyne.KeyRightBracket, Action: inText(p.Source.Indent)},
		{Label: "Outdent", Key: fyne.KeyLeftBracket, Action: inText(p.Source.Outdent)},
		{Label: "Larger Text", Key: fyne.KeyEqual, Separated: true, Action: func() { p.setFontSize(fontSize(p.shell.Settings) + 1) }},
		{Label: "Smaller Text", Key: fyne.KeyMinus, Action: func() { p.setFontSize(fontSize(p.shell.Settings) - 1) }},
		{Label: "Normal Text", Key: fyne.Key0, Action: func() { p.setFontSize(paint.Code.Size) }},
	}
	for i := range commands {
		commands[i].Menu = shell.EditMenu
		if commands[i].Key != "" {
			commands[i].Modifier |= shell.Ctrl
		}
	}
	return append(commands,
		shell.Command{Menu: shell.BotMenu, Label: "Revert to the Saved Text", Separated: true, Action: p.revert},
		shell.Command{Menu: shell.BotMenu, Label: "Copy the Errors", Key: fyne.KeyC, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: p.problems.copyAll})
}

// tools are the editor's buttons.
type tools struct {
	object        *fyne.Container
	save, outside *widgets.Tool
}

func newTools(p *Pane) tools {
	tool := func(icon fyne.Resource, label string, key fyne.KeyName, action func()) *widgets.Tool {
		return p.shell.Tips.Tool(icon, shell.Command{Label: label, Key: key, Modifier: shell.Ctrl}.Tip(), action)
	}
	t := tools{
		save: tool(theme.DocumentSaveIcon(), "Save", fyne.KeyS, func() {
			p.Focus()
			p.Save()
		}),
		outside: tool(outsideIcon, "Open in External Editor", fyne.KeyE, p.EditOutside),
	}
	find := tool(theme.SearchIcon(), "Find", fyne.KeyF, func() { p.find.open(p.editing()) })
	t.object = container.New(layout.NewCustomPaddedHBoxLayout(0), t.save, find, t.outside)
	return t
}

// Tools returns the editor's buttons, for the owner to place.
func (p *Pane) Tools() fyne.CanvasObject { return p.tools.object }

func (t tools) show(p *Pane) {
	shell.SetEnabled(t.save, p.editing())
	shell.SetEnabled(t.outside, p.target.Path != "")
	importance := widget.LowImportance
	if p.editing() && p.document.Modified() {
		importance = widget.HighImportance
	}
	if t.save.Importance != importance {
		t.save.Importance = importance
		t.save.Refresh()
	}
}
