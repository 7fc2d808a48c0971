package shell

import (
	"image/color"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
)

func TestVScroll_KeepsShrinkingContentInView(t *testing.T) {
	test.NewTempApp(t)
	content := canvas.NewRectangle(color.Black)
	content.SetMinSize(fyne.NewSize(50, 1000))
	scroll := VScroll(content)
	scroll.Resize(fyne.NewSize(50, 100))
	scroll.ScrollToBottom()
	for _, c := range []struct{ height, top float32 }{{1000, -900}, {300, -200}, {40, 0}} {
		content.SetMinSize(fyne.NewSize(50, c.height))
		test.WidgetRenderer(scroll).Layout(scroll.Size()) // all that the driver does when a minimum size changes
		if got := scroll.Content.Position().Y; got != c.top {
			t.Errorf("content of height %v is at %v, want %v", c.height, got, c.top)
		}
	}
}
