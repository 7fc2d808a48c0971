package sweep

import (
	"math/bits"
	"sync"
)

// term is where a move leads in a panel: the offset of a column, times 256, plus the
// nimsum of the low tokens that come loose. The zero term is an illegal move.
type term uint32

func newTerm(column int, xor byte) term { return term(panelOffset(column))<<8 | term(xor) }

func (t term) offset() int { return int(t >> 8) }
func (t term) column() int { return t.offset()/lanes - 1 }
func (t term) xor() byte   { return byte(t) }

// The kernels prefetch so far ahead in a link's terms and in a layout's own, which are padded to allow it.
const (
	columnsAhead = 4
	termsAhead   = 48
)

// termsPerColumn is about how many terms a layout and its links have for each column.
const termsPerColumn = 60

// layout describes the rows that have the same contacts: the low tokens beside their high ones.
type layout struct {
	contacts uint16
	// columns has the sets of low tokens whose every piece holds a contact, the small ones first.
	columns []uint16
	width   int    // the number of columns, padded to whole chunks
	places  []term // of every set of low tokens

	// terms[starts[c]:starts[c+1]] are the moves from column c that take low tokens only.
	terms  []term
	starts []uint32

	mutex sync.Mutex
	links map[linkKey]*link
}

// linkKey tells apart the ways in which moves lead from a layout's columns to those of other rows.
type linkKey struct {
	contacts uint16 // of the other rows
	crossing uint16
	mirror   uint16
}

type link struct {
	target *layout
	moves  [][]term // for each move of the crossing, a term for each column
}

func (r *rules) newLayout(contacts uint16) *layout {
	l := &layout{contacts: contacts, places: make([]term, 1<<r.LowTokens), links: map[linkKey]*link{}}
	attached := make([]uint16, len(l.places))
	var bySize [maxLow + 1][]uint16
	for i := range attached {
		set := uint16(i)
		for fresh := set & contacts; fresh != 0; fresh = r.lowNear[attached[i]] & set &^ attached[i] {
			attached[i] |= fresh
		}
		if size := bits.OnesCount16(set); attached[i] == set {
			bySize[size] = append(bySize[size], set)
		}
	}
	for _, sets := range bySize {
		l.columns = append(l.columns, sets...)
	}
	l.width = (len(l.columns) + chunkValues - 1) / chunkValues * chunkValues
	for column, set := range l.columns {
		l.places[set] = newTerm(column, 0)
	}
	for set, kept := range attached {
		l.places[set] = l.places[kept] | term(r.lowNimsums[uint16(set)&^kept])
	}
	return l
}

func (l *layout) rowBytes() int { return l.width / chunkValues * chunkBytes }

// bytes estimates the memory of a layout in use.
func (l *layout) bytes() int64 { return int64(4*len(l.places) + 4*termsPerColumn*len(l.columns)) }

// keepPlaces drops all that only filling needs, and returns the bytes that are left.
func (l *layout) keepPlaces() int64 {
	l.columns, l.terms, l.starts, l.links = nil, nil, nil, nil
	return l.bytes()
}

// prepare lists the moves that take low tokens only, unless that has been done.
func (l *layout) prepare(r *rules) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.starts != nil {
		return
	}
	l.starts = make([]uint32, 1, len(l.columns)+1)
	for _, set := range l.columns {
		for _, taken := range r.LowMoves {
			if taken&^int(set) == 0 {
				l.terms = append(l.terms, l.places[int(set)^taken])
			}
		}
		l.starts = append(l.starts, uint32(len(l.terms)))
	}
	l.terms = append(l.terms, make([]term, termsAhead)...)
}

// link makes each link when it is first needed.
func (l *layout) link(r *rules, key linkKey) *link {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if known := l.links[key]; known != nil {
		return known
	}
	made, mirror := &link{target: r.layouts[key.contacts]}, r.mirrors[key.mirror].low
	for _, taken := range r.crossings[key.crossing] {
		terms := make([]term, len(l.columns)+columnsAhead)
		for column, set := range l.columns {
			if taken&^int(set) == 0 {
				terms[column] = made.target.places[mirror.Of(uint64(int(set)^taken))]
			}
		}
		made.moves = append(made.moves, terms)
	}
	l.links[key] = made
	return made
}
