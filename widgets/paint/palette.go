package paint

import (
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// Palette is the app's colours in one variant.
type Palette struct {
	Dark bool
	// Window lies behind everything, Sunken behind boards and code, Raised under controls.
	Window, Sunken, Raised color.NRGBA
	Border                 color.NRGBA
	Ink, Muted             color.NRGBA
	Accent                 color.NRGBA
	Good, Warning, Bad     color.NRGBA
}

// The two variants.
var (
	DarkPalette = Palette{
		Dark: true, Window: RGB(0x1b1e26), Sunken: RGB(0x12141a), Raised: RGB(0x2a2f3b), Border: RGB(0x363c4b),
		Ink: RGB(0xe4e7ee), Muted: RGB(0x969eb0), Accent: RGB(0x6c9ff8),
		Good: RGB(0x4cc38a), Warning: RGB(0xe9b949), Bad: RGB(0xf2716f),
	}
	LightPalette = Palette{
		Window: RGB(0xf0f2f6), Sunken: RGB(0xfcfcfe), Raised: RGB(0xe1e5ed), Border: RGB(0xcbd1dd),
		Ink: RGB(0x1d2330), Muted: RGB(0x5f687b), Accent: RGB(0x2563d9),
		Good: RGB(0x17794a), Warning: RGB(0x9a6400), Bad: RGB(0xc62f2d),
	}
)

// Current returns the palette that suits the app's theme.
func Current() Palette {
	if r, _, _, _ := theme.Color(theme.ColorNameBackground).RGBA(); r < 0x8000 {
		return DarkPalette
	}
	return LightPalette
}

// RGB makes an opaque colour from 0xRRGGBB.
func RGB(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 255}
}

// Fade multiplies a colour's opacity.
func Fade(c color.NRGBA, opacity float32) color.NRGBA {
	c.A = uint8(float32(c.A) * min(max(opacity, 0), 1))
	return c
}

// Mix returns the colour that lies a share of the way from a to b.
func Mix(a, b color.NRGBA, share float32) color.NRGBA {
	between := func(x, y uint8) uint8 { return uint8(float32(x) + (float32(y)-float32(x))*share + 0.5) }
	return color.NRGBA{R: between(a.R, b.R), G: between(a.G, b.G), B: between(a.B, b.B), A: between(a.A, b.A)}
}

// On returns a text colour that reads well on a background.
func On(background color.NRGBA) color.NRGBA {
	if 3*int(background.R)+6*int(background.G)+int(background.B) > 1230 {
		return RGB(0x14171f)
	}
	return RGB(0xffffff)
}

// Players gives each seat a colour.
type Players []color.NRGBA

// DefaultPlayers extends the colour-blind-safe palette of Okabe and Ito to nine.
// Nine colours cannot all be told apart by everyone, so each seat also has a Mark.
var DefaultPlayers = Players{
	RGB(0x3d9be9), RGB(0xe69f00), RGB(0x00a67a), RGB(0xcc79a7), RGB(0xd55e00),
	RGB(0x8f7ff0), RGB(0xcfc22a), RGB(0x5fd0dc), RGB(0x9c8572),
}

// Color returns a seat's colour, and a neutral one for no seat.
func (p Players) Color(seat int) color.NRGBA {
	if seat < 0 {
		return RGB(0x8b93a5)
	}
	return p[seat%len(p)]
}

// Mark draws the shape that stands for a seat.
func (c *Canvas) Mark(seat int, at fyne.Position, radius float32, ink color.NRGBA) {
	regular := func(corners int, turn float64, outer, inner float32) {
		points := make([]fyne.Position, corners)
		for i := range points {
			reach := radius * []float32{outer, inner}[i%2]
			sin, cos := math.Sincos(2 * math.Pi * (turn + float64(i)/float64(corners)))
			points[i] = at.AddXY(reach*float32(sin), -reach*float32(cos))
		}
		c.Polygon(ink, points...)
	}
	cross := func(dx, dy float32) {
		c.Line(at.AddXY(-dx*radius, -dy*radius), at.AddXY(dx*radius, dy*radius), radius*0.55, ink)
		c.Line(at.AddXY(dy*radius, -dx*radius), at.AddXY(-dy*radius, dx*radius), radius*0.55, ink)
	}
	switch seat % 9 {
	case 0:
		c.Disc(at, radius*0.9, ink)
	case 1:
		regular(4, 0, 1.15, 1.15)
	case 2:
		regular(3, 0, 1.15, 1.15)
	case 3:
		regular(4, 0.125, 1.1, 1.1)
	case 4:
		cross(0.8, 0)
	case 5:
		regular(3, 0.5, 1.15, 1.15)
	case 6:
		cross(0.6, 0.6)
	case 7:
		c.Ring(at, radius, radius*0.45, ink)
	case 8:
		regular(10, 0, 1.2, 0.55)
	default:
		c.Line(at.AddXY(-radius, 0), at.AddXY(radius, 0), radius*0.5, ink)
	}
}
