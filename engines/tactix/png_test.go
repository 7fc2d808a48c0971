package tactix

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"strings"
	"testing"
)

func encodePNG(t *testing.T, width, height int, pixels ...color.Color) []byte {
	t.Helper()
	picture := image.NewNRGBA(image.Rect(0, 0, width, height))
	for i, pixel := range pixels {
		picture.Set(i%width, i/width, pixel)
	}
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestParsePBM_TakesABlackAndWhitePNG(t *testing.T) {
	data := encodePNG(t, 3, 2, color.Black, color.White, color.Gray{5}, color.Transparent, color.Black, color.Gray{250})
	if got, err := ParsePBM("b.png", data); err != nil || !got.Equal(draw("#.# .#.")) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, pixel := range []color.Color{color.Gray{128}, color.RGBA{255, 0, 0, 255}, color.NRGBA{0, 0, 0, 128}} {
		if _, err := ParsePBM("b.png", encodePNG(t, 2, 1, color.Black, pixel)); err == nil || !strings.Contains(err.Error(), "pixel at 1,0") {
			t.Errorf("%v: got %v", pixel, err)
		}
	}
}

func TestParsePBM_AllowsTextAfterAPlainRaster(t *testing.T) {
	for _, note := range []string{"\n my first board\n", " 2nd try, 1 0 1", "\r\nÉté\r\n"} {
		if got, err := ParsePBM("b.pbm", []byte("P1\n3 1\n1 0 1"+note)); err != nil || !got.Equal(draw("#.#")) {
			t.Errorf("%q: got %v, %v", note, got, err)
		}
	}
}
