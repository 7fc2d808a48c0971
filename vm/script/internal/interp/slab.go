package interp

import (
	"math/big"
	"unsafe"
)

// A slab hands out objects from larger blocks, which is several times quicker than
// Go's allocator. They are not cleared. An object keeps its whole block alive, and
// a turn's blocks are used again by a later turn, so nothing that outlasts a turn may
// point into one: Capture and Export make copies.
type slab[T any] struct {
	block []T
	used  int

	// kept holds the blocks that are used again, of which next is the first unused one.
	kept [][]T
	next int
	// keptBytes is their size, and limit what it may reach.
	keptBytes, limit int
}

const (
	firstBlockBytes = 256
	// maxBlockBytes is for blocks that are not kept. It is just below a size class of Go's.
	maxBlockBytes     = 8192 - 8
	maxKeptBlockBytes = 1 << 20
)

func (s *slab[T]) take(n int) []T {
	if s.used+n > len(s.block) {
		return s.takeFromNext(n)
	}
	s.used += n
	return s.block[s.used-n : s.used : s.used]
}

func (s *slab[T]) one() *T {
	if s.used == len(s.block) {
		return &s.takeFromNext(1)[0]
	}
	s.used++
	return &s.block[s.used-1]
}

// giveBack frees objects if they are the last that were taken.
func (s *slab[T]) giveBack(taken []T) {
	if n := len(taken); n > 0 && n <= s.used && &s.block[s.used-n] == &taken[0] {
		s.used -= n
	}
}

func (s *slab[T]) takeFromNext(n int) []T {
	size := int(unsafe.Sizeof(s.block[0]))
	// Blocks start small, since most turns are.
	bytes := max(2*len(s.block)*size, 2*n*size, firstBlockBytes)
	keepable := n*size <= maxKeptBlockBytes/2
	for keepable && s.next < len(s.kept) && len(s.kept[s.next]) < n {
		s.next++
	}
	switch {
	case keepable && s.next < len(s.kept):
		s.block = s.kept[s.next]
		s.next++
	case keepable && s.keptBytes < s.limit:
		s.block = make([]T, min(bytes, maxKeptBlockBytes)/size)
		s.kept, s.next, s.keptBytes = append(s.kept, s.block), s.next+1, s.keptBytes+len(s.block)*size
	case n*size > maxBlockBytes/16:
		return make([]T, n)
	default:
		s.block = make([]T, min(bytes, maxBlockBytes)/size)
	}
	s.used = n
	return s.block[:n:n]
}

func (s *slab[T]) rewind(limit int) { s.block, s.used, s.next, s.limit = nil, 0, 0, limit }

// slabs is the memory that turns hand on to each other, which spares the garbage
// collector nearly all its work.
type slabs struct {
	values    slab[Value]
	entries   slab[entry]
	links     slab[link]
	lists     slab[list]
	tables    slab[table]
	loads     slab[bucketCounts]
	spans     slab[span]
	words     slab[[2]uint64]
	digits    slab[big.Word]
	functions slab[Function]
	cells     slab[*Value]
	ranks     slab[ranked]
	bytes     slab[byte]
}

// rewind makes all kept blocks free again.
func (s *slabs) rewind() {
	// This is about what a turn can pay for. Beyond it the garbage collector takes over.
	s.values.rewind(MaxAllocation)
	s.entries.rewind(MaxAllocation / 2)
	s.lists.rewind(MaxAllocation / 2)
	s.digits.rewind(MaxAllocation / 2)
	for _, each := range [...]interface{ rewind(int) }{
		&s.links, &s.tables, &s.loads, &s.spans, &s.words, &s.functions, &s.cells, &s.ranks, &s.bytes,
	} {
		each.rewind(MaxAllocation / 8)
	}
}
