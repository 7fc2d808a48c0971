package paint

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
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
	if size := r.widget.Size(); size.Width > 0 && size.Height > 0 {
		// The longer side suffers least from rounding to pixels.
		scale := float32(max(width, height)) / max(size.Width, size.Height)
		if even := float32(round(scale*20)) / 20; abs(even-scale)*max(size.Width, size.Height) <= 1 {
			scale = even
		}
		r.draw(&Canvas{Image: r.image, Scale: max(scale, 0.05), Size: size, Palette: Current(), clip: bounds})
	}
	return r.image
}

func (r *renderer) Layout(size fyne.Size)        { r.raster.Resize(size) }
func (r *renderer) MinSize() fyne.Size           { return r.minSize() }
func (r *renderer) Refresh()                     { r.raster.Refresh() }
func (r *renderer) Objects() []fyne.CanvasObject { return r.objects }
func (r *renderer) Destroy()                     {}
