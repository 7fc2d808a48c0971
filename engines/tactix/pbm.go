package tactix

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
	"unsafe"

	"botarcade/vm"
	"botarcade/vm/text"
)

// MaxPBMBytes bounds a board file. It has room for MaxCells with a space after each.
const MaxPBMBytes = 2*MaxCells + 32<<20

// ParsePBM reads a plain (P1) or raw (P4) portable bitmap, or a black-and-white PNG.
// Black, or 1, is a token. Its errors are a vm.Diagnostic on the file called name.
func ParsePBM(name string, data []byte) (*Board, error) {
	// Nothing keeps the text, so a large file need not be copied.
	r := &pbmReader{name: name, text: unsafe.String(unsafe.SliceData(data), len(data))}
	if strings.HasPrefix(r.text, "P4") {
		return r.raw()
	}
	if strings.HasPrefix(r.text, pngSignature) {
		return parsePNG(name, data)
	}
	if len(data) > 2 && data[0] == 'P' && strings.IndexByte("23567", data[1]) >= 0 && isSpace(data[2]) {
		return nil, r.errorf(0, "this is a grey or colour image (%s); save it as a black-and-white PBM", data[:2])
	}
	// Decoding takes longer than parsing, and changes nothing in a board that reads as it is.
	if b, err := r.plain(); err == nil {
		return b, nil
	}
	if kind := text.BinaryKind(data); kind != "" {
		return nil, vm.Errorf(vm.Pos{File: name}, "this is %s; a board is a PBM file or a black-and-white PNG", kind)
	}
	decoded, err := text.Decode(name, data)
	if err != nil {
		return nil, err
	}
	return (&pbmReader{name: name, text: decoded, decoded: true}).plain()
}

type pbmReader struct {
	name string
	text string
	at   int
	// decoded tells that the text is clean UTF-8.
	decoded bool
}

func (r *pbmReader) errorf(at int, format string, args ...any) error {
	before := r.text[:at]
	line := before[strings.LastIndexByte(before, '\n')+1:]
	pos := vm.Pos{File: r.name, Line: 1 + strings.Count(before, "\n"), Column: 1 + utf8.RuneCountInString(line)}
	return vm.Errorf(pos, format, args...)
}

func isSpace(c byte) bool { return c == ' ' || c >= '\t' && c <= '\r' }

// skipComment stops at the end of the line.
func (r *pbmReader) skipComment() {
	for r.at < len(r.text) && r.text[r.at] != '\n' && r.text[r.at] != '\r' {
		r.at++
	}
}

func (r *pbmReader) skipBlanks() {
	for r.at < len(r.text) {
		switch c := r.text[r.at]; {
		case c == '#':
			r.skipComment()
		case isSpace(c):
			r.at++
		default:
			return
		}
	}
}

// word returns the text up to the next blank or comment.
func (r *pbmReader) word() (word string, start int) {
	r.skipBlanks()
	start = r.at
	for r.at < len(r.text) && !isSpace(r.text[r.at]) && r.text[r.at] != '#' {
		r.at++
	}
	return r.text[start:r.at], start
}

// size reads the width and the height, and refuses an absurd size before anything is allocated for it.
func (r *pbmReader) size() (width, height int, err error) {
	var sides [2]int
	for i, side := range []string{"width", "height"} {
		word, start := r.word()
		if word == "" {
			return 0, 0, r.errorf(start, "the file ends before the %s", side)
		}
		if strings.Trim(word, "0123456789") != "" {
			return 0, 0, r.errorf(start, "the %s must be a whole number, not %.20q", side, word)
		}
		n, err := strconv.Atoi(word)
		if err != nil || n > MaxCells/max(1, sides[0]) {
			return 0, 0, r.errorf(start, "a %s of %.20s is beyond the limit of %d cells on a board", side, word, MaxCells)
		}
		sides[i] = n
	}
	return sides[0], sides[1], nil
}

func (r *pbmReader) plain() (*Board, error) {
	switch magic, start := r.word(); magic {
	case "P1":
	case "":
		return nil, r.errorf(start, "the file is empty; a board starts with P1 or P4")
	default:
		return nil, r.errorf(start, "this is not a PBM board: it starts with %.12q, not P1 or P4", magic)
	}
	width, height, err := r.size()
	if err != nil {
		return nil, err
	}
	// A short file gets only the memory that it can fill.
	cells := width * height
	words, count, err := r.digits(min(cells, len(r.text)-r.at))
	if err != nil {
		return nil, err
	}
	if count < cells {
		end := len(strings.TrimRight(r.text, " \t\n"))
		return nil, r.errorf(end, "the file ends after %d of the %d cells of a board of %d by %d", count, cells, width, height)
	}
	if at, isNote := r.trailer(); !isNote {
		return nil, r.errorf(at, "there is more after the %d cells of a board of %d by %d", cells, width, height)
	}
	b := &Board{width: width, height: height, bits: words}
	b.recount()
	return b, nil
}

// trailer looks at what follows a plain raster. pbm(5) allows any text there after
// a blank, but more cells or a second image mean that the board is not as intended.
func (r *pbmReader) trailer() (at int, isNote bool) {
	end := r.at
	word, start := r.word()
	switch {
	case word == "":
		return start, true
	case !r.decoded && strings.ContainsFunc(word, func(c rune) bool { return c > '~' }):
		return start, false // it may hold a non-breaking space
	}
	return start, start > end && word != "P1" && strings.Trim(word, "01") != ""
}

// digits reads up to so many cells.
func (r *pbmReader) digits(cells int) (words []uint64, count int, err error) {
	words = make([]uint64, (cells+63)/64)
	source, at := r.text, r.at
	for ; at < len(source) && count < cells; at++ {
		// Four cells with a space after each are the usual case, and one word.
		for count%4 == 0 && count+4 <= cells && at+8 < len(source) {
			s := source[at : at+8]
			four := uint64(s[0]) | uint64(s[1])<<8 | uint64(s[2])<<16 | uint64(s[3])<<24 |
				uint64(s[4])<<32 | uint64(s[5])<<40 | uint64(s[6])<<48 | uint64(s[7])<<56
			four ^= 0x2030203020302030
			if four&^0x0001000100010001 != 0 {
				break
			}
			words[count>>6] |= (four * (1<<48 | 1<<33 | 1<<18 | 1<<3) >> 48 & 15) << (count & 63)
			at, count = at+8, count+4
		}
		if count == cells {
			break
		}
		switch c := source[at]; {
		case c|1 == '1':
			words[count>>6] |= uint64(c&1) << (count & 63)
			count++
		case c == '#':
			r.at = at
			r.skipComment()
			at = r.at - 1
		case !isSpace(c):
			found, _ := utf8.DecodeRuneInString(source[at:])
			return nil, 0, r.errorf(at, "a cell must be 0 or 1, not %q", found)
		}
	}
	r.at = at
	return words, count, nil
}

func (r *pbmReader) raw() (*Board, error) {
	if magic, start := r.word(); magic != "P4" {
		return nil, r.errorf(start, "this is not a PBM board: it starts with %.12q, not P1 or P4", magic)
	}
	width, height, err := r.size()
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(r.text[r.at:], "#") {
		r.skipComment()
	}
	// One blank ends the header. A CR LF counts as one only if the length says so.
	stride, headerEnd := (width+7)/8, r.at
	raster := r.text[min(r.at+1, len(r.text)):]
	if strings.HasPrefix(r.text[r.at:], "\r\n") && len(raster) > stride*height {
		raster = raster[1:]
	}
	if len(raster) < stride*height || strings.Trim(raster[stride*height:], " \t\r\n") != "" {
		return nil, r.errorf(headerEnd, "a raw board of %d by %d needs %d bytes after its header, but there are %d", width, height, stride*height, len(raster))
	}
	b, err := NewBoard(width, height)
	if err != nil {
		return nil, err
	}
	for y := range height {
		for x := 0; x < width; x += 8 {
			for eight, i := raster[y*stride+x/8], x; eight != 0; eight, i = eight<<1, i+1 {
				b.Set(i, y, eight&0x80 != 0)
			}
		}
	}
	return b, nil
}

// PBM returns the board as a plain PBM, a row to a line.
func (b *Board) PBM() []byte {
	out := fmt.Appendf(make([]byte, 0, 32+2*b.width*b.height), "P1\n%d %d\n", b.width, b.height)
	if b.width == 0 {
		return out
	}
	for y := range b.height {
		for x := range b.width {
			if b.Has(x, y) {
				out = append(out, '1', ' ')
			} else {
				out = append(out, '0', ' ')
			}
		}
		out[len(out)-1] = '\n'
	}
	return out
}
