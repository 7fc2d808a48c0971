package verdict

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/shell"
	"botarcade/vm"
	"botarcade/vm/text"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const listWidth = 250

// entry is a version as the dialog lists it.
type entry struct {
	version
	// text is empty for a file that is no text.
	text string
	// added and removed count lines against the version before, with those of included files.
	added, removed int
	// firstChange is the first line of text that is new, or 0.
	firstChange int
}

// describe takes versions, the newest first.
func describe(versions []version) []entry {
	entries := make([]entry, len(versions))
	var older map[string]int
	for i, v := range slices.Backward(versions) {
		e := entry{version: v}
		e.text, _ = text.Decode(v.Source.Name, v.Source.Data)
		lines := strings.Split(e.text, "\n")
		own := len(lines)
		for _, name := range slices.Sorted(maps.Keys(v.Source.Includes)) {
			lines = append(lines, strings.Split(string(v.Source.Includes[name]), "\n")...)
		}
		counts := map[string]int{}
		for n, line := range lines {
			if counts[line]++; older != nil && counts[line] > older[line] {
				if e.added++; e.firstChange == 0 && n < own {
					e.firstChange = n + 1
				}
			}
		}
		for line, count := range older {
			e.removed += max(0, count-counts[line])
		}
		entries[i], older = e, counts
	}
	return entries
}

type versionsDialog struct {
	entries []entry
	list    *widgets.Rows
	source  *widgets.Source
}

// showVersions opens the dialog. trouble is nil, or tells of versions that could not be read.
func showVersions(h *history, bot seatedFile, seat int, entries []entry, trouble error) {
	sh, d := h.tab.Shell, &versionsDialog{entries: entries, source: widgets.NewSource()}
	d.source.Empty = "This file is no text."
	var dialog *shell.Dialog
	closing := func(act func(version)) func() {
		return func() {
			dialog.Hide()
			act(d.selected().version)
		}
	}
	seatIt := closing(func(v version) { h.seat(bot, v, seat) })
	d.list = widgets.NewRows(d.drawEntry)
	d.list.SetCount(len(entries))
	d.list.OnTapped = func(row int, x float32) {
		if d.choose(row); x < 0 {
			seatIt()
		}
	}
	d.list.OnKey = d.typedKey

	seats := h.seatsLike(bot.seat)
	var labels []string
	for _, each := range seats {
		labels = append(labels, "Seat as "+h.tab.Game.Slots[each].Label)
	}
	where := widgets.NewChoice(labels, labels[slices.Index(seats, seat)], func(label string) { seat = seats[slices.Index(labels, label)] })
	where.MinWidth = 200
	saveAs := widgets.NewButton("Save As…", closing(func(v version) {
		sh.NewFile("Save this version", v.datedName(), nil, func(path string) {
			sh.Write("Saved "+path, func() error { return v.saveAs(path) })
		})
	}))
	compare := widgets.NewButton("Compare with the Present", closing(func(v version) { h.compareWith(bot, v) }))
	shell.SetEnabled(compare, len(seatsOf(h.tab, bot.seat, bot.path)) > 0)

	spacer := widgets.NewLabel("", widgets.Plain)
	spacer.MinWidth = listWidth
	content := container.NewBorder(nil, container.NewBorder(nil, nil, container.NewHBox(saveAs, compare), where),
		container.NewStack(spacer, d.list), nil, d.source)
	dialog = sh.NewDialog("Earlier versions of "+filepath.Base(bot.path), content, "Seat", seatIt)
	dialog.Resize(fyne.NewSize(920, 540))
	if trouble != nil {
		dialog.Refuse(trouble.Error())
	}
	dialog.Show(d.list)
	d.choose(min(1, len(entries)-1))
}

func (d *versionsDialog) selected() entry { return d.entries[d.list.Selected()] }

func (d *versionsDialog) choose(row int) {
	d.list.Select(max(0, min(row, len(d.entries)-1)))
	e := d.selected()
	d.source.SetFile(vm.File{Name: e.Source.Name, Text: e.text})
	d.source.Select(e.firstChange - 1)
}

// typedKey has the text follow the selection.
func (d *versionsDialog) typedKey(key *fyne.KeyEvent) bool {
	all := len(d.entries)
	step, moves := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyHome: -all, fyne.KeyPageUp: -all, fyne.KeyEnd: all, fyne.KeyPageDown: all}[key.Name]
	if moves {
		d.choose(d.list.Selected() + step)
	}
	return moves
}

func (d *versionsDialog) drawEntry(c *paint.Canvas, row int, box paint.Box) {
	e, y := d.entries[row], box.Center().Y
	end := c.Text(fyne.NewPos(8, y), e.Saved.Local().Format("2 Jan 15:04:05"), paint.Body, paint.Left, c.Ink)
	if row == 0 {
		c.Text(fyne.NewPos(end+8, y), "latest", paint.Small, paint.Left, c.Muted)
	}
	if e.added+e.removed > 0 {
		c.Text(fyne.NewPos(box.W-46, y), fmt.Sprintf("+%d", e.added), paint.Small, paint.Right, c.Good)
		c.Text(fyne.NewPos(box.W-40, y), fmt.Sprintf("−%d", e.removed), paint.Small, paint.Left, c.Bad)
	}
}
