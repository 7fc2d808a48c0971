package tuner

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/app/internal/tuning"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
	"botarcade/widgets"
)

// The tab's settings.
const (
	gamesKey   = "tune-games"
	bundledKey = "tune-bundled"
)

const (
	seatedOpponents  = "The seated bots"
	bundledOpponents = "All bundled bots"
)

// form says which bot is tuned, against whom and for how long. The rest is the tab's setup.
type form struct {
	tab    *frame.Tab
	object fyne.CanvasObject

	bot, opponents *widgets.Picker
	games          *shell.Entry
	// ref is the chosen bot's, or empty if no file is seated.
	ref     string
	changed func()
}

func newForm(tab *frame.Tab, sh *shell.Shell, changed func()) *form {
	f := &form{tab: tab, changed: changed}
	f.bot = widgets.NewPicker("", f.botItems)
	// The usual seated opponent is a champion, which beats a new bot whatever its values.
	against := bundledOpponents
	if tab.Setting(bundledKey) == "off" {
		against = seatedOpponents
	}
	f.opponents = widgets.NewChoice([]string{bundledOpponents, seatedOpponents}, against, func(choice string) {
		tab.SetSetting(bundledKey, map[string]string{seatedOpponents: "off", bundledOpponents: "on"}[choice])
	})
	f.bot.MinWidth, f.opponents.MinWidth = 190, 150
	f.games = sh.Entry(cmp.Or(tab.Setting(gamesKey), strconv.Itoa(tuning.DefaultGames)))
	f.object = container.NewHBox(
		caption("Tune"), f.bot, caption("against"), f.opponents, caption("in about"),
		container.New(layout.NewGridWrapLayout(fyne.NewSize(90, f.games.MinSize().Height)), f.games), caption("games"))
	return f
}

func caption(text string) *widgets.Label {
	label := widgets.NewLabel(text, widgets.Muted)
	label.MinWidth = label.Font.Width(text) + 8
	return label
}

// files lists the seated bots that are the person's own files.
func (f *form) files() []string {
	var refs []string
	for seat := range f.tab.Game.Seats() {
		ref := f.tab.Ref(seat)
		isFile := ref != "" && ref != match.HumanRef && !strings.HasPrefix(ref, match.BuiltinPrefix) && !match.IsCommand(ref)
		if isFile && !slices.Contains(refs, ref) {
			refs = append(refs, ref)
		}
	}
	return refs
}

func (f *form) botItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, ref := range f.files() {
		items = append(items, &fyne.MenuItem{Label: f.label(ref), Checked: ref == f.ref, Action: func() {
			f.ref = ref
			f.changed()
		}})
	}
	if items == nil {
		return []*fyne.MenuItem{{Label: "None of your files is in a seat", Disabled: true}}
	}
	return items
}

func (f *form) label(ref string) string {
	return filepath.Base(ref) + " (" + f.tab.Game.Slots[f.seatsOf(ref)[0]].Label + ")"
}

func (f *form) seatsOf(ref string) []int {
	var seats []int
	for seat := range f.tab.Game.Seats() {
		if f.tab.Ref(seat) == ref {
			seats = append(seats, seat)
		}
	}
	return seats
}

// followTab keeps the choice on a bot that is seated.
func (f *form) followTab() {
	files := f.files()
	if len(files) == 0 {
		f.ref = ""
		f.bot.Set("No bot to tune", widgets.Muted)
		return
	}
	if !slices.Contains(files, f.ref) {
		f.ref = files[0]
	}
	f.bot.Set(f.label(f.ref), widgets.Plain)
}

func (f *form) chosen() (match.Part, error) {
	f.followTab()
	if f.ref == "" {
		return nil, errors.New("only your own files can be tuned: put one in a seat, or create one with New Bot")
	}
	seat := f.tab.Seat(f.seatsOf(f.ref)[0])
	if seat.Version != editloop.Latest || seat.Part == nil {
		return nil, fmt.Errorf("%s must build before it can be tuned", filepath.Base(f.ref))
	}
	return seat.Part, nil
}

// job lacks its template and its workers.
func (f *form) job() (tuning.Job, error) {
	bot, err := f.chosen()
	if err != nil {
		return tuning.Job{}, err
	}
	games, err := strconv.Atoi(strings.NewReplacer(",", "", " ", "").Replace(f.games.Text))
	if err != nil || games < 1 || games > tuning.MaxGames {
		return tuning.Job{}, fmt.Errorf("the number of games must be from 1 to %s", phrase.Count(tuning.MaxGames))
	}
	f.tab.SetSetting(gamesKey, strconv.Itoa(games))
	return tuning.Job{Games: games, Comparison: tournament.Comparison{
		Game: f.tab.Game, Setup: f.tab.Setup(), Seats: f.seatsOf(f.ref), Old: bot, Bundled: f.opponents.Text() == bundledOpponents,
	}}, nil
}
