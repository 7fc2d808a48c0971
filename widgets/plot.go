package widgets

import (
	"image/color"
	"math"
	"sort"
	"strconv"

	"fyne.io/fyne/v2"

	"botarcade/engines/match"
	"botarcade/vm/phrase"
	"botarcade/widgets/paint"
)

// Plot is one chart with its data. It is a value, and can be drawn on any goroutine.
type Plot struct {
	match.Chart
	// First is the index in a sample's values of the chart's first series.
	First   int
	Samples []match.Sample
	Unit    string
	Players paint.Players
	// Now is the time to draw a cursor at, or -1.
	Now int
	// Sparse is for a bot's own numbers: it has a line for just the series that have a value, which may be a fraction.
	Sparse bool
}

const (
	legendHeight = 16
	labelGap     = 6
)

// axes maps data to a box.
type axes struct {
	box              paint.Box
	from, to         float64
	low, high, yTick float64
}

func (a axes) at(time int, value float64) fyne.Position {
	return fyne.NewPos(
		a.box.X+a.box.W*float32((float64(time)-a.from)/(a.to-a.from)),
		a.box.Y+a.box.H*float32((a.high-drawable(value))/(a.high-a.low)))
}

// largestDrawn keeps the arithmetic of an axis finite.
const largestDrawn = 1e300

func drawable(value float64) float64 { return max(-largestDrawn, min(value, largestDrawn)) }

// niceTick returns 1, 2 or 5 times a power of ten, for at most about count ticks.
func niceTick(span, count, least float64) float64 {
	rough := max(span/max(count, 1), least)
	power := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= rough {
			return factor * power
		}
	}
	return 10 * power
}

// drawn lists the series worth a line: among many, those that are ever not 0.
func (p Plot) drawn() []int {
	var series []int
	for i := range p.Series {
		used := len(p.Series) <= 2 && !p.Sparse
		for at := len(p.Samples) - 1; at >= 0 && !used; at-- {
			value := p.Samples[at].Values[p.First+i]
			used = math.Abs(value) > 0 || p.Sparse && value == 0
		}
		if used {
			series = append(series, i)
		}
	}
	return series
}

func (p Plot) axes(size fyne.Size, series []int, top float32) axes {
	a := axes{to: 1, box: paint.Box{X: 46, Y: top, W: size.Width - 60, H: size.Height - top - 22}}
	if n := len(p.Samples); n > 0 {
		a.from = float64(p.Samples[0].Time)
		a.to = max(a.from+1, float64(p.Samples[n-1].Time))
	}
	leastTick := 1.0
	for _, sample := range p.Samples {
		for _, i := range series {
			value := drawable(sample.Values[p.First+i])
			if math.IsNaN(value) {
				continue
			}
			a.low, a.high = min(a.low, value), max(a.high, value)
			if p.Sparse && value != math.Trunc(value) {
				leastTick = 1 / largestDrawn
			}
		}
	}
	if leastTick == 1 {
		a.high = max(a.high, 1)
	}
	a.high = max(a.high, a.low+leastTick)
	// A far limit would flatten the lines; the title still names it.
	if p.Limit <= 20*a.high {
		a.high = max(a.high, p.Limit)
	}
	a.yTick = niceTick(a.high-a.low, float64(a.box.H/30), leastTick)
	a.low, a.high = math.Floor(a.low/a.yTick)*a.yTick, math.Ceil(a.high/a.yTick)*a.yTick
	// Charts line up with each other, unless a bot's numbers need a wider margin.
	for _, value := range a.ticks() {
		wider := max(0, paint.Small.Width(shortLabel(value))+labelGap+2-a.box.X)
		a.box.X, a.box.W = a.box.X+wider, a.box.W-wider
	}
	return a
}

// ticks returns the values that get a line and a label.
func (a axes) ticks() (values []float64) {
	for n := math.Round(a.low / a.yTick); n <= math.Round(a.high/a.yTick); n++ {
		values = append(values, n*a.yTick)
	}
	return values
}

// legend returns where each series' entry goes, and where the plot can begin.
func (p Plot) legend(width float32, series []int) (places []fyne.Position, bottom float32) {
	at := fyne.NewPos(10, 32)
	for _, i := range series {
		room := paint.Small.Width(p.Series[i].Name) + 26
		if at.X+room > width && at.X > 10 {
			at = fyne.NewPos(10, at.Y+legendHeight)
		}
		places = append(places, at)
		at.X += room
	}
	return places, at.Y + legendHeight
}

// colour is a seat's, darkened where a thin line of it would be lost on a light ground.
func (p Plot) colour(series int, on paint.Palette) color.NRGBA {
	ink := p.Players.Color(p.Series[series].Seat)
	if !on.Dark {
		ink = paint.Mix(ink, on.Ink, 0.18)
	}
	return ink
}

// nearest returns the sample closest to x in a plot of some size.
func (p Plot) nearest(size fyne.Size, x float32) (match.Sample, bool) {
	if len(p.Samples) == 0 {
		return match.Sample{}, false
	}
	series := p.drawn()
	_, top := p.legend(size.Width, series)
	a := p.axes(size, series, top)
	time := a.from + float64((x-a.box.X)/a.box.W)*(a.to-a.from)
	i := sort.Search(len(p.Samples)-1, func(i int) bool { return float64(p.Samples[i].Time+p.Samples[i+1].Time)/2 >= time })
	return p.Samples[i], true
}

// Draw paints the plot over the whole canvas.
func (p Plot) Draw(c *paint.Canvas) { p.draw(c, 0) }

// draw leaves a width free at the right of the title.
func (p Plot) draw(c *paint.Canvas, corner float32) axes {
	c.RoundRect(c.Bounds(), 5, c.Sunken)
	end := c.Text(fyne.NewPos(10, 14), p.Title, paint.Strong, paint.Left, c.Ink)
	if p.Limit > 0 {
		end = c.Text(fyne.NewPos(end+10, 14), "limit "+phrase.Count(uint64(p.Limit)), paint.Small, paint.Left, c.Bad)
	}
	if by := "by " + p.Unit; end+paint.Small.Width(by)+24 < c.Size.Width-corner {
		c.Text(fyne.NewPos(c.Size.Width-corner-12, 14), by, paint.Small, paint.Right, c.Muted)
	}
	series := p.drawn()
	places, top := p.legend(c.Size.Width, series)
	for n, i := range series {
		c.Mark(p.Series[i].Seat, places[n].AddXY(4, 0), 4, p.colour(i, c.Palette))
		c.Text(places[n].AddXY(13, 0), p.Series[i].Name, paint.Small, paint.Left, c.Muted)
	}
	a := p.axes(c.Size, series, top)
	if a.box.W < 20 || a.box.H < 10 {
		return a
	}
	p.drawGrid(c, a)
	for _, i := range series {
		p.drawSeries(c, a, i)
	}
	if p.Now >= 0 && float64(p.Now) < a.to {
		c.Rect(paint.Box{X: a.at(p.Now, 0).X, Y: a.box.Y, W: 1, H: a.box.H}, c.Accent)
	}
	return a
}

func (p Plot) drawGrid(c *paint.Canvas, a axes) {
	for _, value := range a.ticks() {
		y := a.at(0, value).Y
		c.Rect(paint.Box{X: a.box.X, Y: y, W: a.box.W, H: 1}, paint.Fade(c.Border, 0.6))
		c.Text(fyne.NewPos(a.box.X-labelGap, y), shortLabel(value), paint.Small, paint.Right, c.Muted)
	}
	tick := niceTick(a.to-a.from, float64(a.box.W/64), 1)
	for time := math.Ceil(a.from/tick) * tick; time <= a.to; time += tick {
		at := a.at(int(time), a.low)
		c.Rect(paint.Box{X: at.X, Y: at.Y, W: 1, H: 4}, c.Border)
		c.Text(at.AddXY(0, 12), shortLabel(time), paint.Small, paint.Center, c.Muted)
	}
	if p.Limit > 0 && p.Limit <= a.high {
		for x := a.box.X; x < a.box.X+a.box.W-4; x += 8 {
			c.Rect(paint.Box{X: x, Y: a.at(0, p.Limit).Y, W: 4, H: 1}, c.Bad)
		}
	}
}

// drawSeries joins samples, but where many share a column it draws only their
// range. A NaN is no value, and is passed over.
func (p Plot) drawSeries(c *paint.Canvas, a axes, series int) {
	const width = 1.6
	ink, begun := p.colour(series, c.Palette), false
	var last fyne.Position
	var top, bottom float32
	flush := func() {
		if bottom > top {
			c.Line(fyne.NewPos(last.X, top), fyne.NewPos(last.X, bottom), width, ink)
		}
	}
	for _, sample := range p.Samples {
		value := sample.Values[p.First+series]
		next := a.at(sample.Time, value)
		switch {
		case math.IsNaN(value):
			continue
		case begun && next.X-last.X < 1:
			top, bottom, last.Y = min(top, next.Y), max(bottom, next.Y), next.Y
			continue
		case begun:
			flush()
			c.Line(last, next, width, ink)
		}
		last, top, bottom, begun = next, next.Y, next.Y, true
	}
	flush()
	if begun {
		c.Mark(p.Series[series].Seat, last, 3, ink)
	}
}

// describe lists a sample's values for a callout.
func (p Plot) describe(sample match.Sample) []string {
	lines := []string{p.Unit + " " + phrase.Count(sample.Time)}
	for _, i := range p.drawn() {
		value := sample.Values[p.First+i]
		text := strconv.FormatFloat(value, 'f', 2, 64)
		switch size := math.Abs(value); {
		case math.IsNaN(value):
			continue
		case size >= 1e15 || p.Sparse && size < 1 && size > 0:
			text = strconv.FormatFloat(value, 'g', 4, 64)
		case value == math.Trunc(value):
			text = phrase.Count(int64(value))
		}
		lines = append(lines, p.Series[i].Name+": "+text)
	}
	return lines
}
