package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/widgets/paint"
)

// Link is a label that can be clicked while it is Active.
type Link struct {
	Label
	Active   bool
	OnTapped func()
}

// NewLink returns an empty, inactive link.
func NewLink(tapped func()) *Link {
	l := &Link{OnTapped: tapped}
	l.Font = paint.Body
	l.ExtendBaseWidget(l)
	return l
}

// Tapped implements fyne.Tappable.
func (l *Link) Tapped(*fyne.PointEvent) {
	if l.Active {
		l.OnTapped()
	}
}

// Cursor implements desktop.Cursorable.
func (l *Link) Cursor() desktop.Cursor {
	if l.Active {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
