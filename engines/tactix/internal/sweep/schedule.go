package sweep

import (
	"cmp"
	"math/bits"
	"slices"

	"botarcade/engines/tactix/internal/budget"
)

// schedule lists all rows, by wave and then by layout.
type schedule struct {
	*census
	rows     budget.Array[uint64]
	ends     [][]int  // in rows, by contacts and wave
	edgeCuts []uint64 // those that take a token beside the low region
	sorted   []sortedRow
}

type sortedRow struct{ key, row uint64 }

// strip is up to 64 rows of one wave and one layout.
type strip struct {
	layout *layout
	rows   []uint64
}

func newSchedule(b *budget.Budget, c *census) (*schedule, error) {
	rows, err := budget.Make[uint64](b, c.rows)
	if err != nil {
		return nil, err
	}
	s := &schedule{census: c, rows: rows, ends: make([][]int, len(c.counts))}
	s.edgeCuts = slices.DeleteFunc(slices.Clone(c.rules.CutSets), func(taken uint64) bool { return taken&c.rules.Touch == 0 })
	next := 0
	for contacts, counts := range c.counts {
		for _, count := range counts {
			s.ends[contacts] = append(s.ends[contacts], next)
			next += count
		}
	}
	err = c.rules.eachRow(b, func(row uint64) {
		end := &s.ends[c.rules.contacts.Of(row)][c.order.wave(row)]
		rows.Items[*end] = row
		*end++
	})
	if err != nil {
		s.rows.Free()
		return nil, err
	}
	return s, nil
}

func (s *schedule) strips(wave int) (strips []strip) {
	for contacts, l := range s.rules.layouts {
		if l == nil {
			continue
		}
		end := s.ends[contacts][wave]
		group := s.rows.Items[end-s.counts[contacts][wave] : end]
		s.sort(group)
		for rows := range slices.Chunk(group, lanes) {
			strips = append(strips, strip{l, rows})
		}
	}
	return strips
}

// sort brings together rows that allow the same edge cuts. A strip needs a sheet for each that any of its rows allows.
func (s *schedule) sort(rows []uint64) {
	s.sorted = s.sorted[:0]
	for _, row := range rows {
		var reach uint64
		for _, taken := range s.edgeCuts {
			if taken&^row == 0 {
				reach |= taken
			}
		}
		s.sorted = append(s.sorted, sortedRow{bits.Reverse64(reach), row})
	}
	slices.SortFunc(s.sorted, func(a, b sortedRow) int {
		return cmp.Or(cmp.Compare(a.key, b.key), cmp.Compare(bits.Reverse64(a.row), bits.Reverse64(b.row)))
	})
	for i, sorted := range s.sorted {
		rows[i] = sorted.row
	}
}
