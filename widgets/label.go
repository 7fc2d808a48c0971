package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"botarcade/widgets/paint"
)

// Tone is the meaning of a text's colour.
type Tone uint8

// The tones.
const (
	Plain Tone = iota
	Muted
	Accent
	Good
	Warning
	Bad
)

// Color returns the tone's colour in a palette.
func (t Tone) Color(p paint.Palette) color.NRGBA {
	return [...]color.NRGBA{p.Ink, p.Muted, p.Accent, p.Good, p.Warning, p.Bad}[t]
}

// Label is text that may change many times a second, and never widens the window.
// What does not fit ends in an ellipsis.
type Label struct {
	widget.BaseWidget
	Font  paint.Font
	Align paint.Align
	// MinWidth reserves room.
	MinWidth float32
	// Lines is how many lines are reserved for wrapped text. 0 means one.
	Lines int
	// MaxLines, if not 0, makes Lines follow what the text needs at the label's width, up to that many.
	MaxLines int

	text string
	tone Tone
}

// NewLabel returns a label in the body font.
func NewLabel(text string, tone Tone) *Label {
	l := &Label{Font: paint.Body, text: text, tone: tone}
	l.ExtendBaseWidget(l)
	return l
}

// NewHeading returns the title of a section of a panel.
func NewHeading(text string) *Label {
	l := NewLabel(text, Muted)
	l.Font = paint.Font{Size: paint.SmallSize, Bold: true}
	return l
}

// Set changes the text and its tone.
func (l *Label) Set(text string, tone Tone) {
	if text != l.text || tone != l.tone {
		l.text, l.tone = text, tone
		l.fitLines(l.Size().Width)
		l.Refresh()
	}
}

// Resize implements fyne.CanvasObject. If the lines change, the canvas sees the new height and lays the parent out again.
func (l *Label) Resize(size fyne.Size) {
	if size.Width != l.Size().Width {
		l.fitLines(size.Width)
	}
	l.BaseWidget.Resize(size)
}

func (l *Label) fitLines(width float32) {
	if l.MaxLines == 0 {
		return
	}
	if width <= 0 {
		width = widthBeforeLayout
	}
	l.Lines = min(len(l.Font.Wrap(l.text, width-2*labelMargin)), l.MaxLines)
}

// Text returns the whole text.
func (l *Label) Text() string { return l.text }

const (
	labelMargin = 3
	// widthBeforeLayout is a guess, for a label that has not been placed yet.
	widthBeforeLayout = 200
)

func (l *Label) lineHeight() float32 { return l.Font.Size + 4 }

// CreateRenderer implements fyne.Widget.
func (l *Label) CreateRenderer() fyne.WidgetRenderer {
	return paint.Renderer(l, func() fyne.Size {
		return fyne.NewSize(l.MinWidth, float32(max(l.Lines, 1))*l.lineHeight()+4)
	}, l.draw)
}

func (l *Label) draw(c *paint.Canvas) {
	room := c.Size.Width - 2*labelMargin
	lines := []string{l.text}
	if l.Lines > 1 {
		lines = l.Font.Wrap(l.text, room)
		if len(lines) > l.Lines {
			lines[l.Lines-1] += " " + lines[l.Lines] + "…"
			lines = lines[:l.Lines]
		}
	}
	at := fyne.NewPos(labelMargin+room*float32(l.Align), (c.Size.Height-float32(len(lines)-1)*l.lineHeight())/2)
	for _, line := range lines {
		c.Text(at, l.Font.Fit(line, room), l.Font, l.Align, l.tone.Color(c.Palette))
		at.Y += l.lineHeight()
	}
}
