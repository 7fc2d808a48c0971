package frame

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/about"
)

func (w *Window) tabCommands() []shell.Command {
	t := w.current
	commands := slices.Concat([]shell.Command{
		{Menu: shell.FileMenu, Label: "Open…", Key: fyne.KeyO, Modifier: shell.Ctrl, Action: w.askForFile},
		{Menu: shell.FileMenu, Label: "Save", Key: fyne.KeyS, Modifier: shell.Ctrl, Action: t.save},
		{Menu: shell.FileMenu, Label: "Save Replay…", Action: t.saveReplay},
		{Menu: shell.BotMenu, Label: "New Bot…", Key: fyne.KeyN, Modifier: shell.Ctrl, Action: func() { t.newBot(anySlot) }},
		{Menu: shell.BotMenu, Label: "Edit My Bot", Key: fyne.KeyE, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: t.editBot},
		{Menu: shell.BotMenu, Label: "Open in External Editor", Key: fyne.KeyE, Modifier: shell.Ctrl, Action: t.editBotOutside},
		{Menu: shell.BotMenu, Label: "Choose External Editor…", Action: w.shell.ChooseEditor},
		{Menu: shell.BotMenu, Label: "Interpreters…", Action: w.chooseInterpreters},
		{Menu: shell.DebugMenu, Label: "Show Why a Bot Lost", Key: fyne.KeyF2, Action: t.transport.showCause},
	}, t.transport.commands(), t.inspector.Commands(), t.inspector.EditCommands(), w.viewCommands(), t.charts.commands(), w.helpCommands())
	for _, view := range t.views {
		seen := map[string]bool{}
		for _, command := range view.Commands {
			command.Separated = command.Separated || !seen[command.Menu]
			seen[command.Menu] = true
			commands = append(commands, command)
		}
	}
	return append(commands, shell.Command{Menu: shell.FileMenu, Label: quitLabel, Key: fyne.KeyQ, Modifier: shell.Ctrl, Separated: true, Action: w.shell.Window.Close})
}

const quitLabel = "Quit"

func (w *Window) viewCommands() []shell.Command {
	store := w.shell.Settings
	var commands []shell.Command
	for i, game := range w.games {
		commands = append(commands, shell.Command{Label: game.Title, Key: fyne.KeyName(strconv.Itoa(i + 1)), Modifier: shell.Ctrl, Action: func() { w.selectTab(game) }})
	}
	commands = append(commands,
		shell.Command{Label: "Inspect", Key: fyne.KeyI, Modifier: shell.Ctrl, Separated: true, Action: func() { w.current.showPage(inspectPage) }},
		shell.Command{Label: "Charts", Key: fyne.KeyG, Modifier: shell.Ctrl, Action: func() { w.current.showChartsOrAskForLine() }},
		shell.Command{Label: "Log", Key: fyne.KeyL, Modifier: shell.Ctrl, Action: func() { w.current.showPage(logPage) }},
		shell.Command{
			Label: "Writing Layout", Key: fyne.KeyF11, Separated: true,
			Checked: func() bool { return store.Writing }, Action: w.toggleWriting,
		},
		shell.Command{
			Label: "Left Panel", Key: fyne.KeyB, Modifier: shell.Ctrl,
			Checked: func() bool { return !store.Left.Folded }, Action: func() { w.fold(&store.Left) },
		},
		shell.Command{
			Label: "Right Panel", Key: fyne.KeyJ, Modifier: shell.Ctrl,
			Checked: func() bool { return !store.Right.Folded }, Action: func() { w.fold(&store.Right) },
		})
	for i, look := range [][2]string{{"System Theme", ""}, {"Light Theme", "light"}, {"Dark Theme", "dark"}} {
		commands = append(commands, shell.Command{Label: look[0], Separated: i == 0, Checked: func() bool { return store.Theme == look[1] }, Action: func() {
			store.Theme = look[1]
			store.Changed()
			w.app.Settings().SetTheme(shell.Theme(store.Theme))
		}})
	}
	for i := range commands {
		commands[i].Menu = shell.ViewMenu
	}
	return commands
}

func (w *Window) helpCommands() []shell.Command {
	return []shell.Command{
		{Menu: shell.HelpMenu, Label: "Reference for This Bot", Key: fyne.KeyF1, Action: w.showReference},
		{Menu: shell.HelpMenu, Label: w.current.Game.Title + " Rules", Action: func() { w.manual.Show(w.current.Game.ID) }},
		{Menu: shell.HelpMenu, Label: "Tutorial", Action: func() { w.manual.Show("tutorial") }},
		{Menu: shell.HelpMenu, Label: "Using the Window", Action: func() { w.manual.Show("window") }},
		{Menu: shell.HelpMenu, Label: "Using the Editor", Action: func() { w.manual.Show("editor") }},
		{Menu: shell.HelpMenu, Label: "Shortcuts", Action: func() { w.manual.Show("shortcuts") }},
		{Menu: shell.HelpMenu, Label: "About " + about.Name, Separated: true, Action: w.showAbout},
	}
}

// Commands returns what the menus hold at present.
func (w *Window) Commands() []shell.Command { return w.commands }

func (w *Window) buildMenus() {
	w.commands, w.switches = w.tabCommands(), map[*fyne.MenuItem]func() bool{}
	var menus []*fyne.Menu
	for _, name := range []string{shell.FileMenu, shell.EditMenu, shell.GameMenu, shell.BotMenu, shell.DebugMenu, shell.ViewMenu, shell.HelpMenu} {
		menu := fyne.NewMenu(name)
		for _, command := range w.commands {
			if command.Menu != name {
				continue
			}
			if command.Separated && len(menu.Items) > 0 {
				menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
			}
			item := &fyne.MenuItem{Label: command.Label, Shortcut: command.Shortcut(), IsQuit: command.Label == quitLabel, Action: func() { w.run(command) }}
			if command.Checked != nil {
				item.Checked, w.switches[item] = command.Checked(), command.Checked
			}
			menu.Items = append(menu.Items, item)
		}
		menus = append(menus, menu)
	}
	w.shell.Window.SetMainMenu(fyne.NewMainMenu(menus...))
}

func (w *Window) run(command shell.Command) {
	// Fyne gives a menu's shortcuts to the menu, even from a text field or through a modal dialog.
	if w.passToFocus(command.Shortcut()) || w.shell.Modal() && command.Label != quitLabel {
		return
	}
	w.shell.Guard(command.Action)
	w.syncSwitches()
}

func (w *Window) syncSwitches() {
	stale := false
	for item, checked := range w.switches {
		stale = stale || item.Checked != checked()
	}
	if stale {
		w.buildMenus()
	}
}

// SyncMenus brings the menus' check marks up to date, after a switch changed elsewhere.
func (t *Tab) SyncMenus() { t.window.syncSwitches() }
