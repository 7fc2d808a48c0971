package tinyvm

import (
	"sync/atomic"
)

const (
	pageBits  = 10
	pageWords = 1 << pageBits
	pageCount = memoryWords / pageWords
)

type page [pageWords]uint16

var zeroPage page

// memory is data memory in pages that are copied when first written, so that a
// new machine or a clone costs a page table and not 128 KiB.
type memory struct {
	pages [pageCount]*page
	// owned has a bit for each page that no other memory refers to.
	owned uint64
	// lent is set by a copy, which may not touch owned: copies are made
	// concurrently. Writers call reclaim first.
	lent atomic.Bool
}

func (m *memory) clear() {
	for i := range m.pages {
		m.pages[i] = &zeroPage
	}
}

// lendTo makes a fresh memory equal to m.
func (m *memory) lendTo(fresh *memory) {
	if m.owned != 0 {
		m.lent.Store(true)
	}
	fresh.pages = m.pages
}

// reclaim gives up the pages that a copy has come to share.
func (m *memory) reclaim() {
	if m.lent.Load() {
		m.owned = 0
		m.lent.Store(false)
	}
}

func (m *memory) load(address uint16) uint16 {
	return m.pages[address>>pageBits][address%pageWords]
}

func (m *memory) owns(address uint16) bool {
	return m.owned&(1<<(address>>pageBits)) != 0
}

// writable returns the words from address to the end of its page.
func (m *memory) writable(address uint16) []uint16 {
	m.reclaim()
	index := address >> pageBits
	if !m.owns(address) {
		private := new(page)
		if shared := m.pages[index]; shared != &zeroPage {
			*private = *shared
		}
		m.pages[index] = private
		m.owned |= 1 << index
	}
	return m.pages[index][address%pageWords:]
}

func (m *memory) flatten() []uint16 {
	words := make([]uint16, memoryWords)
	for i, p := range m.pages {
		if p != &zeroPage {
			copy(words[i*pageWords:], p[:])
		}
	}
	return words
}

// bytes is the size of the pages that were ever written, shared or not.
func (m *memory) bytes() int {
	written := 0
	for _, p := range m.pages {
		if p != &zeroPage {
			written++
		}
	}
	return written * pageWords * 2
}
