package solver

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/vm/text"
)

// costlyNodes is the work from which a result found on the way earns a place in the book.
const costlyNodes = 1 << 16

// saveEvery bounds the work that a kill loses, beyond the position in hand.
const saveEvery = 2 * time.Minute

// Growth says how far GrowBook goes.
type Growth struct {
	// OutcomeStones and ScoreStones are the numbers of stones up to which every
	// position gets its outcome, and its exact score.
	OutcomeStones, ScoreStones int
	TableBytes                 int
	// Log takes lines about progress.
	Log func(line string)
}

// GrowBook adds to the book at path, or starts one. It saves as it goes and when
// ctx ends, and skips what the file already holds, so a second call resumes the first.
func GrowBook(ctx context.Context, path string, goal Growth) error {
	if max(goal.OutcomeStones, goal.ScoreStones) > maxLayer {
		return fmt.Errorf("a book cannot hold every position beyond %d stones", maxLayer)
	}
	start, err := readBook(path)
	if err != nil {
		return err
	}
	g := newBookBuilder(start, path, goal)
	if err := g.save(); err != nil { // fail now, not after minutes of work
		return err
	}
	err = g.grow(ctx, Position{})
	return errors.Join(err, g.save())
}

// maxLayer keeps the list of all positions with that many stones within memory.
const maxLayer = 12

func readBook(path string) (*book, error) {
	file, err := text.ReadFile(path, maxBookBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return &book{}, nil
	} else if err != nil {
		return nil, err
	}
	b, err := decodeBook(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return b, nil
}

type bookBuilder struct {
	Growth
	path    string
	solver  *Solver
	entries map[uint64]Bounds
	saved   time.Time
}

func newBookBuilder(start *book, path string, goal Growth) *bookBuilder {
	g := &bookBuilder{Growth: goal, path: path, entries: make(map[uint64]Bounds, len(start.keys))}
	for i, key := range start.keys {
		g.entries[key] = start.at(i)
	}
	g.solver = &Solver{book: func() *book { return start }, tableBytes: goal.TableBytes}
	g.solver.ready().costly = g.record
	return g
}

func (g *bookBuilder) record(key uint64, b Bounds) {
	if old, ok := g.entries[key]; ok {
		b = b.within(old)
	}
	g.entries[key] = b
}

// scoreLag is how many stones the exact scores trail the outcomes by: a person
// waits for the outcomes, and only reads the scores later.
const scoreLag = 1

// grow works from root downwards, so that whenever it stops the most visited positions are done.
func (g *bookBuilder) grow(ctx context.Context, root Position) error {
	layers := [][]Position{{root}}
	for depth := 0; depth <= max(g.OutcomeStones, g.ScoreStones+scoreLag); depth++ {
		if depth > 0 && depth <= max(g.OutcomeStones, g.ScoreStones) {
			layers = append(layers, nextLayer(layers[depth-1]))
		}
		if depth <= g.OutcomeStones {
			if err := g.solve(ctx, layers[depth], decided, fmt.Sprintf("outcomes with %d stones", depth)); err != nil {
				return err
			}
		}
		if trailing := depth - scoreLag; trailing >= 0 && trailing <= g.ScoreStones {
			if err := g.solve(ctx, layers[trailing], Bounds.Exact, fmt.Sprintf("scores with %d stones", trailing)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g *bookBuilder) solve(ctx context.Context, layer []Position, enough func(Bounds) bool, stage string) error {
	for i, p := range layer {
		known, err := g.solver.narrow(ctx, p, enough)
		g.record(p.key(), known)
		if err != nil {
			g.report(stage, i, len(layer))
			return err
		}
		if time.Since(g.saved) >= saveEvery {
			if err := g.save(); err != nil {
				return err
			}
			g.report(stage, i+1, len(layer))
		}
	}
	g.report(stage, len(layer), len(layer))
	return nil
}

func (g *bookBuilder) report(stage string, done, all int) {
	g.Log(fmt.Sprintf("%s: %d of %d; %d million nodes so far, %d positions in the book",
		stage, done, all, g.solver.searcher.nodes/1e6, len(g.entries)))
}

func (g *bookBuilder) save() error {
	b := &book{keys: slices.Sorted(maps.Keys(g.entries))}
	for _, key := range b.keys {
		b.bounds = append(b.bounds, [2]int8{int8(g.entries[key].Low), int8(g.entries[key].High)})
	}
	g.saved = time.Now()
	return atomicfile.Write(g.path, b.encode())
}

// CentreFirst lists the columns from the middle outwards.
func CentreFirst() [Columns]int { return [Columns]int{3, 2, 4, 1, 5, 0, 6} }

// nextLayer lists the unfinished positions one move on, without mirror images.
// Neighbours in the list are alike, which suits the table.
func nextLayer(layer []Position) []Position {
	var next []Position
	seen := map[uint64]bool{}
	for _, p := range layer {
		for _, column := range CentreFirst() {
			if child, err := p.Play(column); err == nil && !child.Over() && !seen[child.key()] {
				seen[child.key()] = true
				next = append(next, child)
			}
		}
	}
	return next
}
