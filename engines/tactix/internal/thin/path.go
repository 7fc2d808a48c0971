package thin

import (
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
)

// path holds the nimsums of the stretches of a path. The game on a stretch
// depends only on which of its inner tokens are corners, so stretches that agree
// in that are solved once: a staircase or a regular snake costs next to nothing.
type path struct {
	corner []bool
	// longest bounds the stretches. On a ring, which is walked twice, it is one less than the ring.
	longest int
	values  budget.Array[uint16]
	rows    [][]uint16 // rows[i][n] is for the n tokens from i on
	seen    marks
}

// SolvePath returns the nimsum of a path or a ring. If visit is not nil, it is told every move.
func SolvePath(b *budget.Budget, g *graph.Graph, visit graph.Visit) (int, error) {
	walk, ring := walkAlong(g)
	n := len(g.Cells)
	p := &path{corner: make([]bool, len(walk)), longest: n}
	if ring {
		p.longest--
	}
	for i := 1; i+1 < len(walk); i++ {
		before, after := g.Cells[walk[i-1]], g.Cells[walk[i+1]]
		p.corner[i] = before.X != after.X && before.Y != after.Y
	}
	defer p.values.Free()
	if err := p.fill(b); err != nil {
		return 0, err
	}
	if !ring && visit == nil {
		return int(p.rows[0][n]), nil
	}
	p.seen.reset(n)
	for first := range n {
		for last := first; last < len(walk); last++ {
			var value uint16
			if ring {
				value = p.rows[last+1][n-(last-first+1)]
			} else {
				value = p.rows[0][first] ^ p.rows[last+1][n-last-1]
			}
			p.seen[value] = 1
			if visit != nil {
				visit(walk[first], walk[last], int(value))
			}
			if last > first && p.corner[last] {
				break
			}
		}
		if err := b.Err(); err != nil {
			return 0, err
		}
	}
	return int(p.seen.mex()), nil
}

// walkAlong lists the tokens from one end, or twice around a ring.
func walkAlong(g *graph.Graph) (walk []int32, ring bool) {
	start, length := int32(0), len(g.Cells)
	ring = g.Cycles() > 0
	if ring {
		length *= 2
	}
	for !ring && g.Degree(start) > 1 {
		start++
	}
	for previous, token := int32(graph.None), start; len(walk) < length; {
		walk = append(walk, token)
		for _, next := range g.Links[token] {
			if next != graph.None && next != previous {
				previous, token = token, next
				break
			}
		}
	}
	return walk, ring
}

func (p *path) fill(b *budget.Budget) error {
	n, total := len(p.corner), int64(0)
	width := func(i int) int { return min(n-i, p.longest) + 1 }
	for i := range n + 1 {
		total += int64(width(i))
	}
	if err := b.Spend(float64(2 * total)); err != nil {
		return err
	}
	var err error
	if p.values, err = budget.Make[uint16](b, total); err != nil {
		return err
	}
	b.Expect(float64(total))
	p.rows = make([][]uint16, n+1)
	for i, rest := 0, p.values.Items; i <= n; i++ {
		p.rows[i], rest = rest[:width(i)], rest[width(i):]
	}
	// agree[d] counts the corner flags after i that equal those after i+d.
	agree := make([]int, n+1)
	for i := n - 1; i >= 0; i-- {
		known, twin := 1, n
		for d := 1; i+d < n; d++ {
			if i+d+1 < n && p.corner[i+1] == p.corner[i+d+1] {
				agree[d]++
			} else {
				agree[d] = 0
			}
			if length := min(agree[d]+2, n-i-d); length >= known {
				known, twin = length+1, i+d
			}
		}
		known = copy(p.rows[i], p.rows[twin][:min(known, len(p.rows[twin]))])
		for length := known; length < len(p.rows[i]); length++ {
			value, work := p.solve(i, length)
			p.rows[i][length] = value
			if err := b.Spend(float64(work)); err != nil {
				return err
			}
		}
		b.Count(int64(len(p.rows[i])))
	}
	return b.Err()
}

// solve values a stretch whose shorter stretches are known.
func (p *path) solve(start, length int) (value uint16, work int) {
	straight := true
	for i := start + 1; straight && i < start+length-1; i++ {
		straight = !p.corner[i]
	}
	if straight {
		return uint16(length), length
	}
	p.seen.reset(length)
	heads, lineStart := p.rows[start], 0
	for last := range length {
		p.seen.add(heads[lineStart:last+1], p.rows[start+last+1][length-last-1])
		work += 4 + (last-lineStart)/2
		if p.corner[start+last] {
			lineStart = last
		}
	}
	return p.seen.mex(), work
}
