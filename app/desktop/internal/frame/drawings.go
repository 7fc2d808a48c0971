package frame

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/marks"
	"botarcade/widgets/paint"
)

// drawings puts what bots draw on the board, and what they plot among the charts.
type drawings struct {
	board   marks.Board
	overlay func(*session.Frame) []match.Mark
	// drawers names the bot in each seat that has been seen to draw.
	drawers map[int]string
}

// ShowMarksOn names the board on which the tab shows what bots draw.
func (t *Tab) ShowMarksOn(board marks.Board) { t.drawings.board = board }

// SetOverlay lays a view's own marks over those of the bots. overlay is called for each frame that is shown; nil removes it.
func (t *Tab) SetOverlay(overlay func(*session.Frame) []match.Mark) {
	t.drawings.overlay = overlay
	t.showMarks()
}

func (t *Tab) showMarks() {
	d := &t.drawings
	if d.board == nil || t.frame == nil {
		return
	}
	if d.drawers == nil {
		d.drawers = map[int]string{}
	}
	var layers []marks.Layer
	if state, ok := t.frame.State.(match.Drawings); ok {
		for seat := range t.Game.Seats() {
			drawing := state.Drawing(seat)
			if part := t.frame.Parts[seat]; part != nil && len(drawing.Marks)+len(drawing.Plots) > 0 {
				d.drawers[seat] = part.Source().Name
			}
			if len(drawing.Marks) > 0 && t.showsMarks(seat) {
				layers = append(layers, marks.Layer{Marks: drawing.Marks, Ink: t.Players.Color(seat)})
			}
		}
	}
	if d.overlay != nil {
		layers = append(layers, marks.Layer{Marks: d.overlay(t.frame), Ink: paint.Current().Accent, Captions: true})
	}
	d.board.SetMarks(layers)
}

// draws reports whether the bot in a seat has anything for its switch to show.
func (t *Tab) draws(seat int) bool {
	name, known := t.drawings.drawers[seat]
	return known && t.frame.Parts[seat] != nil && t.frame.Parts[seat].Source().Name == name
}

func (t *Tab) hasPlayingPerson() bool {
	return t.frame != nil && !t.Replaying() && slices.ContainsFunc(t.frame.Parts, match.IsHuman)
}

// marksSetting returns the key of a seat's switch, and its default. A game with a person in it has
// switches of its own, so that one left on while watching does not give a bot's plan away.
func (t *Tab) marksSetting(seat int) (key string, usual bool) {
	if t.hasPlayingPerson() {
		return "marks-against-a-person." + t.Game.Slots[seat].Key, false
	}
	return "marks." + t.Game.Slots[seat].Key, true
}

func (t *Tab) showsMarks(seat int) bool {
	key, usual := t.marksSetting(seat)
	return t.Setting(key) == "on" || usual && t.Setting(key) != "off"
}

func (t *Tab) toggleMarks(seat int) {
	key, _ := t.marksSetting(seat)
	if t.showsMarks(seat) {
		t.SetSetting(key, "off")
	} else {
		t.SetSetting(key, "on")
	}
	t.showMarks()
	t.setup.showSlots()
	t.charts.show()
}

func (t *Tab) newMarksSwitch(slot int) *widgets.Tool {
	return t.Shell.Tips.Tool(theme.VisibilityIcon(), "", func() { t.toggleMarks(slot) })
}

// showMarksSwitch reports whether the switch has appeared or gone.
func (t *Tab) showMarksSwitch(button *widgets.Tool, slot int) (moved bool) {
	icon, tip := theme.VisibilityOffIcon(), "Show drawings"
	if t.showsMarks(slot) {
		icon, tip = theme.VisibilityIcon(), "Hide drawings"
	}
	if button.Tip != tip {
		button.Tip = tip
		button.SetIcon(icon)
	}
	return shell.SetShown(button, t.draws(slot))
}

// marksItems is the switch in a slot's menu.
func (t *Tab) marksItems(slot int) []*fyne.MenuItem {
	if !t.draws(slot) {
		return nil
	}
	return []*fyne.MenuItem{{Label: "Show drawings", Checked: t.showsMarks(slot), Action: func() { t.toggleMarks(slot) }}}
}

// botPlots has a chart for each name that bots have plotted, with a line for each of those bots.
func (t *Tab) botPlots(frame *session.Frame, names []string) []widgets.Plot {
	var series []match.Series
	var secret []int
	for seat := range t.Game.Seats() {
		series = append(series, match.Series{Name: t.Game.Slots[seat].Label, Seat: seat})
		if t.hasPlayingPerson() && !t.showsMarks(seat) {
			secret = append(secret, seat)
		}
	}
	// Two blank samples stretch a plot over the whole game, so that it lines up with the game's own charts.
	first, last := frame.Samples[0], frame.Samples[len(frame.Samples)-1]
	first.Values = slices.Repeat([]float64{math.NaN()}, len(series))
	last.Values = first.Values
	var plots []widgets.Plot
	for _, plotted := range frame.Plots {
		samples := withoutSeats(plotted.Samples, secret)
		if len(samples) == 0 {
			continue
		}
		plots = append(plots, widgets.Plot{
			Chart: match.Chart{Title: plotted.Name, Series: renamed(series, names)}, Sparse: true,
			Samples: slices.Concat([]match.Sample{first}, samples, []match.Sample{last}),
			Unit:    t.Game.Unit, Players: t.Players, Now: frame.State.Time(),
		})
	}
	return plots
}

// withoutSeats blanks some seats' values, and drops the samples that then have none.
func withoutSeats(samples []match.Sample, seats []int) []match.Sample {
	if len(seats) == 0 {
		return samples
	}
	var kept []match.Sample
	for _, sample := range samples {
		sample.Values = slices.Clone(sample.Values)
		for _, seat := range seats {
			sample.Values[seat] = math.NaN()
		}
		if slices.ContainsFunc(sample.Values, func(value float64) bool { return !math.IsNaN(value) }) {
			kept = append(kept, sample)
		}
	}
	return kept
}
