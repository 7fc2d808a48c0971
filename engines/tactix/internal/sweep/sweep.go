// Package sweep solves a large compact component in one pass from the empty position upwards.
//
// Its table is a matrix. A row belongs to an attached set of high tokens, as package
// region explains, and a column to a set of the 9 to 15 low tokens. A row has columns
// only for the sets whose every piece is beside one of its high tokens, and six bits
// for each value, so the table is not much larger than the number of connected subsets.
//
// Rows are filled in waves, by the weight of their tokens. A move takes little weight,
// so a row is soon out of reach of all that remain, and its memory is used again.
//
// The rows of a wave do not depend on each other. Those with the same columns are filled
// 64 at a time, as a strip. A move among the high tokens leads to the same column of
// another row, so vectors run along the row. Any other move leads to a different column,
// which is the same for the whole strip, so there vectors run across the rows. For that,
// the rows that such moves lead to are first transposed into panels.
package sweep

import (
	"cmp"
	"sync"
	"sync/atomic"

	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/region"
	"botarcade/vm/crash"
)

// workerCost is the least work, in nanoseconds, that is worth another goroutine.
const workerCost = 2e7

// Takes tells whether a component is larger than a low region, and has no nimsum of more than six bits.
func Takes(g *graph.Graph) bool { return len(g.Cells) > minLow && len(g.Cells) < 1<<6 }

// Table has the nimsum of every subset of a shape's tokens.
type Table struct {
	*rules
	budget   *budget.Budget
	reserved int64 // bytes on the heap
	order    *order
	far      farParts
	store    store
	renumber region.SetMap
}

// Solve returns the shape's nimsum, using up to so many goroutines. If visit is not nil, it is told every move.
func (p *Plan) Solve(b *budget.Budget, workers int, visit graph.Visit) (int, error) {
	t, err := p.sweep(b, workers, false)
	if err != nil {
		return 0, err
	}
	defer t.Close()
	all := 1<<t.LowTokens - 1
	if visit != nil {
		for _, m := range t.Moves {
			visit(m.First, m.Last, t.value(t.High&^m.High, all&^m.Low))
		}
	}
	return t.value(t.High, all), nil
}

// Tabulate keeps every row. The table must be closed.
func (p *Plan) Tabulate(b *budget.Budget, workers int) (*Table, error) {
	t, err := p.sweep(b, workers, true)
	if err != nil {
		return nil, err
	}
	var kept int64
	for _, l := range t.layouts {
		if l != nil {
			kept += l.keepPlaces()
		}
	}
	b.Release(t.reserved - kept)
	t.reserved = kept
	return t, nil
}

// Value returns the nimsum of a set of the graph's tokens.
func (t *Table) Value(tokens uint64) int { return t.value(t.Halves(t.renumber.Of(tokens))) }

func (t *Table) value(high uint64, low int) int {
	attached := t.Attached(high)
	row, m := t.canonical(attached)
	place := t.layoutOf(row).places[t.mirrors[m].low.Of(uint64(low))]
	packed := t.store.row(row, t.order.wave(t.High))
	return int(packedValue(packed, place.column()) ^ place.xor() ^ t.far.value(high&^attached))
}

// Close gives the memory back.
func (t *Table) Close() {
	t.store.free()
	t.far.close()
	t.budget.Release(t.reserved)
	t.reserved = 0
}

func (p *Plan) sweep(b *budget.Budget, workers int, keepAll bool) (*Table, error) {
	needed := p.Bytes()
	if keepAll {
		needed = p.TableBytes()
	}
	if err := b.Allows(p.Cost(), 0); err != nil {
		return nil, err
	}
	if needed > overestimate*float64(b.Memory()) {
		return nil, budget.Shortage(needed)
	}
	t := &Table{rules: newRules(p), budget: b}
	t.renumber = t.Renumbering()
	t.order = p.chooseOrder(b, t.rules, keepAll)
	if err := t.fill(p, workers); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

func (t *Table) fill(p *Plan, workers int) error {
	b := t.budget
	census, err := takeCensus(b, t.rules, t.order)
	if err != nil {
		return err
	}
	scratch := scratchBytes(t.rules, census.width)
	t.reserved = census.layoutBytes + scratch
	needed := t.reserved + census.bytes() + int64(farBytes(t.Split))
	if needed > b.Memory()-b.Held() || b.Reserve(t.reserved) != nil {
		t.reserved = 0
		return budget.Shortage(needed)
	}
	if err := b.Spend(p.Cost()); err != nil {
		return err
	}
	b.Expect(float64(census.values))
	if err := t.far.solve(b, t.Split, workers); err != nil {
		return err
	}
	if err := t.store.open(b, census); err != nil {
		return err
	}
	schedule, err := newSchedule(b, census)
	if err != nil {
		return err
	}
	defer schedule.rows.Free()
	// Further workers only speed things up, so they make do with the memory that is left.
	crew := []*worker{t.newWorker(p.kernel, census.width)}
	for len(crew) < int(min(float64(workers), p.Cost()/workerCost)) && b.Reserve(scratch) == nil {
		defer b.Release(scratch)
		crew = append(crew, t.newWorker(p.kernel, census.width))
	}
	for wave := range census.waves {
		if err := fillWave(crew, wave, schedule.strips(wave)); err != nil {
			return err
		}
		if wave < census.waves-1 {
			t.store.release(wave)
		}
	}
	return nil
}

func fillWave(crew []*worker, wave int, strips []strip) error {
	var next atomic.Int64
	failures := make([]error, len(crew))
	var group sync.WaitGroup
	for i, w := range crew[:min(len(crew), len(strips))] {
		group.Go(func() {
			defer crash.Catch("solving a TacTix board", &failures[i])
			for n := next.Add(1) - 1; n < int64(len(strips)) && failures[i] == nil; n = next.Add(1) - 1 {
				w.fill(wave, strips[n])
				failures[i] = w.budget.Err()
			}
		})
	}
	group.Wait()
	return cmp.Or(failures...)
}
