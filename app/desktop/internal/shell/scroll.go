package shell

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// VScroll scrolls content whose height changes. Fyne's own container keeps its
// offset when the content shrinks, and then shows the blank below it.
func VScroll(content fyne.CanvasObject) *container.Scroll {
	scroll := container.NewVScroll(content)
	scroll.Content = container.New(offsetClamp{scroll}, content)
	return scroll
}

type offsetClamp struct{ scroll *container.Scroll }

func (offsetClamp) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

func (c offsetClamp) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(size)
	c.scroll.Offset.Y = max(0, min(c.scroll.Offset.Y, size.Height-c.scroll.Size().Height))
}
