package sweep

import (
	"slices"

	"botarcade/engines/tactix/internal/budget"
)

// schedule lists all rows, by wave and then by layout.
type schedule struct {
	*census
	rows budget.Array[uint64]
	ends [][]int // in rows, by contacts and wave
}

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
		for rows := range slices.Chunk(s.rows.Items[end-s.counts[contacts][wave]:end], lanes) {
			strips = append(strips, strip{l, rows})
		}
	}
	return strips
}
