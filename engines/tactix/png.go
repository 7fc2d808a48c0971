package tactix

import (
	"bytes"
	"image/png"

	"botarcade/vm"
)

const pngSignature = "\x89PNG\r\n\x1a\n"

// maxPNGCells is lower than MaxCells, since a tiny file can unpack to eight bytes a pixel.
const maxPNGCells = 4096 * 4096

// parsePNG reads a picture with a pixel for each cell, as it looks on white paper.
func parsePNG(name string, data []byte) (*Board, error) {
	file := vm.Pos{File: name}
	config, err := png.DecodeConfig(bytes.NewReader(data))
	if err == nil && config.Width > maxPNGCells/max(1, config.Height) {
		return nil, vm.Errorf(file, "a PNG of %d by %d is beyond the limit of %d pixels; a PBM board may be larger", config.Width, config.Height, maxPNGCells)
	}
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, vm.Errorf(file, "this PNG image is damaged or cut short: %v", err)
	}
	b, err := NewBoard(config.Width, config.Height)
	if err != nil {
		return nil, err
	}
	const full, tolerance = 0xffff, 0xffff / 8
	for y := range b.height {
		for x := range b.width {
			red, green, blue, alpha := picture.At(x, y).RGBA()
			switch paper := full - alpha; {
			case max(red, green, blue)+paper <= tolerance:
				b.Set(x, y, true)
			case min(red, green, blue)+paper < full-tolerance:
				return nil, vm.Errorf(file, "this PNG image is not black and white: the pixel at %d,%d is grey or coloured", x, y)
			}
		}
	}
	return b, nil
}
