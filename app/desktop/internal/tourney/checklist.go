package tourney

import (
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// item is a line of a checklist.
type item struct {
	ref, name string
	// kind is shown beside the name: "bundled", "folder".
	kind    string
	checked bool
	// rivals are the bot's own, for the formats in which teams meet.
	rivals string
}

// checklist is a list of bots or maps, some of which take part.
type checklist struct {
	rows    *widgets.Rows
	items   []item
	changed func()
}

func newChecklist(changed func()) *checklist {
	l := &checklist{changed: changed}
	l.rows = widgets.NewRows(l.draw)
	l.rows.OnTapped = func(row int, _ float32) { l.toggle(row) }
	l.rows.OnKey = func(key *fyne.KeyEvent) bool {
		if key.Name == fyne.KeySpace && l.rows.Selected() >= 0 {
			l.toggle(l.rows.Selected())
		}
		return key.Name == fyne.KeySpace
	}
	return l
}

func (l *checklist) index(ref string) int {
	return slices.IndexFunc(l.items, func(it item) bool { return it.ref == ref })
}

// add puts an item at the top, or in its old place if it is listed already.
func (l *checklist) add(it item) {
	if at := l.index(it.ref); at >= 0 {
		l.items[at] = it
	} else {
		l.items = slices.Insert(l.items, 0, it)
	}
	l.rows.SetCount(len(l.items))
	l.changed()
}

func (l *checklist) toggle(row int) {
	l.items[row].checked = !l.items[row].checked
	l.rows.Refresh()
	l.changed()
}

func (l *checklist) checked() []item {
	return slices.DeleteFunc(slices.Clone(l.items), func(it item) bool { return !it.checked })
}

func (l *checklist) draw(c *paint.Canvas, row int, box paint.Box) {
	it, y, ink := l.items[row], box.Center().Y, c.Muted
	square := paint.Box{X: 8, Y: y - 6, W: 12, H: 12}
	if it.checked {
		ink = c.Ink
		c.RoundRect(square, 3, c.Accent)
		c.Line(fyne.NewPos(11, y), fyne.NewPos(13.2, y+2.5), 1.6, c.Sunken)
		c.Line(fyne.NewPos(13.2, y+2.5), fyne.NewPos(17.2, y-2.5), 1.6, c.Sunken)
	} else {
		c.Outline(square, 3, 1.2, c.Muted)
	}
	c.Text(fyne.NewPos(box.W-12, y), it.kind, paint.Small, paint.Right, c.Muted)
	c.Text(fyne.NewPos(27, y), paint.Body.Fit(it.name, box.W-45-paint.Small.Width(it.kind)), paint.Body, paint.Left, ink)
}
