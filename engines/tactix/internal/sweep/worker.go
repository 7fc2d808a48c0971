package sweep

import (
	"bytes"
	"slices"

	"botarcade/engines/tactix/internal/region"
)

// lookAhead is how many rows ahead of the one that it unpacks a worker has memory fetched.
const lookAhead = 3

// worker fills strips.
type worker struct {
	*Table
	kernel kernel
	width  int // of the widest layout
	loose  farCache
	legal  []uint16

	children []child
	// sources[starts[lane]:starts[lane+1]] are the rows that a lane's moves reach in the same column.
	sources []source
	starts  [lanes + 1]int
	linked  []linkedRows
	panels  []*panel // the first few are in use
	inUse   int

	// rows has a byte for each value of a row, and seen the planes of a row, for each lane.
	rows, seen             []byte
	rowsStride, seenStride int
	absent                 []byte // a row in which no move is legal
	values                 []byte // the strip's own panel
	tile                   tile
}

// child is the row that a cut leads to.
type child struct {
	row    uint64
	cut    uint16
	lane   uint8
	mirror uint8
	xor    byte // the nimsum of the pieces that came loose
}

// linkedRows gathers the children that one link leads to. A lane's first is in the first panel, and so on.
type linkedRows struct {
	key    linkKey
	link   *link
	counts [lanes]uint16
	panels []*panel
}

// panel has up to one row for each lane, column by column, after a column for illegal moves.
type panel struct {
	sources [lanes]source
	values  []byte
}

func panelOffset(column int) int { return (column + 1) * lanes }

// scratchBytes estimates a worker's memory.
func scratchBytes(r *rules, width int) int64 {
	panels := 0
	for _, taken := range r.CutSets {
		if taken&r.Touch != 0 {
			panels += len(r.mirrors)
		}
	}
	return int64((panels + planes + 2) * panelOffset(width))
}

func (t *Table) newWorker(k kernel, width int) *worker {
	// Strides are odd numbers of cache lines, so that a column of a strip spreads over the cache.
	w := &worker{Table: t, kernel: k, width: width, rowsStride: width + 64, seenStride: planes*width + 64}
	w.legal, w.absent = make([]uint16, len(t.Cuts)), bytes.Repeat([]byte{noValue}, width)
	w.rows, w.seen = alignedBytes(lanes*w.rowsStride), alignedBytes(lanes*w.seenStride)
	w.values = alignedBytes(panelOffset(width))
	w.tile = tile{values: w.values, seen: alignedBytes(planes * lanes * lanes)}
	return w
}

func (w *worker) fill(wave int, s strip) {
	s.layout.prepare(w.rules)
	w.children = w.children[:0]
	for lane, row := range s.rows {
		w.listChildren(lane, row)
	}
	w.sortChildren(wave, s.layout)
	w.tile.feeds = w.tile.feeds[:0]
	for _, l := range w.linked {
		for _, panel := range l.panels {
			w.fillPanel(panel, len(s.rows), l.link.target.width)
			for _, terms := range l.link.moves {
				w.tile.feeds = append(w.tile.feeds, feed{&panel.values[0], &terms[0]})
			}
		}
	}
	values := w.values[panelOffset(0):panelOffset(s.layout.width)]
	clear(values)
	w.settle(s, 0, 0)
	// Only the last columns have enough tokens for a value beyond the first window.
	if open := bytes.IndexByte(values, window); open >= 0 {
		w.settle(s, open/lanes/chunkValues*chunkValues, window)
	}
	w.keep(s)
}

func (w *worker) listChildren(lane int, row uint64) {
	var layers region.Layers
	w.FindLayers(&layers, row)
	for _, index := range region.Within(w.legal, w.CutSets, row) {
		c := &w.Cuts[index]
		rest := row &^ c.High
		attached := w.AttachedAfter(c, rest, &layers)
		next, mirror := w.canonical(attached)
		xor := w.loose.value(w.far, rest&^attached)
		w.children = append(w.children, child{next, index, uint8(lane), uint8(mirror), xor})
	}
}

// sortChildren finds the children's rows, and hands each to its lane's sources or to a panel.
func (w *worker) sortChildren(wave int, l *layout) {
	for _, c := range w.children {
		w.store.index.Touch(c.row)
	}
	w.sources, w.linked, w.inUse = w.sources[:0], w.linked[:0], 0
	clear(w.starts[:])
	for _, c := range w.children {
		from := source{&w.store.row(c.row, wave)[0], c.xor}
		key := linkKey{uint16(w.contacts.Of(c.row)), uint16(w.crossingOf[c.cut]), uint16(c.mirror)}
		if key == (linkKey{contacts: l.contacts}) {
			w.sources = append(w.sources, from)
			w.starts[c.lane+1]++
		} else {
			w.panelFor(l, key, c.lane).sources[c.lane] = from
		}
	}
	for lane := range lanes {
		w.starts[lane+1] += w.starts[lane]
	}
	// The kernel fetches ahead from as many sources as a lane has.
	w.sources = append(w.sources, w.sources[max(0, len(w.sources)-len(w.Cuts)):]...)
}

// panelFor returns a panel of the link in which the lane is still free.
func (w *worker) panelFor(l *layout, key linkKey, lane uint8) *panel {
	i := 0
	for i < len(w.linked) && w.linked[i].key != key {
		i++
	}
	if i == len(w.linked) {
		w.linked = slices.Grow(w.linked, 1)[:i+1]
		w.linked[i] = linkedRows{key: key, link: l.link(w.rules, key), panels: w.linked[i].panels[:0]}
	}
	linked := &w.linked[i]
	depth := int(linked.counts[lane])
	linked.counts[lane]++
	if depth == len(linked.panels) {
		linked.panels = append(linked.panels, w.emptyPanel())
	}
	return linked.panels[depth]
}

func (w *worker) emptyPanel() *panel {
	if w.inUse == len(w.panels) {
		values := alignedBytes(panelOffset(w.width))
		copy(values[:lanes], w.absent)
		w.panels = append(w.panels, &panel{values: values})
	}
	s := w.panels[w.inUse]
	w.inUse++
	clear(s.sources[:])
	return s
}

// fillPanel leaves the lanes beyond the strip's rows as they are. Nothing is kept of those.
func (w *worker) fillPanel(s *panel, rows, width int) {
	for lane, from := range s.sources[:rows] {
		row := w.rows[lane*w.rowsStride:][:width]
		if from.packed == nil {
			copy(row, w.absent)
			continue
		}
		ahead := s.sources[min(lane+lookAhead, lanes-1)].packed
		if ahead == nil {
			ahead = from.packed
		}
		w.kernel.unpack(row, from, ahead)
	}
	for column := 0; column < width; column += lanes {
		w.kernel.transpose(s.values[panelOffset(column):], lanes, w.rows[column:], w.rowsStride)
	}
}

// settle raises the values that stand at base, from a column on, to what they are or to the next window.
func (w *worker) settle(s strip, first int, base byte) {
	l := s.layout
	for lane := range s.rows {
		seen := w.seen[lane*w.seenStride:][planes*first : planes*l.width]
		from, to := w.starts[lane], w.starts[lane+1]
		w.kernel.mark(seen, w.sources[from:to], w.sources[to:][:to-from], first/chunkValues*chunkBytes, base)
	}
	t := &w.tile
	t.terms, t.starts, t.base = l.terms, l.starts, base
	for t.first = first; t.first < len(l.columns); t.first += lanes {
		t.end = min(t.first+lanes, len(l.columns))
		for plane := range planes {
			w.kernel.transpose(t.seen[plane*lanes*lanes:], lanes, w.seen[planes*t.first+plane*lanes:], w.seenStride)
		}
		w.kernel.settle(t)
	}
}

func (w *worker) keep(s strip) {
	l := s.layout
	for column := 0; column < l.width; column += lanes {
		w.kernel.transpose(w.rows[column:], w.rowsStride, w.values[panelOffset(column):], lanes)
	}
	for _, row := range s.rows {
		w.store.index.Touch(row)
	}
	for lane, row := range s.rows {
		w.kernel.pack(w.store.add(row, w.order.lastUse(row), l.rowBytes()), w.rows[lane*w.rowsStride:][:l.width])
	}
	w.budget.Count(int64(len(s.rows) * l.width))
}
