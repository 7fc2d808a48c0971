// Package verdict tells, after each good save, whether a bot got better than its
// baseline. It also keeps the bot's earlier versions, and measures them.
package verdict

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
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
	judge   *judge
	hidden  bool
	// change is the latest one, or nil. It is settled once its comparison is over.
	change  *change
	settled bool
	// run counts the comparisons, so that a late word from a cancelled one is ignored.
	run    int
	cancel context.CancelFunc
}

// change is a new version of the bot in some seats.
type change struct {
	bot   seatedBot
	seats []int
	// before is the version that after replaced, or nil.
	before, after match.Part
	// earlier gives the files of the versions that were kept before this one.
	earlier func() []string
	// chosen is nil, or the version that the person asked to compare with.
	chosen *version
}

// NewView adds the verdict and the earlier versions to a tab.
func NewView(tab *frame.Tab) frame.View {
	v := &view{tab: tab, hidden: true, cancel: func() {}}
	v.history = newHistory(v, store{filepath.Join(tab.Shell.DataDir, "versions", tab.Game.ID)})
	v.judge = &judge{game: tab.Game, store: v.history.store}
	v.panel = newPanel(v)
	v.restart()
	return frame.View{
		Panel: v.panel.object, Loaded: v.loaded, LastGood: v.history.store.newest, SetHidden: v.setHidden, SlotItems: v.history.menuItems,
		Commands: []shell.Command{
			{Menu: shell.BotMenu, Label: "Verdict on Save", Checked: v.isOn, Action: func() { v.setOn(!v.isOn()) }},
			{Menu: shell.BotMenu, Label: "Verdict Against All Bundled Bots", Checked: v.againstBundled, Action: v.toggleBundled},
			{Menu: shell.BotMenu, Label: "Go to First Difference", Key: fyne.KeyD, Modifier: shell.Ctrl, Action: v.panel.difference.showNext},
			{Menu: shell.BotMenu, Label: "Where It Got Worse…", Key: fyne.KeyD, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: v.panel.regressions.showDialog},
			{Menu: shell.BotMenu, Label: "Pin as Baseline", Key: fyne.KeyU, Modifier: shell.Ctrl | fyne.KeyModifierShift, Action: v.history.pinPresent},
			{Menu: shell.BotMenu, Label: "Earlier Versions…", Key: fyne.KeyU, Modifier: shell.Ctrl, Action: v.history.showLatest},
		},
	}
}

func (v *view) hasProgram() bool {
	return slices.ContainsFunc(v.tab.Setup().Parts, tournament.IsProgram)
}

func (v *view) mayStartPrograms() bool { return v.tab.Setting(programSwitchKey) == "on" }

func (v *view) isOn() bool {
	if v.hasProgram() {
		return v.mayStartPrograms()
	}
	return v.tab.Setting(switchKey) != "off"
}

func (v *view) setOn(on bool) {
	if on == v.isOn() {
		return
	}
	key := switchKey
	if v.hasProgram() {
		key = programSwitchKey
	}
	v.setSwitch(key, on)
}

func (v *view) againstBundled() bool { return v.tab.Setting(bundledKey) == "on" }

func (v *view) toggleBundled() { v.setSwitch(bundledKey, !v.againstBundled()) }

func (v *view) setSwitch(key string, on bool) {
	word := "off"
	if on {
		word = "on"
	}
	v.tab.SetSetting(key, word)
	v.tab.SyncMenus()
	v.restart()
}

func (v *view) loaded(slot int, ref string, previous, part match.Part) {
	if !v.tab.Game.Slots[slot].Seat {
		return
	}
	bot := seatedBot{ref, slot}
	earlier := func() []string { return nil }
	if hasVersions(ref) {
		earlier = v.history.keep(bot, part.Source(), time.Now())
	}
	concernsChange := v.change != nil && slices.Contains(v.change.seats, slot)
	switch {
	case previous == nil:
		// Another bot has sat down. A verdict on a different seat still stands.
		if concernsChange {
			v.change = nil
		}
		if v.change == nil || v.isOn() != v.panel.toggle.Checked {
			v.restart()
			v.tab.SyncMenus()
		}
	case same(previous, part):
		// A broken save was undone.
	case concernsChange && same(part, v.change.after):
		// The file sits in several seats, and this is the same save again.
	default:
		v.change = &change{bot: bot, seats: bot.seatsIn(v.tab), before: previous, after: part, earlier: earlier}
		v.restart()
	}
}

func same(a, b match.Part) bool { return a.Source().Digest() == b.Source().Digest() }

// compareAgain gives the verdict on a seated bot anew: against a chosen version or, with nil, against its baseline.
func (v *view) compareAgain(bot seatedBot, chosen *version) {
	seats, part := bot.seatsIn(v.tab), v.history.present(bot)
	if part == nil {
		return
	}
	if v.change == nil || v.change.bot.ref != bot.ref {
		v.change = &change{bot: bot, seats: seats, after: part, earlier: v.history.filesBefore(bot, part.Source())}
	}
	v.change.chosen = chosen
	if chosen != nil && !v.isOn() {
		v.setOn(true)
	} else {
		v.restart()
	}
}

func (v *view) setHidden(hidden bool) {
	v.hidden = hidden
	if !v.settled {
		v.restart()
	}
}

// comparison is the tab's table with a bot on trial in some seats.
func (v *view) comparison(seats []int) tournament.Comparison {
	return tournament.Comparison{Game: v.tab.Game, Setup: v.tab.Setup(), Seats: seats, Bundled: v.againstBundled()}
}

// restart ends the comparison that is running, and begins the one that is due.
func (v *view) restart() {
	v.cancel()
	v.run++
	v.settled = false
	v.panel.toggle.SetChecked(v.isOn())
	switch {
	case !v.isOn() && v.hasProgram():
		v.panel.showNote("Off for programs by default, because a verdict runs the program hundreds of times.")
	case !v.isOn():
		v.panel.showNote("")
	case v.change == nil:
		v.panel.showNote("Save a bot of yours to see whether it got better.")
	case !v.hidden:
		v.start(*v.change)
	}
}

func (v *view) start(c change) {
	name := c.bot.name() + " (" + v.tab.Game.Slots[c.seats[0]].Label + ")"
	v.panel.show(name, finding{verdict: tournament.Verdict{Low: -1, High: 1}})
	v.tab.RevealResults()
	comparison, run := v.comparison(c.seats), v.run
	show := func(f finding, final bool) {
		v.tab.Shell.Do(func() {
			if v.run == run {
				v.settled = final
				v.panel.show(name, f)
			}
		})
	}
	v.cancel = v.tab.Shell.Go(func(ctx context.Context) {
		show(v.judge.run(ctx, comparison, c, func(f finding) { show(f, false) }), true)
	})
}
