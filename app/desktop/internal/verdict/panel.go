package verdict

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/verdicttext"
	"botarcade/engines/tournament"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/standings"
)

const maxLines = 5

var headlineTones = map[verdicttext.Headline]widgets.Tone{
	verdicttext.Measuring: widgets.Muted, verdicttext.Better: widgets.Good, verdicttext.Worse: widgets.Bad,
	verdicttext.FailsEveryGame: widgets.Bad, verdicttext.NoVerdict: widgets.Warning,
}

type panel struct {
	object *fyne.Container
	toggle *widgets.Check

	// trouble tells that a version could not be kept. In the status bar, news of the same save would replace it.
	trouble *widgets.Label
	// subject names the bot and its baseline, or is a note in place of a verdict.
	subject          *widgets.Label
	figures          *fyne.Container
	headline, margin *widgets.Label
	interval         *standings.Interval
	progress         *standings.Progress
	means, bounds    *widgets.Label
	games            *widgets.Label
	cautions         [3]*widgets.Label
	difference       *difference
	regressions      *regressionList
}

func newPanel(v *view) *panel {
	p := &panel{
		toggle: widgets.NewCheck("After a save", v.isOn(), v.setOn), trouble: smallLabel(), subject: smallLabel(),
		headline: widgets.NewLabel("", widgets.Plain), margin: widgets.NewLabel("", widgets.Plain),
		interval: standings.NewInterval(), progress: standings.NewProgress(),
	}
	p.difference = newDifference(v.tab, func() { p.object.Refresh() })
	p.regressions = newRegressionList(v.tab, p.difference)
	p.headline.Font, p.margin.Font = paint.Font{Size: 14, Bold: true}, paint.Font{Size: 14, Bold: true}
	p.margin.Align, p.margin.MinWidth = paint.Right, 60
	p.means, p.bounds, p.games = smallLabel(), smallLabel(), smallLabel()
	// The lost games and the cautions come early, since the writing layout shows only the first lines.
	lines := paragraph(p.means, p.bounds, p.regressions.link)
	for i := range p.cautions {
		p.cautions[i] = smallLabel()
		lines.Add(p.cautions[i])
	}
	lines.Add(p.games)
	lines.Add(p.difference.object)
	pin, history := smallLink(v.history.pinPresent), smallLink(v.history.showLatest)
	pin.Set("Pin as baseline", widgets.Accent)
	history.Set("Earlier versions…", widgets.Accent)
	history.Align = paint.Right
	p.figures = container.New(layout.NewCustomPaddedVBoxLayout(1),
		container.NewBorder(nil, nil, nil, p.margin, p.headline), p.interval, p.progress, lines,
		container.NewGridWithColumns(2, pin, history))
	p.object = paragraph(container.NewBorder(nil, nil, nil, p.toggle, widgets.NewHeading("VERDICT")), p.trouble, p.subject, p.figures)
	p.trouble.Hide()
	return p
}

// paragraph stacks labels, which bring more room of their own than its lines need between them.
func paragraph(lines ...fyne.CanvasObject) *fyne.Container {
	return container.New(layout.NewCustomPaddedVBoxLayout(-3), lines...)
}

func smallLabel() *widgets.Label {
	label := widgets.NewLabel("", widgets.Muted)
	label.Font = paint.Small
	return label
}

func smallLink(tapped func()) *widgets.Link {
	link := widgets.NewLink(tapped)
	link.Font, link.Active = paint.Small, true
	return link
}

// setText hides a label that has no text, and reports whether its size has changed.
func setText(label *widgets.Label, text string, tone widgets.Tone) (resized bool) {
	lines := label.Lines
	label.MaxLines = maxLines
	label.Set(text, tone)
	return shell.SetShown(label, text != "") || label.Lines != lines
}

func (p *panel) showError(text string) {
	if setText(p.trouble, text, widgets.Bad) {
		p.object.Refresh()
	}
}

// showNote shows a sentence in place of a verdict.
func (p *panel) showNote(text string) {
	p.difference.offer(nil, false)
	p.regressions.set(tournament.Verdict{})
	p.progress.Set(0, false)
	p.figures.Hide()
	setText(p.subject, strings.TrimSpace(text), widgets.Muted)
	p.object.Refresh()
}

func (p *panel) show(name string, f finding) {
	if f.note != "" {
		p.showNote(f.note)
		return
	}
	v, text := f.verdict, verdicttext.Describe(f.verdict)
	if f.baseline.part != nil {
		name += " compared with " + f.baseline.String()
	}
	moved := shell.SetShown(p.figures, true)
	moved = setText(p.subject, name, widgets.Plain) || moved

	tone := headlineTones[text.Headline]
	p.headline.Set(string(text.Headline), tone)
	p.margin.Set(text.Difference, tone)
	p.margin.MinWidth = p.margin.Font.Width(text.Difference) + 8
	if tone == widgets.Plain {
		tone = widgets.Muted
	}
	estimate := standings.Estimate{Value: v.Margin, Low: v.Low, High: v.High}
	if v.Conceded {
		// The gauge runs as the figures do.
		estimate = standings.Estimate{Value: -v.Margin, Low: -v.High, High: -v.Low}
	}
	p.interval.Set(estimate, tone)
	moved = shell.SetShown(p.interval, v.Games == 0 || text.Interval != "") || moved
	p.progress.Set(v.Progress, v.Progress < 1)

	moved = setText(p.means, text.Means, widgets.Muted) || moved
	moved = setText(p.bounds, text.Interval, widgets.Muted) || moved
	moved = setText(p.games, text.Games, widgets.Muted) || moved
	cautions := text.Cautions
	if f.baseline.remark != "" {
		cautions = slices.Insert(cautions, min(1, len(cautions)), f.baseline.remark)
	}
	cautions = append(cautions, make([]string, len(p.cautions))...)
	for i, label := range p.cautions {
		moved = setText(label, cautions[i], widgets.Warning) || moved
	}
	moved = p.difference.offer(v.Parting, v.Games > 0 && !v.Differed) || moved
	worse := verdicttext.Regressions(v)
	if worse != "" {
		worse = "Where it got worse: " + worse + "…"
	}
	moved = setText(&p.regressions.link.Label, worse, widgets.Accent) || moved
	p.regressions.set(v)
	if moved || p.margin.Size().Width < p.margin.MinWidth {
		p.object.Refresh()
	}
}
