package tourney

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/standings"
)

// results is the crosstable over the games of its selected cell.
type results struct {
	tab    *frame.Tab
	shell  *shell.Shell
	object *fyne.Container
	table  *standings.Crosstable
	title  *widgets.Label
	list   *widgets.Rows

	event  *event // nil before the first tournament
	report tournament.Report
	// selected holds names, since places change as bots overtake each other.
	selected selection
	games    []tournament.Outcome
	reader   *shell.Latest
	// reading ends with the app, and opening with the next click on a game.
	reading context.Context
	opening context.CancelFunc
}

// selection is a bot, with an opponent or a map if it is one cell of its row.
type selection struct{ bot, column string }

func newResults(reading context.Context, tab *frame.Tab, sh *shell.Shell) *results {
	r := &results{
		tab: tab, shell: sh, table: standings.NewCrosstable(), title: widgets.NewLabel("", widgets.Plain),
		reader: sh.NewLatest(100 * time.Millisecond), reading: reading, opening: func() {},
	}
	r.table.Empty = "Tick the bots on the left, and press Start."
	r.table.OnSelected = r.choose
	r.table.OnEnter = func() {
		r.list.Select(max(0, r.list.Selected()))
		sh.Window.Canvas().Focus(r.list)
	}
	r.list = widgets.NewRows(r.drawGame)
	r.list.OnTapped = func(row int, _ float32) { r.open(r.games[row]) }
	r.object = container.New(r, r.table, r.title, r.list)
	return r
}

// Layout gives the table the height that it needs, up to two thirds.
func (r *results) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	const titleHeight = 32
	top := max(size.Height/4, min(r.table.FullHeight(), size.Height*2/3))
	if r.event == nil {
		top = size.Height
	}
	shell.SetShown(r.title, r.event != nil)
	shell.SetShown(r.list, r.event != nil)
	r.table.Resize(fyne.NewSize(size.Width, top))
	r.title.Move(fyne.NewPos(0, top+2))
	r.title.Resize(fyne.NewSize(size.Width, titleHeight))
	r.list.Move(fyne.NewPos(0, top+titleHeight))
	r.list.Resize(fyne.NewSize(size.Width, max(0, size.Height-top-titleHeight)))
}

// MinSize implements fyne.Layout.
func (r *results) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSize(500, 260) }

func (r *results) focus() fyne.Focusable {
	if r.list.Selected() >= 0 {
		return r.list
	}
	return r.table
}

func (r *results) show(e *event, report tournament.Report) {
	fresh := r.event == nil || r.event.folder != e.folder
	r.event, r.report = e, report
	if fresh {
		r.selected = selection{}
		r.setGames(nil)
	}
	table, place := tableOf(report), standings.Nowhere
	if r.selected.bot != "" {
		place.Row = slices.IndexFunc(table.Rows, func(row standings.Row) bool { return row.Name == r.selected.bot })
		place.Column = slices.Index(table.Columns, r.selected.column)
	}
	r.table.Set(table, place)
	if fresh {
		r.object.Refresh()
	}
	r.showSelection(place)
}

func (r *results) choose(place standings.Place) {
	table := r.table.Table()
	r.selected = (selection{bot: table.Rows[place.Row].Name})
	if place.Column != standings.WholeRow {
		r.selected.column = table.Columns[place.Column]
	}
	r.setGames(nil)
	r.showSelection(place)
}

func (r *results) setGames(games []tournament.Outcome) {
	r.games = games
	r.list.SetCount(len(games))
}

func (r *results) showSelection(place standings.Place) {
	if place == standings.Nowhere {
		r.title.Set("", widgets.Muted)
		r.list.Empty = "Click a cell or a name to list its games. A click on a game replays it in the main window."
		r.list.Refresh()
		return
	}
	title, tone := r.describe(place)
	r.title.Set(title, tone)
	r.list.Empty = ""
	e, selected, byStage := r.event, r.selected, r.report.Format == tournament.Score
	suits := func(o tournament.Outcome) bool {
		switch {
		case !slices.Contains(o.Bots, selected.bot):
			return false
		case byStage:
			return selected.column == "" || selected.column == o.Stage
		}
		return selected.column == "" || selected.column != selected.bot && slices.Contains(o.Bots, selected.column)
	}
	r.reader.Run(func() func() {
		games, err := e.games(r.reading, suits)
		return func() {
			if r.event != e || r.selected != selected {
				return
			}
			r.list.Empty = "No games."
			if err != nil {
				r.list.Empty = err.Error()
			}
			r.setGames(games)
			if len(games) == maxListed {
				r.title.Set(title+"; the first "+phrase.Count(maxListed)+" are listed", tone)
			}
		}
	})
}

func (r *results) describe(place standings.Place) (string, widgets.Tone) {
	s := r.report.Standings[place.Row]
	who, record := s.Name, s.Record
	switch {
	case s.Error != "":
		return s.Name + " does not build: " + s.Error, widgets.Bad
	case r.report.Format == tournament.Score && place.Column == standings.WholeRow:
		return s.Name + " on all maps" + r.firstFailure(s.Name), widgets.Plain
	case r.report.Format == tournament.Score:
		return s.Name + " on " + r.selected.column, widgets.Plain
	case place.Column == place.Row:
		return s.Name + " does not play itself", widgets.Muted
	case place.Column != standings.WholeRow:
		who, record = s.Name+" against "+r.selected.column, s.Against[place.Column]
	}
	title := fmt.Sprintf("%s: %s won, %s drawn, %s lost", who, phrase.Count(record.Wins), phrase.Count(record.Draws), phrase.Count(record.Losses))
	if place.Column == standings.WholeRow {
		title += r.firstFailure(s.Name)
	}
	return title, widgets.Plain
}

// firstFailure continues a sentence about a bot, or is empty.
func (r *results) firstFailure(bot string) string {
	for _, failure := range r.report.Failures {
		if failure.Bot == bot {
			return fmt.Sprintf(". It first failed in game %s: %s", phrase.Count(failure.Game), failure.Cause)
		}
	}
	return ""
}

// resultFor gives a game's result as the selected bot sees it.
func (r *results) resultFor(o tournament.Outcome) (string, widgets.Tone) {
	switch side := slices.Index(o.Bots, r.selected.bot); {
	case slices.Contains(o.Failed, r.selected.bot) && o.Score == nil:
		return "Failed", widgets.Bad
	case o.Score != nil:
		return phrase.Count(*o.Score), widgets.Plain
	case o.Points[side] == 1:
		return "Won", widgets.Accent
	case o.Points[side] == 0:
		return "Lost", widgets.Warning
	}
	return "Drawn", widgets.Muted
}

func (r *results) players(o tournament.Outcome) string {
	text := strings.Join(o.Bots, " v ")
	if roles := tournament.RolesOf(r.tab.Game); len(o.Bots) > 1 && len(roles.Rivals) > 0 {
		text += "'s " + string(r.tab.Game.Slots[roles.Rivals[0]].Role) + "s"
	}
	if len(r.report.Stages) > 1 {
		text += " on " + o.Stage
	}
	return text
}

func (r *results) drawGame(c *paint.Canvas, row int, box paint.Box) {
	const numberEnd, resultStart, playersStart = 52, 66, 132
	o, y, textStart := r.games[row], box.Center().Y, playersStart+0.34*box.W
	result, tone := r.resultFor(o)
	c.Text(fyne.NewPos(numberEnd, y), phrase.Count(o.Number), paint.Small, paint.Right, c.Muted)
	c.Text(fyne.NewPos(resultStart, y), result, paint.Strong, paint.Left, tone.Color(c.Palette))
	c.Text(fyne.NewPos(playersStart, y), paint.Body.Fit(r.players(o), textStart-playersStart-10), paint.Body, paint.Left, c.Ink)
	c.Text(fyne.NewPos(textStart, y), paint.Body.Fit(o.Text, box.W-textStart-14), paint.Body, paint.Left, c.Muted)
}

func (r *results) open(o tournament.Outcome) {
	e, name, sh := r.event, fmt.Sprintf("game %d, %s", o.Number, r.players(o)), r.shell
	sh.Say("", widgets.Muted)
	r.opening()
	r.opening = sh.Go(func(ctx context.Context) {
		record, err := e.record(ctx, o)
		if ctx.Err() != nil {
			return
		}
		sh.Do(func() {
			if err != nil {
				sh.Say(err.Error(), widgets.Bad)
				return
			}
			r.tab.OpenRecord(name, record, -1)
			r.tab.Shell.Window.RequestFocus()
			sh.Say("The main window shows "+name+".", widgets.Muted)
		})
	})
}
