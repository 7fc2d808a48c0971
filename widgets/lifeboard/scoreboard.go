package lifeboard

import (
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"botarcade/engines/life"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

var _ fyne.Tappable = (*Scoreboard)(nil)

const (
	rowHeight = 22
	barHeight = 8
	columns   = 4
)

// Scoreboard lists the players, under a bar that shows how the world is shared.
type Scoreboard struct {
	widget.BaseWidget
	// OnChosen reports a click on a player.
	OnChosen func(player int)

	players []life.Player
	burned  int
	current int
}

// NewScoreboard returns a scoreboard with no players.
func NewScoreboard() *Scoreboard {
	s := &Scoreboard{}
	s.ExtendBaseWidget(s)
	return s
}

// Set shows a world's players, and highlights the current one, if not 0.
func (s *Scoreboard) Set(world *life.World, current int) {
	players := world.Players()
	if current != s.current || world.Burned() != s.burned || !slices.Equal(players, s.players) {
		s.players, s.burned, s.current = players, world.Burned(), current
		s.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (s *Scoreboard) Tapped(event *fyne.PointEvent) {
	for i, player := range s.players {
		if s.row(i+1).Has(event.Position) && s.OnChosen != nil {
			s.OnChosen(player.Number)
		}
	}
}

// row returns a line's place. Line 0 has the headings.
func (s *Scoreboard) row(line int) paint.Box {
	return paint.Box{Y: barHeight + 4 + float32(line)*rowHeight, W: s.Size().Width, H: rowHeight}
}

// CreateRenderer implements fyne.Widget.
func (s *Scoreboard) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(s, func() fyne.Size { return fyne.NewSize(320, s.row(len(s.players)+2).Y) }, s.draw)
}

func (s *Scoreboard) draw(c *paint.Canvas) {
	s.drawShares(c)
	drawLine(c, s.row(0), paint.Small, widgets.Muted, "Player", [...]string{"Cells", "Territory", "Owned", "Balance"})
	var total life.Player
	for i, p := range s.players {
		row, font := s.row(i+1), paint.Body
		if p.Number == s.current {
			c.RoundRect(row, 4, paint.Fade(c.Accent, 0.22))
			font = paint.Strong
		}
		c.Text(fyne.NewPos(9, row.Center().Y), strconv.Itoa(p.Number), paint.Small, paint.Center, c.Muted)
		c.Mark(p.Number-1, fyne.NewPos(24, row.Center().Y), 5, playerColor(p.Number))
		drawLine(c, row, font, widgets.Plain, p.Name, figures(p))
		total.Alive, total.Territory, total.Balance = total.Alive+p.Alive, total.Territory+p.Territory, total.Balance+p.Balance
	}
	last := s.row(len(s.players) + 1)
	c.Rect(paint.Box{Y: last.Y + 1, W: last.W, H: 1}, c.Border)
	drawLine(c, last, paint.Small, widgets.Muted, phrase.Count(s.burned)+" coins burned", figures(total))
}

func (s *Scoreboard) drawShares(c *paint.Canvas) {
	bar := paint.Box{Y: 2, W: c.Size.Width, H: barHeight}
	c.Rect(bar, c.Raised)
	for _, p := range s.players {
		bar.W = c.Size.Width * float32(p.Owned()) / (life.Size * life.Size)
		c.Rect(bar, playerColor(p.Number))
		bar.X += bar.W
	}
}

func figures(p life.Player) [columns]string {
	return [...]string{phrase.Count(p.Alive), phrase.Count(p.Territory), phrase.Count(p.Owned()), phrase.Count(p.Balance)}
}

func drawLine(c *paint.Canvas, row paint.Box, font paint.Font, tone widgets.Tone, name string, texts [columns]string) {
	const nameLeft, columnWidth = 35, 57
	at, ink := fyne.NewPos(row.W-4, row.Center().Y), tone.Color(c.Palette)
	for _, text := range slices.Backward(texts[:]) {
		c.Text(at, text, font, paint.Right, ink)
		at.X -= columnWidth
	}
	c.Text(fyne.NewPos(nameLeft, at.Y), font.Fit(name, at.X-nameLeft+columnWidth-font.Width(texts[0])-6), font, paint.Left, ink)
}
