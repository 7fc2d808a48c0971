package match

import (
	"context"
	"errors"
	"time"

	"botarcade/vm/crash"
)

// Why a match cannot take a step.
var (
	ErrOver       = errors.New("the game is over")
	ErrWaiting    = errors.New("waiting for a person's move")
	ErrRecordEnds = errors.New("the record ends here")
)

const (
	// checkpointWork is roughly how much computing a seek has to repeat.
	checkpointWork = 10 * time.Millisecond
	// cloneShare keeps checkpoints of large states to a twentieth of the time.
	cloneShare = 20
	// playingTask names the work in the message about a panic.
	playingTask = "playing the game"
)

// Match plays a game, records its inputs, and moves along that record. An input
// given before the record's end drops what came after. One goroutine owns a match.
type Match struct {
	record Record

	state   State // nil after an interrupted step, until it is restored
	parts   []Part
	step    int
	applied int            // how many inputs the state has taken
	answers map[int]answer // given for the next step, which is not yet played

	agents *agents

	observe       func(step int, state State, advanced bool)
	observedSteps int
	observedActs  int

	seekable        bool
	work, cloneCost time.Duration
}

// New starts a game, with its Outside parts live and their output dropped.
func New(game *Game, setup Setup) (*Match, error) {
	setup, err := game.Complete(setup)
	if err != nil {
		return nil, err
	}
	m, err := Record{Game: game, Setup: setup}.Open()
	if err != nil {
		return nil, err
	}
	m.Live(func(int, string) {})
	return m, nil
}

// Live lets the match launch Outside parts once it passes the end of its record.
// Their output goes to log, from any goroutine. Call it before the first step.
func (m *Match) Live(log func(seat int, line string)) {
	m.agents = &agents{log: log, seats: map[int]*seatedAgent{}}
}

// Observe has f called when a step is played, or an action taken, for the first time.
func (m *Match) Observe(f func(step int, state State, advanced bool)) { m.observe = f }

// KeepCheckpoints makes seeks quick, in bounded memory.
func (m *Match) KeepCheckpoints() { m.seekable = true }

// Close returns when no Outside part is left running.
func (m *Match) Close() {
	if m.agents != nil {
		m.agents.closeAll()
		m.agents.closing.Wait()
	}
}

// State returns the present state, which the next step changes. After an
// interrupted step it is nil until a Seek.
func (m *Match) State() State { return m.state }

// Position returns how many steps lie behind the present state.
func (m *Match) Position() int { return m.step }

// Parts returns who sits where at present. The caller must not change it.
func (m *Match) Parts() []Part { return m.parts }

// Record returns the game so far.
func (m *Match) Record() Record { return m.record }

// Waiting lists the people who may answer now.
func (m *Match) Waiting() []int {
	if m.state == nil || m.state.Result() != nil {
		return nil
	}
	var seats []int
	for _, seat := range m.state.Needs() {
		_, answered := m.answers[seat]
		if IsHuman(m.parts[seat]) && (!answered || m.step < m.record.Steps) {
			seats = append(seats, seat)
		}
	}
	return seats
}

// Run steps until the game is over.
func (m *Match) Run(ctx context.Context) error {
	for {
		if err := m.Step(ctx); errors.Is(err, ErrOver) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// Step plays one step: along the record, or beyond its end.
func (m *Match) Step(ctx context.Context) error {
	if m.state == nil {
		if err := m.Seek(ctx, m.step); err != nil {
			return err
		}
	}
	if m.state.Result() != nil {
		return ErrOver
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	answers, err := m.nextAnswers(ctx)
	if err != nil {
		return err
	}
	if err := m.advance(ctx, answers); err != nil {
		m.state = nil
		return err
	}
	m.arrive(answers)
	return m.applyImmediate()
}

func (m *Match) advance(ctx context.Context, answers []Input) (err error) {
	defer crash.Catch(playingTask, &err)
	if err := m.give(m.state, answers); err != nil {
		return err
	}
	if !m.seekable {
		return m.state.Advance(ctx)
	}
	began := time.Now()
	err = m.state.Advance(ctx)
	m.work += time.Since(began)
	return err
}

// arrive does the bookkeeping for a step that has just been played.
func (m *Match) arrive(answers []Input) {
	m.step++
	m.applied += len(answers)
	if m.step > m.record.Steps {
		m.record.Steps = m.step
		m.record.Inputs = append(m.record.Inputs, answers...)
		clear(m.answers)
		if m.state.Result() != nil {
			m.record.Summary, _ = m.state.Summary() // without one, a replay is merely not verified
			m.agents.closeAll()
		}
	}
	if m.observe != nil && m.step > m.observedSteps {
		m.observedSteps = m.step
		m.observe(m.step, m.state, true)
	}
	if m.seekable {
		m.considerCheckpoint()
	}
}

func (m *Match) considerCheckpoint() {
	if m.record.checkpoints.latest(m.step) == m.step {
		m.work = 0
	}
	if m.work < max(checkpointWork, cloneShare*m.cloneCost) {
		return
	}
	began := time.Now()
	state := m.state.Clone()
	// One slow clone, on a busy machine, must not hold off checkpoints for long.
	m.work, m.cloneCost = 0, min(time.Since(began), 2*m.cloneCost+time.Millisecond)
	m.record.checkpoints = m.record.checkpoints.with(
		checkpoint{step: m.step, applied: m.applied, state: state, parts: m.parts, bytes: state.Bytes()})
}
