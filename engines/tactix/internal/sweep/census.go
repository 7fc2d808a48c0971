package sweep

import (
	"math"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/region"
)

// rowOverhead is a row's bytes in the schedule and in the index.
const rowOverhead = 8 + region.SlotBytes*slotsPerRow

// census counts the rows before any is filled, so that a sweep which would not fit never starts.
type census struct {
	rules  *rules
	order  *order
	waves  int
	counts [][]int // of rows, by contacts and wave

	rows, values int64
	width        int // of the widest layout
	layoutBytes  int64
	pageBytes    int
	pages        int // the most that are in use at once
}

func takeCensus(b *budget.Budget, r *rules, o *order) (*census, error) {
	c := &census{rules: r, order: o, waves: o.wave(r.High) + 1, counts: make([][]int, len(r.layouts))}
	bytes := make([][]int64, c.waves) // by wave, and by how many waves later they are last used
	err := r.eachRow(b, func(row uint64) {
		contacts := r.contacts.Of(row)
		l := r.layouts[contacts]
		if l == nil {
			l = r.newLayout(uint16(contacts))
			r.layouts[contacts], c.counts[contacts] = l, make([]int, c.waves)
			c.width, c.layoutBytes = max(c.width, l.width), c.layoutBytes+l.bytes()
		}
		wave := o.wave(row)
		c.counts[contacts][wave]++
		c.rows, c.values = c.rows+1, c.values+int64(l.width)
		life := o.lastUse(row) - wave
		if missing := life + 1 - len(bytes[wave]); missing > 0 {
			bytes[wave] = append(bytes[wave], make([]int64, missing)...)
		}
		bytes[wave][life] += int64(l.rowBytes())
	})
	if err != nil {
		return nil, err
	}
	// Small pages waste their ends, and large ones what is left of each wave's last.
	longest := c.width / chunkValues * chunkBytes
	c.pageBytes = 2*longest + int(math.Sqrt(float64(c.values)*float64(longest)/float64(c.waves)))
	c.pageBytes = (c.pageBytes + rowAlignment - 1) / rowAlignment * rowAlignment
	c.pages = mostPages(bytes, int64(c.pageBytes-longest))
	return c, nil
}

// mostPages takes the least that a full page holds.
func mostPages(bytes [][]int64, usable int64) (most int) {
	stored := make([]int64, len(bytes)) // by last use
	for wave := range bytes {
		for life, added := range bytes[wave] {
			stored[wave+life] += added
		}
		pages := 0
		for _, size := range stored[wave:] {
			pages += int((size + usable - 1) / usable)
		}
		most = max(most, pages)
	}
	return most
}

// bytes is the memory of the store and the schedule.
func (c *census) bytes() int64 {
	return int64(c.pages)*int64(c.pageBytes) + int64(float64(c.rows+1)*rowOverhead)
}

// eachRow visits the canonical attached sets. Those that differ only in far tokens come together.
func (r *rules) eachRow(b *budget.Budget, visit func(row uint64)) (err error) {
	const setsBetweenChecks = 1 << 16
	sets := 0
	var extend func(set, open, decided uint64)
	extend = func(set, open, decided uint64) {
		for open != 0 && err == nil {
			token := open & -open
			open &^= token
			fresh := r.Near.Of(token) &^ decided
			extend(set|token, open|fresh, decided|fresh)
		}
		if _, mirror := r.canonical(set); mirror == 0 && err == nil {
			visit(set)
		}
		sets++
		if sets%setsBetweenChecks == 0 {
			err = b.Err()
		}
	}
	extend(0, r.Touch, r.Touch)
	return err
}
