package paint

import (
	"image"
	"image/color"
	"image/draw"
	"strings"
	"sync"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

// The sizes of ordinary and of secondary text.
const (
	TextSize  = 13
	SmallSize = 11.5
)

// Font is a typeface at a size in Fyne's units.
type Font struct {
	Size       float32
	Bold, Mono bool
}

// The usual fonts.
var (
	Body   = Font{Size: TextSize}
	Strong = Font{Size: TextSize, Bold: true}
	Small  = Font{Size: SmallSize}
	Code   = Font{Size: 12, Mono: true}
)

// Align places text beside the point that it is drawn at.
type Align float32

// The alignments.
const (
	Left   Align = 0
	Center Align = 0.5
	Right  Align = 1
)

const (
	// phases is how many positions within a pixel a glyph is kept for.
	phases = 4
	// maxFaces bounds the cache while a zoom runs through sizes.
	maxFaces = 96
	// measureScale makes widths independent of the screen.
	measureScale = 4
)

type glyph struct {
	mask    *image.Alpha
	advance float32
}

type glyphKey struct {
	char  rune
	phase int
}

type face struct {
	sources []font.Face // the first that has a character draws it
	glyphs  map[glyphKey]glyph
}

var (
	fontMutex sync.Mutex
	faces     = map[Font]*face{}
	regular   = typeface(theme.DefaultTextFont())
	bold      = typeface(theme.DefaultTextBoldFont())
	mono      = typeface(theme.DefaultTextMonospaceFont())
)

func typeface(resource fyne.Resource) func() *opentype.Font {
	return sync.OnceValue(func() *opentype.Font {
		parsed, err := opentype.Parse(resource.Content())
		if err != nil {
			panic(err) // the font is compiled in
		}
		return parsed
	})
}

// at returns the font in device pixels. The caller holds fontMutex.
func (f Font) at(scale float32) *face {
	f.Size = max(1, float32(round(f.Size*scale*4))/4)
	if cached := faces[f]; cached != nil {
		return cached
	}
	if len(faces) == maxFaces {
		clear(faces)
	}
	order := []*opentype.Font{regular(), mono()}
	if f.Mono {
		order = []*opentype.Font{mono(), regular()}
	} else if f.Bold {
		order[0] = bold()
	}
	made := &face{glyphs: map[glyphKey]glyph{}}
	for _, each := range order {
		source, _ := opentype.NewFace(each, &opentype.FaceOptions{Size: float64(f.Size), DPI: 72}) // never fails
		made.sources = append(made.sources, source)
	}
	faces[f] = made
	return made
}

func (f *face) glyph(char rune, phase int) glyph {
	if char < ' ' {
		char = ' '
	}
	key := glyphKey{char, phase}
	if cached, ok := f.glyphs[key]; ok {
		return cached
	}
	source := f.sources[0]
	if _, has := source.GlyphAdvance(char); !has {
		source = f.sources[1]
	}
	// The monospaced font gives a combining accent a cell of its own, so it is moved back onto its letter.
	var back fixed.Int26_6
	if unicode.In(char, unicode.Mn, unicode.Me) {
		back, _ = source.GlyphAdvance(char)
	}
	bounds, mask, origin, advance, _ := source.Glyph(fixed.Point26_6{X: fixed.Int26_6(phase*64/phases) - back}, char)
	made := glyph{mask: image.NewAlpha(bounds), advance: float32(advance-back) / 64}
	if mask != nil {
		draw.Draw(made.mask, bounds, mask, origin, draw.Src)
	}
	f.glyphs[key] = made
	return made
}

// Width measures text.
func (f Font) Width(text string) float32 {
	_, width := f.prefix(text, 1e9)
	return width
}

// prefix returns how many bytes of text fit in room, and their width.
func (f Font) prefix(text string, room float32) (bytes int, width float32) {
	fontMutex.Lock()
	defer fontMutex.Unlock()
	face := f.at(measureScale)
	for i, char := range text {
		advance := face.glyph(char, 0).advance / measureScale
		if width+advance > room {
			return i, width
		}
		width += advance
	}
	return len(text), width
}

// Fit shortens text with an ellipsis until it fits in room.
func (f Font) Fit(text string, room float32) string {
	if n, _ := f.prefix(text, room+0.5); n == len(text) {
		return text
	}
	n, _ := f.prefix(text, room-f.Width("…"))
	return text[:n] + "…"
}

// Wrap breaks text into lines that fit in room.
func (f Font) Wrap(text string, room float32) []string {
	var lines []string
	for rest := range strings.SplitSeq(text, "\n") {
		for {
			n, _ := f.prefix(rest, max(room, 4*f.Size))
			if n == len(rest) {
				break
			}
			if space := strings.LastIndexByte(rest[:n+1], ' '); space > 0 {
				n = space
			}
			lines, rest = append(lines, rest[:n]), strings.TrimLeft(rest[n:], " ")
		}
		lines = append(lines, rest)
	}
	return lines
}

// Text draws one line whose middle is at the height of at, and returns where it ends.
func (c *Canvas) Text(at fyne.Position, text string, f Font, align Align, ink color.NRGBA) float32 {
	if align != Left {
		at.X -= float32(align) * f.Width(text)
	}
	fontMutex.Lock()
	defer fontMutex.Unlock()
	face := f.at(c.Scale)
	const capitalMiddle = 0.36
	x, baseline := at.X*c.Scale, round((at.Y+capitalMiddle*f.Size)*c.Scale)
	for _, char := range text {
		if x > float32(c.clip.Max.X) {
			break
		}
		fine := round(x * phases)
		g := face.glyph(char, fine&(phases-1))
		c.stamp(g.mask, image.Pt((fine-fine&(phases-1))/phases, baseline), ink)
		x += g.advance
	}
	return x / c.Scale
}

// Callout draws lines of text in a small panel near a point, kept inside the canvas.
func (c *Canvas) Callout(near fyne.Position, border color.NRGBA, lines ...string) {
	const lineHeight, padding, offset = 17, 7, 14
	box := Box{X: near.X + offset, Y: near.Y + offset, H: float32(len(lines))*lineHeight + padding}
	for _, line := range lines {
		box.W = max(box.W, Small.Width(line)+2*padding)
	}
	if box.X+box.W > c.Size.Width {
		box.X = max(0, near.X-offset-box.W)
	}
	if box.Y+box.H > c.Size.Height {
		box.Y = max(0, near.Y-offset-box.H)
	}
	c.RoundRect(box, 5, c.Raised)
	c.Outline(box, 5, 1, border)
	for i, line := range lines {
		c.Text(fyne.NewPos(box.X+padding, box.Y+padding/2+(float32(i)+0.5)*lineHeight), line, Small, Left, c.Ink)
	}
}
