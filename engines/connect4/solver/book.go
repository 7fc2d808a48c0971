package solver

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
)

// A book file is bookMagic, a version byte and a gzip stream. The stream holds
// the number of positions and the gaps between their sorted keys as uvarints,
// then each position's bounds as two signed bytes.
const (
	bookMagic   = "C4BOOK"
	bookVersion = 1
	// maxBookBytes bounds the unpacked stream, at some ten million positions.
	maxBookBytes = 64 << 20
)

// maxBookStones is the most stones in a position of a book.
const maxBookStones = 16

//go:embed openings.book
var bundledFile []byte

var bundledBook = sync.OnceValue(func() *book {
	b, err := decodeBook(bundledFile)
	if err != nil {
		panic(err) // the file is part of the program, and a test reads it
	}
	return b
})

// book holds bounds of opening positions. It is immutable.
type book struct {
	keys   []uint64 // ascending
	bounds [][2]int8
}

func (b *book) at(i int) Bounds { return Bounds{int(b.bounds[i][0]), int(b.bounds[i][1])} }

// narrow adds what the book has on a position to what is known.
func (b *book) narrow(key uint64, known Bounds) Bounds {
	if i, found := slices.BinarySearch(b.keys, key); found {
		return known.within(b.at(i))
	}
	return known
}

func (b *book) encode() []byte {
	stream := binary.AppendUvarint(nil, uint64(len(b.keys)))
	var previous uint64
	for _, key := range b.keys {
		stream = binary.AppendUvarint(stream, key-previous)
		previous = key
	}
	for _, pair := range b.bounds {
		stream = append(stream, byte(pair[0]), byte(pair[1]))
	}
	file := bytes.NewBuffer(append([]byte(bookMagic), bookVersion))
	packer := gzip.NewWriter(file)
	_, _ = packer.Write(stream) // a bytes.Buffer does not fail
	_ = packer.Close()
	return file.Bytes()
}

func decodeBook(file []byte) (*book, error) {
	rest, ok := bytes.CutPrefix(file, []byte(bookMagic))
	if !ok || len(rest) == 0 {
		return nil, errors.New("this is not a Connect4 book")
	}
	if rest[0] != bookVersion {
		return nil, fmt.Errorf("the book has version %d, and this program reads version %d", rest[0], bookVersion)
	}
	stream, err := unpack(rest[1:])
	if err == nil {
		var b *book
		if b, err = parseBook(stream); err == nil {
			return b, nil
		}
	}
	return nil, fmt.Errorf("the book is damaged: %w", err)
}

func unpack(packed []byte) ([]byte, error) {
	unpacker, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	stream, err := io.ReadAll(io.LimitReader(unpacker, maxBookBytes+1))
	if len(stream) > maxBookBytes {
		return nil, fmt.Errorf("it unpacks to more than %d MiB", maxBookBytes>>20)
	}
	return stream, err
}

func parseBook(stream []byte) (*book, error) {
	size, width := binary.Uvarint(stream)
	if width <= 0 || size > uint64(len(stream)/3) {
		return nil, errors.New("its count of positions is wrong")
	}
	stream = stream[width:]
	b := &book{keys: make([]uint64, size), bounds: make([][2]int8, size)}
	var key uint64
	for i := range b.keys {
		gap, width := binary.Uvarint(stream)
		if width <= 0 || gap == 0 || gap >= 1<<keyBits-key {
			return nil, fmt.Errorf("position %d has a bad key", i+1)
		}
		key += gap
		b.keys[i], stream = key, stream[width:]
	}
	if len(stream) != 2*len(b.bounds) {
		return nil, errors.New("its bounds do not match its positions")
	}
	for i := range b.bounds {
		b.bounds[i] = [2]int8{int8(stream[2*i]), int8(stream[2*i+1])}
		if known := b.at(i); known.Low > known.High || known.within(anyScore) != known {
			return nil, fmt.Errorf("position %d has impossible bounds", i+1)
		}
	}
	return b, nil
}
