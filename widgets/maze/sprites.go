package maze

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
	"botarcade/widgets/paint"
)

var (
	white = paint.RGB(0xffffff)
	night = paint.RGB(0x151a33)
	leaf  = paint.RGB(0x3fae4a)
)

// pen draws a sprite in coordinates that run from -1 to 1 about its middle.
type pen struct {
	*paint.Canvas
	middle fyne.Position
	radius float32
}

func (p pen) at(x, y float32) fyne.Position { return p.middle.AddXY(x*p.radius, y*p.radius) }

func (p pen) disc(x, y, radius float32, ink color.NRGBA) { p.Disc(p.at(x, y), radius*p.radius, ink) }

// stroke and fill take x and y in turn.
func (p pen) stroke(width float32, ink color.NRGBA, xy ...float32) {
	for i := 2; i < len(xy); i += 2 {
		p.Line(p.at(xy[i-2], xy[i-1]), p.at(xy[i], xy[i+1]), width*p.radius, ink)
	}
}

func (p pen) fill(ink color.NRGBA, xy ...float32) {
	points := make([]fyne.Position, len(xy)/2)
	for i := range points {
		points[i] = p.at(xy[2*i], xy[2*i+1])
	}
	p.Polygon(ink, points...)
}

// outlined fills a shape over a slightly larger, darker one.
func (p pen) outlined(ink color.NRGBA, xy ...float32) {
	p.fill(paint.Mix(ink, night, 0.4), xy...)
	p.radius -= max(0.8, p.radius*0.07)
	p.fill(ink, xy...)
}

// arc appends points of the unit circle, by turns clockwise from the right.
func arc(xy []float32, from, to float32) []float32 {
	const segments = 28
	for i := range segments + 1 {
		sin, cos := sincos(from + (to-from)*float32(i)/segments)
		xy = append(xy, cos, sin)
	}
	return xy
}

func sincos(turns float32) (sin, cos float32) {
	s, c := math.Sincos(2 * math.Pi * float64(turns))
	return float32(s), float32(c)
}

func turnsOf(d lambdaman.Direction) float32 { return (float32(d) - 1) / 4 }

// man has his mouth open by a share from 0 to 1, and wears a λ opposite it.
func (p pen) man(facing lambdaman.Direction, open float32) {
	ahead, gape := turnsOf(facing), 0.012+0.115*open
	dy, dx := sincos(ahead)
	p.outlined(Players[0], arc([]float32{0.05 * dx, 0.05 * dy}, ahead+gape, ahead+1-gape)...)
	if p.radius < 6 {
		return
	}
	mark := pen{p.Canvas, p.at(-0.42*dx, -0.44*dy), p.radius * 0.34}
	mark.stroke(0.4, night, -0.6, -1, -0.25, -0.85, 0.45, 0.85, 0.75, 1)
	mark.stroke(0.4, night, 0.02, -0.15, -0.6, 1)
	if dx*dx > 0.5 {
		p.disc(0.1*dx, -0.56, 0.13, night)
	} else {
		p.disc(0.56, 0.08*dy, 0.13, night)
	}
}

// ghostBody is a dome over a hem that ripples with phase.
func ghostBody(phase float32) []float32 {
	const segments = 24
	xy := arc(nil, 0.5, 1)
	for i := range xy {
		xy[i] *= 0.94
	}
	for i := range segments + 1 {
		along := float32(i) / segments
		_, ripple := sincos(3*along + phase)
		xy = append(xy, 0.94*(1-2*along), 0.84+0.13*ripple)
	}
	return xy
}

func (p pen) ghost(seat int, facing lambdaman.Direction, phase float32) {
	p.outlined(Players.Color(seat), ghostBody(phase)...)
	p.eyes(facing)
	if p.radius >= 7 {
		p.Mark(seat, p.at(0, 0.42), p.radius*0.19, paint.Fade(night, 0.75))
	}
}

func (p pen) eyes(facing lambdaman.Direction) {
	dy, dx := sincos(turnsOf(facing))
	for _, side := range []float32{-1, 1} {
		x, y := 0.36*side+0.09*dx, -0.22+0.07*dy
		p.disc(x, y, 0.3, white)
		p.disc(x+0.13*dx, y+0.13*dy, 0.15, night)
	}
}

func (p pen) frightenedGhost(body color.NRGBA, phase float32) {
	face := paint.On(body)
	p.outlined(body, ghostBody(phase)...)
	p.disc(-0.32, -0.25, 0.15, face)
	p.disc(0.32, -0.25, 0.15, face)
	p.stroke(0.11, face, -0.56, 0.38, -0.34, 0.2, -0.11, 0.38, 0.11, 0.2, 0.34, 0.38, 0.56, 0.2)
}

func (p pen) eatenGhost(seat int, facing lambdaman.Direction, phase float32) {
	p.fill(paint.Fade(Players.Color(seat), 0.25), ghostBody(phase)...)
	p.eyes(facing)
}

func (p pen) fruit(flavour lambdaman.Flavour) {
	red, gold, stem, shine := paint.RGB(0xe5323e), paint.RGB(0xf0b822), paint.RGB(0x9a6a34), paint.Fade(white, 0.7)
	switch flavour {
	case lambdaman.Cherry:
		p.stroke(0.13, leaf, -0.45, 0.3, -0.1, -0.45, 0.5, -0.85, 0.35, -0.2, 0.42, 0.4)
		p.disc(-0.48, 0.36, 0.44, red)
		p.disc(0.44, 0.52, 0.44, red)
		p.disc(-0.62, 0.22, 0.1, shine)
		p.disc(0.3, 0.38, 0.1, shine)
	case lambdaman.Strawberry:
		p.fill(red, -0.8, -0.3, -0.55, -0.6, 0.55, -0.6, 0.8, -0.3, 0.68, 0.25, 0.2, 0.9, 0, 0.98, -0.2, 0.9, -0.68, 0.25)
		p.fill(leaf, -0.65, -0.68, -0.12, -0.72, 0, -1, 0.12, -0.72, 0.65, -0.68, 0.25, -0.45, 0, -0.28, -0.25, -0.45)
		for _, seed := range [][2]float32{{-0.45, -0.12}, {0.45, -0.12}, {0, 0.02}, {-0.26, 0.3}, {0.26, 0.3}, {0, 0.6}} {
			p.disc(seed[0], seed[1], 0.07, gold)
		}
	case lambdaman.Peach:
		p.disc(0, 0.15, 0.8, paint.RGB(0xff9d57))
		p.stroke(0.09, paint.RGB(0xdb6234), 0, -0.6, 0.26, -0.2, 0.3, 0.25, 0.14, 0.7)
		p.fill(leaf, 0, -0.6, 0.25, -0.98, 0.8, -0.9, 0.5, -0.58)
	case lambdaman.Apple:
		p.stroke(0.13, stem, 0, -0.4, -0.1, -0.9)
		p.disc(-0.26, 0.1, 0.62, red)
		p.disc(0.26, 0.1, 0.62, red)
		p.disc(0, 0.32, 0.62, red)
		p.fill(leaf, 0, -0.58, 0.22, -0.95, 0.7, -0.92, 0.45, -0.58)
		p.disc(-0.45, -0.1, 0.13, shine)
	case lambdaman.Grapes:
		p.stroke(0.14, leaf, 0, -0.5, 0.05, -0.85, 0.5, -0.92)
		for _, grape := range [][2]float32{{-0.54, -0.3}, {0, -0.34}, {0.54, -0.3}, {-0.28, 0.18}, {0.28, 0.18}, {0, 0.66}} {
			p.disc(grape[0], grape[1], 0.31, paint.RGB(0x9a55d8))
			p.disc(grape[0]-0.1, grape[1]-0.1, 0.07, shine)
		}
	case lambdaman.Galaxian:
		p.fill(paint.RGB(0x3f8df0), 0, -0.2, 0.95, 0.35, 0.95, 0.8, 0, 0.4, -0.95, 0.8, -0.95, 0.35)
		p.fill(red, -0.2, 0.5, 0.2, 0.5, 0, 1)
		p.fill(gold, 0, -1, 0.34, -0.35, 0.3, 0.58, -0.3, 0.58, -0.34, -0.35)
		p.disc(0, -0.2, 0.15, night)
	case lambdaman.Bell:
		p.disc(0, 0.72, 0.22, stem)
		p.disc(0, -0.32, 0.54, gold)
		p.fill(gold, -0.54, -0.32, 0.54, -0.32, 0.62, 0.3, 0.9, 0.66, -0.9, 0.66, -0.62, 0.3)
		p.stroke(0.11, shine, -0.2, -0.55, -0.32, -0.25, -0.38, 0.25)
	case lambdaman.Key:
		steel := paint.RGB(0x49b4d6)
		p.Ring(p.at(0, -0.5), 0.46*p.radius, 0.22*p.radius, steel)
		p.stroke(0.22, steel, 0, -0.1, 0, 0.85, 0.4, 0.85)
		p.stroke(0.2, steel, 0, 0.45, 0.3, 0.45)
	}
}
