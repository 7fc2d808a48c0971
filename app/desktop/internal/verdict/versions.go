package verdict

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/diffview"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/editloop"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
	"botarcade/widgets"
)

// What the right side shows of the selected version, where that is not its changes since a numbered entry.
const (
	sincePrevious = -1
	wholeText     = -2
)

// versionsDialog is a bot's history: its versions, and the changes between any two.
type versionsDialog struct {
	history *history
	bot     seatedBot
	dialog  *shell.Dialog
	list    *versionList
	pin     *widgets.Button

	// since is an entry's index, sincePrevious or wholeText.
	since   int
	picker  *widgets.Picker
	diff    *diffview.View
	source  *widgets.Source
	right   *fyne.Container
	reading *shell.Latest
}

// showVersions opens the dialog, which offers to put a version in seat.
func showVersions(h *history, bot seatedBot, seat int, l listing) {
	sh := h.tab.Shell
	d := &versionsDialog{
		history: h, bot: bot, list: newVersionList(l), since: sincePrevious,
		diff: diffview.New(), source: widgets.NewSource(), reading: sh.NewLatest(0),
	}
	d.source.Empty = notText
	d.source.Hide()
	d.picker = widgets.NewPicker("", d.sinceItems)
	d.right = container.NewBorder(d.picker, nil, nil, nil, container.NewStack(d.diff.Rows, d.source))
	seatIt := d.closing(func(v version) { h.seat(bot, v, seat) })
	d.list.rows.OnTapped = func(row int, _ float32) { d.choose(row) }
	d.list.rows.OnSubmitted = func(row int) {
		d.choose(row)
		seatIt()
	}
	d.list.rows.OnKey = d.typedKey

	seats := h.tab.Game.SlotsLike(bot.seat)
	var labels []string
	for _, each := range seats {
		labels = append(labels, "Seat as "+h.tab.Game.Slots[each].Label)
	}
	where := widgets.NewChoice(labels, labels[slices.Index(seats, seat)], func(label string) { seat = seats[slices.Index(labels, label)] })
	where.MinWidth = 200
	bottom := container.NewBorder(nil, nil, d.buttons(), where)
	// Tab goes through the objects in this order.
	content := container.New(layout.NewBorderLayout(nil, bottom, d.list.object, nil), d.list.object, d.right, bottom)
	d.dialog = sh.NewDialog("Earlier versions of "+bot.name(), content, "Seat", seatIt)
	d.dialog.Dismiss.SetText("Close") // it does not take a pin back
	d.dialog.OnHidden = func() { d.list.stop() }
	d.dialog.Resize(fyne.NewSize(1100, 640))
	if l.trouble != nil {
		d.dialog.Refuse(l.trouble.Error())
	}
	d.dialog.Show(d.list.rows)
	if h.tab.Seat(bot.seat).Version == editloop.Latest {
		d.choose(1) // the latest is seated already
	} else {
		d.choose(0)
	}
	d.measure()
}

func (d *versionsDialog) buttons() fyne.CanvasObject {
	h, sh := d.history, d.history.tab.Shell
	d.pin = widgets.NewButton("", d.togglePin)
	compare := widgets.NewButton("Compare with Current", d.closing(func(v version) { h.view.compareAgain(d.bot, &v) }))
	shell.SetEnabled(compare, h.present(d.bot) != nil)
	saveAs := widgets.NewButton("Save As…", d.closing(func(v version) {
		sh.NewFile("Save this version", v.datedName(), nil, func(path string) {
			sh.Write("Saved "+path, func() error { return v.saveAs(path) })
		})
	}))
	shell.SetEnabled(saveAs, !match.IsCommand(d.bot.ref))
	seats := d.bot.seatsIn(h.tab)
	restore := widgets.NewButton("Restore in the Editor", d.closing(func(v version) { h.tab.Restore(seats[0], v.Source) }))
	shell.SetEnabled(restore, len(seats) > 0 && !match.IsCommand(d.bot.ref))
	return container.NewHBox(restore, d.pin, compare, saveAs)
}

func (d *versionsDialog) measure() {
	h := d.history
	seats := d.bot.seatsIn(h.tab)
	if len(seats) == 0 {
		seats = []int{d.bot.seat}
	}
	d.list.startMeasuring(h.tab.Shell, strengthMeter{
		store: h.store, bot: d.bot, entries: d.list.entries, comparison: h.view.comparison(seats),
		mayPlay: h.view.isOn(), mayStartPrograms: h.view.mayStartPrograms(),
	})
}

// closing returns an action that closes the dialog, and goes on with the selected version.
func (d *versionsDialog) closing(act func(version)) func() {
	return func() {
		d.dialog.Hide()
		act(d.selected().version)
	}
}

func (d *versionsDialog) selected() entry { return d.list.entries[d.list.rows.Selected()] }

func (d *versionsDialog) togglePin() {
	e := d.selected()
	pinned, digest := &e.version, e.digest
	if d.list.pinned == e.digest {
		pinned, digest = nil, ""
	}
	d.history.pin(d.bot, pinned, func() {
		d.list.pinned = digest
		d.choose(d.list.rows.Selected())
	})
}

func (d *versionsDialog) choose(row int) {
	d.list.rows.Select(max(0, min(row, len(d.list.entries)-1)))
	d.list.showSelected()
	if d.selected().digest == d.list.pinned {
		d.pin.SetText("Unpin the Baseline")
	} else {
		d.pin.SetText("Pin as Baseline")
	}
	d.showText()
}

func (d *versionsDialog) sinceLabel(since int) string {
	switch {
	case since == wholeText:
		return "The whole text"
	case since == sincePrevious:
		return "Changes from the version before"
	case d.list.entries[since].digest == d.list.pinned:
		return "Changes from the baseline, " + timeLabel(d.list.entries[since].Saved)
	}
	return "Changes from the version of " + timeLabel(d.list.entries[since].Saved)
}

func (d *versionsDialog) sinceItems() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for since := wholeText; since < len(d.list.entries); since++ {
		items = append(items, &fyne.MenuItem{Label: d.sinceLabel(since), Checked: since == d.since, Action: func() {
			d.since = since
			d.showText()
			d.history.tab.Shell.Window.Canvas().Focus(d.list.rows)
		}})
	}
	return slices.Insert(items, -wholeText, fyne.NewMenuItemSeparator())
}

// showText works in the background, since a version may be large.
func (d *versionsDialog) showText() {
	selected, label, since := d.selected().Source, d.sinceLabel(d.since), d.since
	if since == sincePrevious {
		since = d.list.rows.Selected() + 1
	}
	if since == len(d.list.entries) {
		since, label = wholeText, "The whole text of the oldest version"
	}
	d.picker.Set(label, widgets.Plain)
	showDiff := func(shown bool) {
		shell.SetShown(d.diff.Rows, shown)
		shell.SetShown(d.source, !shown)
		d.right.Refresh()
	}
	if since == wholeText {
		d.reading.Run(func() func() {
			decoded, _ := text.Decode(selected.Name, selected.Data) // the view says if there is no text
			return func() {
				d.source.SetFile(vm.File{Name: selected.Name, Text: decoded})
				showDiff(false)
			}
		})
		return
	}
	other := d.list.entries[since].Source
	d.reading.Run(func() func() {
		files := changes(other, selected)
		return func() {
			d.diff.Show(files...)
			showDiff(true)
		}
	})
}

// typedKey has the text follow the selection.
func (d *versionsDialog) typedKey(key *fyne.KeyEvent) bool {
	all := len(d.list.entries)
	step, moves := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyHome: -all, fyne.KeyPageUp: -all, fyne.KeyEnd: all, fyne.KeyPageDown: all}[key.Name]
	if moves {
		d.choose(d.list.rows.Selected() + step)
	}
	return moves
}
