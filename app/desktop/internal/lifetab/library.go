package lifetab

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/frame"
	"botarcade/engines/life/pattern"
	"botarcade/widgets/lifeboard"
)

// library is the shelves of patterns to stamp.
type library struct {
	scroll     *container.Scroll
	take       func(*pattern.Pattern)
	thumbnails []*lifeboard.Thumbnail
	// own is the shelf of opened and pasted patterns.
	own, ownGrid *fyne.Container
}

const maxOwnPatterns = 8

func newLibrary(take func(*pattern.Pattern)) *library {
	l := &library{take: take, ownGrid: container.NewGridWrap(lifeboard.ThumbnailSize)}
	l.own = frame.Section("Opened and pasted", l.ownGrid)
	l.own.Hide()
	shelves := container.NewVBox(l.own)
	for _, group := range pattern.Library() {
		grid := container.NewGridWrap(lifeboard.ThumbnailSize)
		for _, entry := range group.Entries {
			grid.Add(l.thumbnail(entry.Pattern))
		}
		shelves.Add(frame.Section(group.Title, grid))
	}
	l.scroll = container.NewVScroll(shelves)
	return l
}

func (l *library) thumbnail(p *pattern.Pattern) *lifeboard.Thumbnail {
	thumbnail := lifeboard.NewThumbnail(p, func() { l.take(p) })
	thumbnail.OnFocused = func() { l.reveal(thumbnail) }
	l.thumbnails = append(l.thumbnails, thumbnail)
	return thumbnail
}

func (l *library) reveal(object fyne.CanvasObject) {
	driver := fyne.CurrentApp().Driver()
	top := driver.AbsolutePositionForObject(object).Y - driver.AbsolutePositionForObject(l.scroll).Y
	below := top + object.Size().Height - l.scroll.Size().Height
	l.scroll.ScrollToOffset(l.scroll.Offset.AddXY(0, min(top, 0)+max(below, 0)))
}

// add shelves a pattern of the person's, in place of the oldest if there are many.
func (l *library) add(p *pattern.Pattern) {
	if own := l.ownGrid.Objects; len(own) == maxOwnPatterns {
		l.thumbnails = slices.DeleteFunc(l.thumbnails, func(t *lifeboard.Thumbnail) bool { return t == own[0] })
		l.ownGrid.Remove(own[0])
	}
	l.ownGrid.Add(l.thumbnail(p))
	l.own.Show()
	l.scroll.Refresh()
	l.scroll.ScrollToTop()
}

func (l *library) highlight(p *pattern.Pattern) {
	for _, thumbnail := range l.thumbnails {
		thumbnail.SetChosen(thumbnail.Pattern() == p)
	}
}
