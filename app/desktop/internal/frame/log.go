package frame

import (
	"strings"

	"fyne.io/fyne/v2"

	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// logView lists a game's events and its bots' output. A click seeks there.
type logView struct {
	tab     *Tab
	rows    *widgets.Rows
	entries []session.Entry
	step    int
}

const logMargin = 76

func newLogView(t *Tab) *logView {
	l := &logView{tab: t}
	l.rows = widgets.NewRows(l.drawEntry)
	l.rows.Empty = "What the bots print, and what happens in the game, shows here."
	l.rows.OnTapped = func(row int, _ float32) {
		entry := l.entries[row]
		t.Seek(entry.Step)
		if entry.Kind == match.Fault && entry.Seat != match.NoSeat && entry.Pos.Line > 0 {
			t.inspector.ShowFault(entry.Seat, entry.Step, entry.Pos)
		}
		t.Shell.Say(logText(entry), eventTone(entry.Event))
		if blamesLine(entry) && entry.Seat != match.NoSeat {
			t.inspector.Reveal(entry.Seat, entry.Pos)
		}
	}
	l.rows.Menu = l.menu
	return l
}

func (l *logView) menu(row int, _ float32) []*fyne.MenuItem {
	entry, entries := l.entries[row], l.entries
	clipboard := fyne.CurrentApp().Clipboard()
	items := []*fyne.MenuItem{
		fyne.NewMenuItem("Copy this line", func() { clipboard.SetContent(logText(entry)) }),
		fyne.NewMenuItem("Copy the log", func() {
			var all strings.Builder
			for _, entry := range entries {
				all.WriteString(phrase.Count(entry.Time) + "\t" + logText(entry) + "\n")
			}
			clipboard.SetContent(all.String())
		}),
	}
	if entry.Seat != match.NoSeat {
		items = append(items, fyne.NewMenuItem("Inspect the bot here", func() {
			l.tab.Seek(entry.Step)
			l.tab.inspector.Reveal(entry.Seat, entry.Pos)
		}))
	}
	return items
}

func blamesLine(entry session.Entry) bool {
	return entry.Pos.Line > 0 && (entry.Kind == match.Fault || entry.Warning)
}

func logText(entry session.Entry) string {
	if blamesLine(entry) {
		return entry.Pos.String() + ": " + entry.Text
	}
	return entry.Text
}

func (l *logView) show() {
	frame := l.tab.frame
	if len(frame.Log) == len(l.entries) && frame.Step == l.step && (len(l.entries) == 0 || &frame.Log[0] == &l.entries[0]) {
		return
	}
	follow := l.rows.AtEnd()
	l.entries, l.step = frame.Log, frame.Step
	longest := 0
	for _, entry := range l.entries {
		longest = max(longest, len(entry.Text)+len(entry.Pos.File)+10)
	}
	l.rows.ContentWidth = logMargin + float32(longest)*paint.Code.Width("0")
	l.rows.SetCount(len(l.entries))
	if follow {
		l.rows.ScrollToRow(len(l.entries))
	}
}

func (l *logView) drawEntry(c *paint.Canvas, row int, box paint.Box) {
	entry, middle := l.entries[row], box.Center().Y
	ink, font := eventTone(entry.Event).Color(c.Palette), paint.Small
	if entry.Kind == match.Print {
		font = paint.Code
	}
	if entry.Step > l.step { // yet to come, from where the timeline stands
		ink = paint.Fade(ink, 0.5)
	}
	c.Text(fyne.NewPos(box.X+logMargin-22, middle), phrase.Count(entry.Time), paint.Small, paint.Right, c.Muted)
	if entry.Seat != match.NoSeat {
		c.Mark(entry.Seat, fyne.NewPos(box.X+logMargin-11, middle), 4, l.tab.Players.Color(entry.Seat))
	}
	c.Text(fyne.NewPos(box.X+logMargin, middle), logText(entry), font, paint.Left, ink)
}
