package sweep

import (
	"sync"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/region"
)

const (
	slotsPerRow  = 1.4
	rowAlignment = 32
	waveBits     = 16
)

// store holds the packed rows. Those with the same last use share pages, which are used again after that wave.
type store struct {
	memory budget.Array[byte]
	// index has a row's offset, above its last use plus one.
	index     region.Index
	pageBytes int

	mutex    sync.Mutex
	fresh    int   // the offset of the first page that was never used
	released []int // the offsets of pages
	chains   []chain
}

// chain is the pages for one last use.
type chain struct {
	pages      []int
	next, room int // in the last page
}

func (s *store) open(b *budget.Budget, c *census) (err error) {
	s.pageBytes, s.chains = c.pageBytes, make([]chain, c.waves)
	s.memory, err = budget.Make[byte](b, int64(c.pages)*int64(c.pageBytes))
	if err != nil {
		return err
	}
	return s.index.Resize(b, int64(float64(c.rows)*slotsPerRow)+1)
}

func (s *store) free() {
	s.memory.Free()
	s.index.Free()
}

// add returns the place for a row's values.
func (s *store) add(row uint64, lastUse, bytes int) []byte {
	offset := s.allocate(&s.chains[lastUse], bytes)
	s.index.Put(row, uint64(offset)<<waveBits|uint64(lastUse+1))
	return s.memory.Items[offset:][:bytes]
}

func (s *store) allocate(c *chain, bytes int) (offset int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if c.room < bytes {
		if last := len(s.released) - 1; last >= 0 {
			c.next, s.released = s.released[last], s.released[:last]
		} else {
			c.next, s.fresh = s.fresh, s.fresh+s.pageBytes
		}
		c.pages, c.room = append(c.pages, c.next), s.pageBytes
	}
	offset = c.next
	c.next, c.room = c.next+bytes, c.room-bytes
	return offset
}

// release follows the end of a wave.
func (s *store) release(wave int) {
	s.released = append(s.released, s.chains[wave].pages...)
}

// row returns the memory from a row's start, during a later wave.
func (s *store) row(row uint64, wave int) []byte {
	word := s.index.Find(row)
	if int(word&(1<<waveBits-1)) <= wave {
		panic("a row was read outside its lifetime") // better no answer than a wrong one
	}
	return s.memory.Items[word>>waveBits:]
}
