package tourney

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	formWidth  = 256
	folderKind = "folder"
)

var formatNames = map[tournament.Format]string{
	tournament.RoundRobin: "Round robin", tournament.Gauntlet: "Gauntlet", tournament.Score: "Summed score",
}

// form is who takes part, and how they play. The game's options are the tab's.
type form struct {
	tab    *frame.Tab
	shell  *shell.Shell
	roles  tournament.Roles
	object *fyne.Container

	bots, stages *checklist
	format       tournament.Format
	// challenger is the reference of the bot that runs a gauntlet.
	challenger    string
	challengerRow *fyne.Container
	picker        *widgets.Picker
	games, seed   *widgets.Field
	summary       *widgets.Label
	// offered has the tab's files that were listed once, so that unticking one lasts.
	offered map[item]bool
}

func newForm(tab *frame.Tab, sh *shell.Shell) *form {
	f := &form{tab: tab, shell: sh, roles: tournament.RolesOf(tab.Game), offered: map[item]bool{}, summary: widgets.NewLabel("", widgets.Muted)}
	f.format = f.roles.Formats()[0]
	f.summary.Font, f.summary.Lines, f.summary.MinWidth = paint.Small, 5, formWidth
	// The fields are read at the start, so that what is typed counts without Enter.
	accept := func(string) error { return nil }
	f.games, f.seed = widgets.NewField(f.usualGames(), accept), widgets.NewField(strconv.FormatUint(tab.Setup().Seed, 10), accept)
	f.picker = widgets.NewPicker("", f.challengers)
	f.challengerRow = frame.Labelled("Challenger", f.picker)
	f.bots, f.stages = newChecklist(f.show), newChecklist(f.show)

	lists := container.NewGridWithColumns(1, f.section("Bots", f.bots, 0))
	f.addBuiltins(f.bots, 0, true)
	if stage := f.roles.Stage; stage >= 0 {
		lists.Add(f.section(tab.Game.Slots[stage].Label+"s", f.stages, stage))
		f.addBuiltins(f.stages, stage, len(f.roles.Rivals) > 0)
	}
	var names []string
	for _, format := range f.roles.Formats() {
		names = append(names, formatNames[format])
	}
	choice := widgets.NewChoice(names, names[0], func(name string) { f.setFormat(f.roles.Formats()[slices.Index(names, name)]) })
	f.object = container.NewBorder(nil, container.NewVBox(
		frame.Labelled("Format", choice), f.challengerRow, frame.Labelled("Games", f.games), frame.Labelled("Seed", f.seed), f.summary,
	), nil, nil, lists)
	return f
}

func (f *form) section(title string, list *checklist, slot int) fyne.CanvasObject {
	sh, info := f.shell, f.tab.Game.Slots[slot]
	noun := strings.ToLower(title)
	file := widgets.NewButton("File…", func() {
		sh.OpenFile("Add to the "+noun, info.Extensions, func(path string) { list.add(itemOf(path)) })
	})
	folder := widgets.NewButton("Folder…", func() {
		sh.OpenFolder("Add a folder of "+noun, info.Extensions, func(path string) {
			list.add(item{ref: path, name: filepath.Base(path), kind: folderKind, checked: true})
		})
	})
	file.Icon, folder.Icon = theme.ContentAddIcon(), theme.ContentAddIcon()
	file.Importance, folder.Importance = widget.LowImportance, widget.LowImportance
	return container.NewBorder(container.NewBorder(nil, nil, nil, container.NewHBox(file, folder), widgets.NewHeading(strings.ToUpper(title))), nil, nil, nil, list.rows)
}

func itemOf(ref string) item {
	if name, bundled := strings.CutPrefix(ref, match.BuiltinPrefix); bundled {
		return item{ref: ref, name: name, kind: "bundled", checked: true}
	}
	if command, isCommand := strings.CutPrefix(ref, match.CommandPrefix); isCommand {
		return item{ref: ref, name: command, kind: "command", checked: true}
	}
	return item{ref: ref, name: filepath.Base(ref), checked: true}
}

func (f *form) addBuiltins(list *checklist, slot int, checked bool) {
	info := f.tab.Game.Slots[slot]
	for _, name := range slices.Backward(info.Builtins()) {
		it := itemOf(match.BuiltinPrefix + name)
		it.checked = checked && !slices.Contains(info.Native, name)
		list.add(it)
	}
}

// followTab lists what is seated in the tab and has not been listed before.
func (f *form) followTab() {
	offer := func(list *checklist, it item) {
		if !f.offered[it] {
			f.offered[it] = true
			list.add(it)
		}
	}
	ownRivals := slices.DeleteFunc(f.rivals(), func(ref string) bool { return !session.IsFile(ref) })
	for seat := f.tab.Game.Seats() - 1; seat >= 0; seat-- {
		ref := f.tab.Ref(seat)
		switch it := itemOf(ref); {
		case slices.Contains(f.roles.Rivals, seat) || ref == "" || ref == match.HumanRef:
		case len(ownRivals) > 0:
			it.rivals, it.kind = tournament.TeamSeparator+strings.Join(ownRivals, tournament.TeamSeparator), "with your "+f.rivalNoun()
			offer(f.bots, it)
		case session.HasFiles(ref):
			offer(f.bots, it)
		}
	}
	if stage := f.roles.Stage; stage >= 0 && f.tab.Ref(stage) != "" {
		offer(f.stages, itemOf(f.tab.Ref(stage)))
	}
	f.show()
}

func (f *form) rivalNoun() string { return string(f.tab.Game.Slots[f.roles.Rivals[0]].Role) + "s" }

// rivals returns the programs in the tab's rival seats.
func (f *form) rivals() []string {
	var refs []string
	for _, seat := range f.roles.Rivals {
		if ref := f.tab.Ref(seat); ref != "" && ref != match.HumanRef {
			refs = append(refs, ref)
		}
	}
	return refs
}

// sharedRivals are those of a bot without its own. Where teams meet, the person's files belong to the person's team.
func (f *form) sharedRivals() []string {
	if f.format == tournament.Score {
		return f.rivals()
	}
	return slices.DeleteFunc(f.rivals(), session.IsFile)
}

func (f *form) usualGames() string { return strconv.Itoa(f.roles.UsualGames(f.format)) }

func (f *form) setFormat(format tournament.Format) {
	untouched := f.games.Text == f.usualGames()
	f.format = format
	if untouched {
		f.games.SetValue(f.usualGames())
	}
	f.show()
}

func (f *form) candidates() []item {
	return slices.DeleteFunc(f.bots.checked(), func(it item) bool { return it.kind == folderKind })
}

func (f *form) challengers() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, it := range f.candidates() {
		items = append(items, &fyne.MenuItem{Label: it.name, Checked: it == f.runner(), Action: func() {
			f.challenger = it.ref
			f.show()
		}})
	}
	return items
}

// runner is the bot that would run a gauntlet: the one that was picked, or else the first.
func (f *form) runner() item {
	candidates := append(f.candidates(), item{})
	return candidates[max(0, slices.IndexFunc(candidates, func(it item) bool { return it.ref != "" && it.ref == f.challenger }))]
}

func (f *form) show() {
	f.picker.Set(f.runner().name, widgets.Plain)
	f.summary.Set(f.explain(), widgets.Muted)
	if shell.SetShown(f.challengerRow, f.format == tournament.Gauntlet) && f.object != nil {
		f.object.Refresh()
	}
}

func (f *form) explain() string {
	where := ""
	if f.roles.Stage >= 0 {
		where = " on each " + strings.ToLower(f.tab.Game.Slots[f.roles.Stage].Label)
	}
	text := fmt.Sprintf("Each pairing plays that many games%s, every opening from both sides.", where)
	switch {
	case f.format == tournament.Score:
		text = fmt.Sprintf("Each bot plays that many games%s against the tab's %s.", where, f.rivalNoun())
	case len(f.roles.Rivals) > 0:
		text = fmt.Sprintf("Each pairing plays that many games%s, each side against the other's %s.", where, f.rivalNoun())
	}
	var options []string
	values := tournament.Ending(f.tab.Game, f.tab.Setup().Options)
	for _, option := range f.tab.Game.Options {
		options = append(options, strings.ToLower(option.Label)+" "+values[option.Key])
	}
	return text + " From the tab: " + strings.Join(options, ", ") + "."
}

func (f *form) settings() (tournament.Settings, error) {
	game, games := f.tab.Game, f.tab.Games()
	s := tournament.Settings{
		Game: game, Format: f.format, Rivals: f.sharedRivals(), Options: f.tab.Setup().Options,
		Load: func(slot int, ref string) match.Loaded { return engines.Load(games, game, slot, ref) },
	}
	for _, it := range f.bots.checked() {
		ref := it.ref
		if f.format != tournament.Score {
			ref += it.rivals
		}
		if f.format == tournament.Gauntlet && it == f.runner() {
			s.Bots = slices.Insert(s.Bots, 0, ref)
		} else {
			s.Bots = append(s.Bots, ref)
		}
	}
	for _, it := range f.stages.checked() {
		s.Stages = append(s.Stages, it.ref)
	}
	var gamesErr, seedErr error
	s.Games, gamesErr = strconv.Atoi(strings.TrimSpace(f.games.Text))
	s.Seed, seedErr = strconv.ParseUint(strings.TrimSpace(f.seed.Text), 10, 64)
	switch {
	case gamesErr != nil || s.Games < 1:
		return s, errors.New("the number of games must be a whole number, 1 or more")
	case seedErr != nil:
		return s, errors.New("the seed must be a whole number, 0 or more")
	case len(s.Bots) == 0 || len(s.Bots) == 1 && len(f.candidates()) == 1 && f.format != tournament.Score:
		return s, errors.New("tick more bots, or add a file or a folder")
	case f.roles.Stage >= 0 && len(s.Stages) == 0:
		return s, errors.New("tick at least one " + strings.ToLower(game.Slots[f.roles.Stage].Label))
	}
	return s, nil
}
