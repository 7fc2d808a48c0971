package tactix

import (
	"context"
	"image"
	"math/rand/v2"
	"sync/atomic"

	"botarcade/engines/match"
	"botarcade/engines/tactix/internal/budget"
	"botarcade/engines/tactix/internal/compact"
	"botarcade/engines/tactix/internal/small"
)

// assessment is what the solver says with its move. Replays store these words.
type assessment string

const (
	winning assessment = "winning"
	losing  assessment = "losing"
	unsure  assessment = "unsure"
)

const (
	// playerMemory is the same on every machine, so that the same game is played on each.
	playerMemory = 2 << 30
	// cellCost is the work, in nanoseconds, of taking a board apart, for each of its cells.
	cellCost = 100
)

type solverPart struct{ source match.Source }

func (p *solverPart) Source() match.Source { return p.source }

func (p *solverPart) Launch(seat int, setup match.Setup, _ func(string)) match.Agent {
	return &player{
		solver: Solver{Memory: playerMemory},
		effort: int64(setup.Options.Number(thinkOption)) * 1e6,
		random: rand.New(rand.NewPCG(setup.Seed, uint64(seat))),
	}
}

// player is the solver in a seat. It counts its thinking time in work rather than
// by the clock, so its moves do not depend on the machine or on its load.
type player struct {
	solver Solver
	effort int64
	random *rand.Rand

	// own is its copy of the position after so many moves, which spares the game a copy for each move.
	own    *position
	played int

	parts    *follower
	analysis Analysis
	tooHard  map[int]bool // shapes that a whole turn did not solve
}

func (p *player) Close() {}

func (p *player) Ask(state match.State) func(context.Context) string {
	s := state.(*State)
	if p.own == nil {
		s.share()
		p.own, p.played = s.position, s.Time()
	}
	var since []Move
	for t := s.last; t != nil && t.number > p.played; t = t.before {
		since = append(since, t.move)
	}
	p.played = s.Time()
	return func(ctx context.Context) string {
		for _, move := range since {
			p.own = p.own.take(move)
		}
		move, said := p.choose(ctx, since)
		return move.String() + " " + string(said)
	}
}

// choose takes the moves since its last choice.
func (p *player) choose(ctx context.Context, since []Move) (Move, assessment) {
	board := p.own.board
	if p.parts == nil || !p.parts.follow(ctx, board, since) {
		p.parts, p.tooHard = newFollower(ctx, board), map[int]bool{}
		p.analysis = Analysis{Layout: &p.parts.Layout}
	}
	if ctx.Err() != nil {
		first := board.token(0)
		return Move{first, first}, unsure
	}
	a := &p.analysis
	a.solved = append(a.solved, make([]atomic.Pointer[solution], len(a.Shapes)-len(a.solved))...)

	b := p.solver.begin(ctx, p.effort)
	unsolved := p.solveWhatFits(b)
	if len(unsolved) == 0 {
		if moves := a.WinningMoves(16); len(moves) > 0 {
			return moves[p.random.IntN(len(moves))], winning
		}
		return p.stall(), losing
	}
	switch decided := p.solver.decide(ctx, b, a, unsolved); {
	case decided == nil:
		return p.bestTry(board, unsolved[len(unsolved)-1]), unsure
	case decided.wins:
		return decided.move, winning
	}
	return p.stall(), losing
}

// stall takes one token, which leaves the opponent the most chances to go wrong.
func (p *player) stall() Move {
	token := p.own.token(p.random.IntN(p.own.board.tokens))
	return Move{token, token}
}

// solveWhatFits returns the shapes that count and are still unknown, small ones first.
func (p *player) solveWhatFits(b *budget.Budget) (unsolved []int) {
	a := &p.analysis
	fresh, stuck := true, false
	for _, i := range a.unsolved() {
		solved := p.solver.recall(&a.Shapes[i], true)
		stuck = stuck || p.tooHard[i]
		if solved == nil && !stuck {
			solved, _ = p.solver.solve(b, &a.Shapes[i], p.solver.workers(), true) // whatever the cause, it is unsolved
			stuck = solved == nil
			p.tooHard[i] = stuck && fresh
			fresh = fresh && a.Shapes[i].Tokens <= small.MaxTokens
		}
		a.solved[i].Store(solved)
		if solved == nil {
			unsolved = append(unsolved, i)
		}
	}
	return unsolved
}

// bestTry wears the hardest shape down. Most positions are wins for the mover, so
// whoever can first solve one is likely to win: near that point it takes a single token.
func (p *player) bestTry(board *Board, shape int) Move {
	c := p.parts.componentOf(shape)
	token := c.cell(c.form.offsets[p.random.IntN(len(c.form.offsets))])
	if len(c.form.offsets) <= compact.MaxTokens {
		return Move{token, token}
	}
	step := [2]image.Point{right, down}[p.random.IntN(2)]
	return Move{token, token.Add(step.Mul(board.run(token, step) - 1))}
}

// alone returns a board with only the component, and where that board's corner lies.
func (c Component) alone() (*Board, image.Point) {
	bounds := c.Bounds()
	b := &Board{width: bounds.Dx(), height: bounds.Dy(), bits: make([]uint64, (bounds.Dx()*bounds.Dy()+63)/64)}
	for p := range c.Cells() {
		b.Set(p.X-bounds.Min.X, p.Y-bounds.Min.Y, true)
	}
	return b, bounds.Min
}
