package text

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

var lineEndPadder = strings.NewReplacer("\r\r\n", "  \n", "\r\n", " \n", "\r", "\n")

// Overlay is for editing a file in place, keeping its encoding and line ends.
type Overlay struct {
	// ASCII has one byte for each code unit of the file. Spaces and line ends are
	// as Decode has them, padded with spaces, and any other non-ASCII unit is 0x80.
	ASCII string

	data []byte
	// width is the size of a code unit, and low the offset of its low byte.
	width, low int
}

// NewOverlay takes data that Decode accepts.
func NewOverlay(data []byte) Overlay {
	o := Overlay{data: data, width: 1}
	if wide := wideEncoding(data); wide != nil {
		sample, _ := wide.NewEncoder().Bytes([]byte("a")) // every encoding has this letter
		o.width, o.low = len(sample), bytes.IndexByte(sample, 'a')
	}
	ascii := make([]byte, 0, len(data)/o.width)
	for at := 0; at+o.width <= len(data); {
		c, size := o.runeAt(at)
		stand := byte(0x80)
		if c < utf8.RuneSelf {
			stand = byte(c)
		} else if oddSpaces.Replace(string(c)) != string(c) {
			stand = ' '
		}
		for range size / o.width {
			ascii = append(ascii, stand)
		}
		at += size
	}
	o.ASCII = lineEndPadder.Replace(string(ascii))
	return o
}

func (o Overlay) runeAt(at int) (c rune, size int) {
	if o.width == 1 {
		c, size = utf8.DecodeRune(o.data[at:])
		if size == 1 {
			c = rune(o.data[at])
		}
		return c, size
	}
	for i := range o.width {
		c |= rune(o.data[at+(o.low^i)]) << (8 * i)
	}
	return c & 0x1fffff, o.width
}

// Edit replaces ASCII[Start:End] with ASCII text.
type Edit struct {
	Start, End int
	Text       string
}

// Apply returns a copy of the file with edits, which are in order and do not overlap.
func (o Overlay) Apply(edits []Edit) []byte {
	var out []byte
	copied := 0
	for _, edit := range edits {
		out = append(out, o.data[copied:edit.Start*o.width]...)
		for _, c := range []byte(edit.Text) {
			unit := make([]byte, o.width)
			unit[o.low] = c
			out = append(out, unit...)
		}
		copied = edit.End * o.width
	}
	return append(out, o.data[copied:]...)
}
