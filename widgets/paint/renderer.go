package paint

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"botarcade/vm/crash"
)

// Renderer returns a renderer that calls draw whenever the widget has been
// refreshed or resized and is about to be shown. The canvas starts transparent.
func Renderer(widget fyne.Widget, minSize func() fyne.Size, draw func(*Canvas)) fyne.WidgetRenderer {
	r := &renderer{widget: widget, minSize: minSize, draw: draw}
	r.raster = canvas.NewRaster(r.generate)
	r.raster.ScaleMode = canvas.ImageScalePixels
	r.objects = []fyne.CanvasObject{r.raster}
	return r
}

// Fixed is a minimum size that never changes.
func Fixed(width, height float32) func() fyne.Size {
	return func() fyne.Size { return fyne.NewSize(width, height) }
}

type renderer struct {
	widget  fyne.Widget
	minSize func() fyne.Size
	draw    func(*Canvas)
	raster  *canvas.Raster
	objects []fyne.CanvasObject
	image   *image.RGBA
}

func (r *renderer) generate(width, height int) image.Image {
	bounds := image.Rect(0, 0, max(width, 1), max(height, 1))
	if r.image == nil || r.image.Rect != bounds {
		r.image = image.NewRGBA(bounds)
	} else {
		clear(r.image.Pix)
	}
	if size := r.raster.Size(); size.Width > 0 && size.Height > 0 {
		scale := float32(max(width, height)) / max(size.Width, size.Height)
		c := &Canvas{Image: r.image, Scale: float32(round(scale*1000)) / 1000, Size: r.widget.Size(), Palette: Current(), clip: bounds}
		if err := crash.Guard("drawing", func() { r.draw(c) }); err != nil {
			c.drawFailure(err)
		}
	}
	return r.image
}

func (c *Canvas) drawFailure(err error) {
	c.clip = c.Image.Rect
	clear(c.Image.Pix)
	for i, line := range Small.Wrap(err.Error(), c.Size.Width-8) {
		c.Text(fyne.NewPos(4, float32(i+1)*(SmallSize+4)), line, Small, Left, c.Bad)
	}
}

// Refresh also reaches a widget whose link to its window Fyne has dropped, as it
// does after a minute out of sight. Its old picture would otherwise be shown again.
func (r *renderer) Refresh() {
	driver := fyne.CurrentApp().Driver()
	if r.image == nil || driver.CanvasForObject(r.raster) != nil {
		r.raster.Refresh()
		return
	}
	r.image = nil
	for _, window := range driver.AllWindows() {
		window.Canvas().Refresh(r.raster)
	}
}

// Layout gives the raster a whole number of pixels. Otherwise Fyne would squeeze
// it by a fraction, and a row of it would be lost.
func (r *renderer) Layout(size fyne.Size) {
	scale := float32(1)
	if windows := fyne.CurrentApp().Driver().AllWindows(); len(windows) > 0 {
		scale = windows[0].Canvas().Scale()
	}
	whole := func(length float32) float32 {
		pixels := float32(math.Floor(float64(length*scale) + 0.01))
		for length = pixels / scale; length*scale > pixels; {
			length = math.Nextafter32(length, 0)
		}
		return length
	}
	r.raster.Resize(fyne.NewSize(whole(max(size.Width, 0)), whole(max(size.Height, 0))))
}

func (r *renderer) MinSize() fyne.Size           { return r.minSize() }
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *renderer) Destroy()                     {}
