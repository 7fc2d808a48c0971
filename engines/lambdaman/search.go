package lambdaman

import (
	"fmt"
	"slices"
	"sync"

	"go.starlark.net/starlark"

	"botarcade/engines/internal/seating"
)

// search is a breadth-first search of a maze for a script. It is reused, and
// clears only what it touched, so that a short search of a large map is quick.
type search struct {
	seen [maxSide][maxSide]bool
	// reached is in the order of distance. Ties go up, right, down, left.
	reached []reached
	blocked []Point
}

type reached struct {
	Point
	// parent is the index in reached of the square before.
	parent, distance int
}

var searches = sync.Pool{New: func() any { return new(search) }}

// query is a script's question about the ways from one square.
type query struct {
	start position
	avoid starlark.Iterable
	// ends tells whether the search has gone far enough.
	ends func(reached) bool
}

// run gives answer the squares that were reached, and whether the last of them
// ended the search. It charges a step for each.
func (q query) run(grid Grid, c seating.Call, answer func(squares []reached, found bool) (starlark.Value, error)) (starlark.Value, error) {
	s := searches.Get().(*search)
	defer s.release()
	if err := s.block(grid, c, q.avoid); err != nil {
		return nil, err
	}
	end, found := s.spread(grid, q.start.Point, q.ends)
	if err := c.Charge(len(s.reached), 0); err != nil {
		return nil, err
	}
	return answer(s.reached[:end], found)
}

func (s *search) block(grid Grid, c seating.Call, avoid starlark.Iterable) error {
	if avoid == nil {
		return nil
	}
	for item := range starlark.Elements(avoid) {
		if err := c.Charge(2, 0); err != nil {
			return err
		}
		var at position
		if err := at.Unpack(item); err != nil {
			return fmt.Errorf("%s: avoid: %w", c.Name(), err)
		}
		if grid.At(at.Point) != Wall && !s.seen[at.Y][at.X] {
			s.seen[at.Y][at.X] = true
			s.blocked = append(s.blocked, at.Point)
		}
	}
	return nil
}

// spread returns how many squares it looked at. Nothing is reached from within a wall.
func (s *search) spread(grid Grid, start Point, ends func(reached) bool) (end int, found bool) {
	if grid.At(start) == Wall {
		return 0, false
	}
	s.seen[start.Y][start.X] = true
	s.reached = append(s.reached, reached{Point: start})
	for i := 0; i < len(s.reached); i++ {
		from := s.reached[i]
		if ends(from) {
			return i + 1, true
		}
		for d := range noDirection {
			if p := from.Toward(d); grid.At(p) != Wall && !s.seen[p.Y][p.X] {
				s.seen[p.Y][p.X] = true
				s.reached = append(s.reached, reached{p, i, from.distance + 1})
			}
		}
	}
	return len(s.reached), false
}

func (s *search) release() {
	for _, r := range s.reached {
		s.seen[r.Y][r.X] = false
	}
	for _, p := range s.blocked {
		s.seen[p.Y][p.X] = false
	}
	s.reached, s.blocked = s.reached[:0], s.blocked[:0]
	searches.Put(s)
}

// route lists the squares after the start, up to the last that was reached.
func route(squares []reached) []Point {
	var points []Point
	for i := len(squares) - 1; i > 0; i = squares[i].parent {
		points = append(points, squares[i].Point)
	}
	slices.Reverse(points)
	return points
}

// toGoal answers a call of (goal, start, avoid), or gives None if there is no way.
func toGoal(w *world, c seating.Call, answer func([]reached) (starlark.Value, error)) (starlark.Value, error) {
	var goal position
	q := query{start: position{w.man.At}, ends: func(r reached) bool { return r.Point == goal.Point }}
	if err := c.Unpack("goal", &goal, "start?", &q.start, "avoid?", &q.avoid); err != nil {
		return nil, err
	}
	return q.run(w.grid, c, func(squares []reached, found bool) (starlark.Value, error) {
		if !found {
			return starlark.None, nil
		}
		return answer(squares)
	})
}

func distanceMethod(w *world, c seating.Call) (starlark.Value, error) {
	return toGoal(w, c, func(squares []reached) (starlark.Value, error) {
		return starlark.MakeInt(squares[len(squares)-1].distance), nil
	})
}

func pathMethod(w *world, c seating.Call) (starlark.Value, error) {
	return toGoal(w, c, func(squares []reached) (starlark.Value, error) { return pointList(c, route(squares)) })
}

func towardMethod(w *world, c seating.Call) (starlark.Value, error) {
	return toGoal(w, c, func(squares []reached) (starlark.Value, error) {
		way := route(squares)
		for d := range noDirection {
			if len(way) > 0 && squares[0].Toward(d) == way[0] {
				return starlark.MakeInt(int(d)), nil
			}
		}
		return starlark.None, nil
	})
}

func nearestMethod(w *world, c seating.Call) (starlark.Value, error) {
	var wanted tile
	q := query{start: position{w.man.At}, ends: func(r reached) bool { return r.distance > 0 && w.grid.At(r.Point) == wanted.Tile }}
	if err := c.Unpack("tile", &wanted, "start?", &q.start, "avoid?", &q.avoid); err != nil {
		return nil, err
	}
	return q.run(w.grid, c, func(squares []reached, found bool) (starlark.Value, error) {
		if !found {
			return starlark.None, nil
		}
		return pointValue(squares[len(squares)-1].Point), c.Charge(0, pointBytes)
	})
}

func distancesMethod(w *world, c seating.Call) (starlark.Value, error) {
	limit := maxSide * maxSide
	q := query{start: position{w.man.At}, ends: func(r reached) bool { return r.distance > limit }}
	if err := c.Unpack("start?", &q.start, "limit?", &limit, "avoid?", &q.avoid); err != nil {
		return nil, err
	}
	return q.run(w.grid, c, func(squares []reached, beyond bool) (starlark.Value, error) {
		if beyond {
			squares = squares[:len(squares)-1]
		}
		if err := c.Charge(8*len(squares), (entryBytes+pointBytes)*len(squares)); err != nil {
			return nil, err
		}
		distances := starlark.NewDict(len(squares))
		for _, r := range squares {
			if err := distances.SetKey(pointValue(r.Point), starlark.MakeInt(r.distance)); err != nil {
				return nil, err
			}
		}
		return distances, nil
	})
}
