package tinyvm

import "slices"

// Image is what data memory holds before a program starts. It never changes,
// and any number of CPUs share it.
type Image struct {
	words [memoryWords]uint16
}

var zeroImage Image

// NewImage returns a memory that is zero but for the given words, by address.
func NewImage(words map[uint16]uint16) *Image {
	image := new(Image)
	for address, word := range words {
		image.words[address] = word
	}
	return image
}

const (
	pageWords = 256
	pageCount = memoryWords / pageWords
)

// memory is data memory. It holds only the pages that were written, so that a
// new machine or a clone costs what the program uses, and not 128 KiB.
type memory struct {
	image *Image
	// written has the pages in the order of their first write.
	written []uint16
	// places counts each page's place in written from 1; 0 means the image has it.
	places [pageCount]uint16
}

// index is where written has a word. For an unwritten page it wraps around, so
// that one comparison both tells that case and checks the bounds.
func (m *memory) index(address uint16) uint {
	return (uint(m.places[address/pageWords])-1)*pageWords + uint(address%pageWords)
}

func (m *memory) load(address uint16) uint16 {
	if i := m.index(address); i < uint(len(m.written)) {
		return m.written[i]
	}
	return m.image.words[address]
}

// writable returns the words from address to the end of its page.
func (m *memory) writable(address uint16) []uint16 {
	page := int(address / pageWords)
	if m.places[page] == 0 {
		m.written = append(m.written, m.image.words[page*pageWords:][:pageWords]...)
		m.places[page] = uint16(len(m.written) / pageWords)
	}
	return m.written[m.index(address) : int(m.places[page])*pageWords]
}

func (m *memory) flatten() []uint16 {
	words := slices.Clone(m.image.words[:])
	for page, place := range m.places {
		if place != 0 {
			copy(words[page*pageWords:], m.written[int(place-1)*pageWords:][:pageWords])
		}
	}
	return words
}
