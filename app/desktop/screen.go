package desktop

import "fyne.io/fyne/v2"

// screenMeasurer is an app that can tell what Fyne cannot: the usable part of the screen, in pixels.
type screenMeasurer interface {
	WorkArea() (width, height int)
}

// titleBarHeight is room for the window manager's decorations, in pixels.
const titleBarHeight = 40

// fitToScreen shrinks a window that opens larger than the screen, as it does at a
// large scale, or when its size was remembered from a larger screen.
func fitToScreen(app fyne.App, window fyne.Window) {
	screen, canMeasure := app.(screenMeasurer)
	if !canMeasure {
		return
	}
	app.Lifecycle().SetOnStarted(func() {
		width, height := screen.WorkArea()
		size, scale := window.Canvas().Size(), window.Canvas().Scale()
		room := fyne.NewSize(float32(width)/scale, float32(height)/scale)
		if width > 0 && (size.Width > room.Width || size.Height > room.Height) {
			window.Resize(size.Min(room.SubtractWidthHeight(0, titleBarHeight/scale)))
			window.CenterOnScreen()
		}
	})
}
