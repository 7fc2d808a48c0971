package lambdaman

import (
	"strings"

	"botarcade/vm"
	"botarcade/vm/text"
)

const (
	maxSide   = 256
	maxGhosts = 256
)

// mapReader checks a map file, and places each complaint on its square.
type mapReader struct {
	file string
	// firstLine is the line of row 0.
	firstLine int
	grid      Grid
	report    vm.Diagnostics
}

// readMap returns a maze unless the diagnostics hold an error.
func readMap(name string, data []byte) (maze, vm.Diagnostics) {
	source, err := text.Decode(name, data)
	if err != nil {
		return maze{}, vm.Diagnose(name, err)
	}
	r := mapReader{file: name, firstLine: 1}
	// Each check relies on those before it.
	for _, check := range []func(){func() { r.parse(source) }, r.checkShape, r.checkLandmarks, r.checkReach, r.checkCorridors} {
		check()
		if r.report.Err() != nil {
			return maze{}, r.report
		}
	}
	return survey(r.grid), r.report
}

func (r *mapReader) pos(p Point) vm.Pos {
	return vm.Pos{File: r.file, Line: r.firstLine + p.Y, Column: 1 + p.X}
}

func (r *mapReader) errorf(p Point, format string, args ...any) {
	r.report.Add(vm.Errorf(r.pos(p), format, args...))
}

func (r *mapReader) warnf(p Point, format string, args ...any) {
	r.report.Add(vm.Warningf(r.pos(p), format, args...))
}

// parse skips blank lines around the map, and white space after each row.
func (r *mapReader) parse(source string) {
	for line := range strings.Lines(strings.TrimRight(source, " \t\n")) {
		line = strings.TrimRight(line, " \t\n")
		y := len(r.grid.rows)
		if line == "" && y == 0 {
			r.firstLine++
			continue
		}
		if y == maxSide {
			r.errorf(Point{0, y}, "a map has at most %d rows", maxSide)
			return
		}
		r.grid.rows = append(r.grid.rows, r.parseRow(line, y))
	}
	if len(r.grid.rows) == 0 {
		r.errorf(Point{}, "the map is empty")
	}
}

func (r *mapReader) parseRow(line string, y int) []Tile {
	var row []Tile
	for _, symbol := range line {
		tile := strings.IndexRune(tileSymbols, symbol)
		switch at := (Point{len(row), y}); {
		case tile < 0:
			r.errorf(at, `%q is not a map symbol; those are # . o %% \ = and the space`, symbol)
			return nil
		case at.X == maxSide:
			r.errorf(at, "a map has at most %d columns", maxSide)
			return nil
		}
		row = append(row, Tile(tile))
	}
	return row
}

func (r *mapReader) checkShape() {
	width, height := r.grid.Size()
	for y, row := range r.grid.rows {
		if len(row) != width {
			r.errorf(Point{min(len(row), width), y}, "this row is %d squares wide, but the first is %d", len(row), width)
			continue
		}
		for x, tile := range row {
			if tile != Wall && (x == 0 || y == 0 || x == width-1 || y == height-1) {
				r.errorf(Point{x, y}, "the edge of a map must be wall")
				break
			}
		}
	}
}

func (r *mapReader) checkLandmarks() {
	r.checkOne(ManStart, `start for Lambda-Man (\)`)
	r.checkOne(FruitSquare, "fruit square (%)")
	if ghosts := r.grid.find(GhostStart); len(ghosts) > maxGhosts {
		r.errorf(ghosts[maxGhosts], "a map has at most %d ghosts, and this one has %d", maxGhosts, len(ghosts))
	}
}

func (r *mapReader) checkOne(tile Tile, what string) {
	switch found := r.grid.find(tile); {
	case len(found) == 0:
		r.errorf(Point{}, "the map has no %s", what)
	case len(found) > 1:
		first := r.pos(found[0])
		r.errorf(found[1], "a second %s; the first is at line %d, column %d", what, first.Line, first.Column)
	}
}

func (r *mapReader) checkReach() {
	distance := r.grid.distances(r.grid.find(ManStart)...)
	for i, what := range []string{"pill", "power pill", "fruit square"} {
		var lost []Point
		for _, p := range r.grid.find(Pill + Tile(i)) {
			if _, reached := distance(p); !reached {
				lost = append(lost, p)
			}
		}
		switch {
		case len(lost) == 1:
			r.warnf(lost[0], "Lambda-Man cannot reach this %s", what)
		case len(lost) > 1:
			r.warnf(lost[0], "Lambda-Man cannot reach this %s, nor %d more", what, len(lost)-1)
		}
	}
}

func (r *mapReader) checkCorridors() {
	var open []Point
	for y, row := range r.grid.rows {
		for x, tile := range row {
			if tile != Wall && row[x+1] != Wall && r.grid.rows[y+1][x] != Wall && r.grid.rows[y+1][x+1] != Wall {
				open = append(open, Point{x, y})
			}
		}
	}
	if len(open) > 0 {
		r.warnf(open[0], "an open 2x2 area (%d in all): the contest's corridors are one square wide", len(open))
	}
}
