// Package verdict tells, after each good save, whether a bot got better. It also
// keeps the bot's earlier versions.
package verdict

import (
	"context"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

const (
	// patience ends a comparison of slow bots that is still undecided.
	patience = time.Minute
	// refresh is the least time between two showings of the figures.
	refresh = 120 * time.Millisecond
)

// The tab's settings. Programs have a switch of their own, since they run with the person's rights.
const (
	switchKey        = "verdict"
	programSwitchKey = "verdict-programs"
	bundledKey       = "verdict-bundled"
)

type view struct {
	tab     *frame.Tab
	panel   *panel
	history *history
	hidden  bool
	// change is the latest one, or nil. It is settled once its comparison is over.
	change  *change
	settled bool
	// run counts the comparisons, so that a late word from a cancelled one is ignored.
	run    int
	cancel context.CancelFunc
}

// change is two versions of the bot in some seats.
type change struct {
	name          string
	seats         []int
	before, after match.Part
}

// NewView adds the verdict and the earlier versions to a tab.
func NewView(tab *frame.Tab) frame.View {
	v := &view{tab: tab, hidden: true, cancel: func() {}}
	v.panel = newPanel(tab, v.isOn(), v.setOn)
	v.history = newHistory(tab, store{folder: filepath.Join(tab.Shell.DataDir, "versions", tab.Game.ID)}, v.compare)
	v.restart()
	return frame.View{
		Panel: v.panel.object, Loaded: v.loaded, SetHidden: v.setHidden, SlotItems: v.history.menuItems,
		Commands: []shell.Command{
			{Menu: shell.BotMenu, Label: "Verdict on Save", Checked: v.isOn, Action: func() { v.setOn(!v.isOn()) }},
			{Menu: shell.BotMenu, Label: "Verdict Against All Bundled Bots", Checked: v.againstBundled, Action: v.toggleBundled},
			{Menu: shell.BotMenu, Label: "Show Where the Versions Part", Key: fyne.KeyD, Modifier: shell.Ctrl, Action: v.panel.cycleParting},
			{Menu: shell.BotMenu, Label: "Earlier Versions…", Key: fyne.KeyU, Modifier: shell.Ctrl, Action: v.history.showLatest},
		},
	}
}

func (v *view) hasProgram() bool {
	return slices.ContainsFunc(v.tab.Setup().Parts, tournament.IsProgram)
}

func (v *view) isOn() bool {
	if v.hasProgram() {
		return v.tab.Setting(programSwitchKey) == "on"
	}
	return v.tab.Setting(switchKey) != "off"
}

func (v *view) setOn(on bool) {
	if on == v.isOn() {
		return
	}
	key, word := switchKey, "off"
	if v.hasProgram() {
		key = programSwitchKey
	}
	if on {
		word = "on"
	}
	v.tab.SetSetting(key, word)
	v.tab.SyncMenus()
	v.restart()
}

func (v *view) againstBundled() bool { return v.tab.Setting(bundledKey) == "on" }

func (v *view) toggleBundled() {
	v.tab.SetSetting(bundledKey, map[bool]string{false: "on", true: "off"}[v.againstBundled()])
	v.restart()
}

func (v *view) loaded(slot int, ref string, previous, part match.Part) {
	if !v.tab.Game.Slots[slot].Seat {
		return
	}
	if session.IsFile(ref) {
		v.history.keep(slot, ref, part.Source())
	}
	switch {
	case previous == nil:
		// Another bot has sat down. A verdict on a different seat still stands.
		if v.change != nil && slices.Contains(v.change.seats, slot) {
			v.change = nil
		}
		if v.change == nil || v.isOn() != v.panel.toggle.Checked {
			v.restart()
			v.tab.SyncMenus()
		}
	case same(previous, part):
		// A broken save was undone.
	case v.change != nil && slices.Contains(v.change.seats, slot) && same(previous, v.change.before) && same(part, v.change.after):
		// The file sits in several seats, and this is the same save again.
	default:
		v.change = &change{part.Source().Name, seatsOf(v.tab, slot, ref), previous, part}
		v.restart()
	}
}

func same(a, b match.Part) bool { return a.Source().Digest() == b.Source().Digest() }

// seatsOf lists the seats like slot that hold a file.
func seatsOf(tab *frame.Tab, slot int, ref string) []int {
	var seats []int
	for seat, info := range tab.Game.Slots[:tab.Game.Seats()] {
		if info.Like(tab.Game.Slots[slot]) && tab.Ref(seat) == ref {
			seats = append(seats, seat)
		}
	}
	return seats
}

// compare gives the verdict on a change that the person asks about, and so turns the switch on.
func (v *view) compare(c change) {
	if v.change = &c; v.isOn() {
		v.restart()
	} else {
		v.setOn(true)
	}
}

func (v *view) setHidden(hidden bool) {
	if v.hidden = hidden; !v.settled {
		v.restart()
	}
}

// restart ends the comparison that is running, and begins the one that is due.
func (v *view) restart() {
	v.cancel()
	v.run++
	v.settled = false
	v.panel.toggle.SetChecked(v.isOn())
	switch {
	case !v.isOn() && v.hasProgram():
		v.panel.showNote("Off for programs, which it would start hundreds of times.")
	case !v.isOn():
		v.panel.showNote("")
	case v.change == nil:
		v.panel.showNote("Save a bot of yours to see whether it got better.")
	case !v.hidden:
		v.panel.show(tournament.Verdict{Low: -1, High: 1}, v.change.name)
		v.start(*v.change)
	}
}

func (v *view) start(c change) {
	comparison := tournament.Comparison{Game: v.tab.Game, Setup: v.tab.Setup(), Seats: c.seats, Old: c.before, New: c.after, Bundled: v.againstBundled()}
	run := v.run
	v.cancel = v.tab.Shell.Go(func(ctx context.Context) {
		verdict, err := judge(ctx, comparison, func(verdict tournament.Verdict) {
			v.tab.Shell.Do(func() {
				if v.run == run {
					v.panel.show(verdict, c.name)
				}
			})
		})
		v.tab.Shell.Do(func() {
			if v.run != run {
				return
			}
			if v.settled = true; err != nil {
				v.panel.showNote("No verdict: " + err.Error())
			} else {
				v.panel.show(verdict, c.name)
			}
		})
	})
}

// judge runs a comparison on all cores but one, which is left to the game in view.
func judge(ctx context.Context, comparison tournament.Comparison, show func(tournament.Verdict)) (tournament.Verdict, error) {
	inner, giveUp := context.WithCancel(ctx)
	defer giveUp()
	began, shown := time.Now(), time.Time{}
	verdict, err := comparison.Run(inner, runtime.GOMAXPROCS(0)-1, func(present func() tournament.Verdict) {
		if time.Since(began) > patience {
			giveUp()
		} else if time.Since(shown) >= refresh {
			verdict := present()
			verdict.Progress = max(verdict.Progress, float64(time.Since(began))/float64(patience))
			if show(verdict); verdict.Games > 0 {
				shown = time.Now()
			}
		}
	})
	if inner.Err() != nil && ctx.Err() == nil {
		verdict.Progress, err = 1, nil
	}
	return verdict, err
}
