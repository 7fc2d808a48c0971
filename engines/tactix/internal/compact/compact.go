// Package compact solves a component of 8 to 64 tokens by blocks or by a sweep, whichever suits it.
package compact

import (
	"errors"

	"botarcade/engines/tactix/internal/block"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/graph"
	"botarcade/engines/tactix/internal/sweep"
)

// MaxTokens is the size of the largest component that a plan takes.
const MaxTokens = block.MaxTokens

const (
	// minSweepCost is the work of blocks, in nanoseconds, below which a sweep is not even planned.
	minSweepCost = 1e8
	// A sweep must promise to be leastGain times as fast as blocks, and seldom is more than mostGain times.
	leastGain, mostGain = 1.5, 50
)

// Table has the nimsum of every subset of a shape's tokens, until it is closed.
type Table interface {
	Value(tokens uint64) int
	Close()
}

// Plan is the way to solve a shape. A shape always gets the same plan and the same estimates.
type Plan struct {
	blocks *block.Plan
	sweep  *sweep.Plan // nil if blocks are better
}

// NewPlan plans for so many bytes of memory. It fails if the work is far beyond the budget.
func NewPlan(b *budget.Budget, g *graph.Graph, memory float64) (Plan, error) {
	p := Plan{blocks: block.NewPlan(g, memory)}
	if err := b.Allows(p.blocks.Cost()/mostGain, 0); err != nil {
		return p, err
	}
	fits := p.blocks.Bytes() <= memory
	if fits && p.blocks.Cost() < minSweepCost || !sweep.Takes(g) {
		return p, nil
	}
	swept := sweep.NewPlan(g, memory)
	if fits && leastGain*swept.Cost() < p.blocks.Cost() || !fits && swept.Bytes() < p.blocks.Bytes() {
		p.sweep = swept
	}
	return p, nil
}

// Cost estimates the work, in nanoseconds.
func (p Plan) Cost() float64 {
	if p.sweep != nil {
		return p.sweep.Cost()
	}
	return p.blocks.Cost()
}

// Bytes estimates the memory that Solve takes.
func (p Plan) Bytes() float64 {
	if p.sweep != nil {
		return p.sweep.Bytes()
	}
	return p.blocks.Bytes()
}

// TableBytes estimates the memory that Tabulate takes.
func (p Plan) TableBytes() float64 {
	if p.sweep != nil {
		return p.sweep.TableBytes()
	}
	return p.blocks.Bytes()
}

// Solve returns the nimsum, using up to so many goroutines. If visit is not nil, it is told every move.
func (p Plan) Solve(b *budget.Budget, workers int, visit graph.Visit) (int, error) {
	if p.sweep != nil {
		return p.sweep.Solve(b, workers, visit)
	}
	return p.blocks.Solve(b, workers, visit)
}

// Tabulate makes the shape's table.
func (p Plan) Tabulate(b *budget.Budget, workers int) (Table, error) {
	if p.sweep != nil {
		return p.sweep.Tabulate(b, workers)
	}
	return p.blocks.Tabulate(b, workers)
}

// Solve plans for all of the budget's memory, and solves.
func Solve(b *budget.Budget, g *graph.Graph, workers int, visit graph.Visit) (int, error) {
	memory := float64(b.Memory())
	p, err := NewPlan(b, g, memory)
	if err != nil {
		return 0, err
	}
	nimsum, err := p.Solve(b, workers, visit)
	// Blocks find out only on the way that their estimate was too low.
	if errors.Is(err, budget.ErrMemory) && p.sweep == nil && p.Bytes() <= memory && sweep.Takes(g) {
		return sweep.NewPlan(g, memory).Solve(b, workers, visit)
	}
	return nimsum, err
}
