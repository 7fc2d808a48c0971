package tournament

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/crash"
)

// played is a finished game.
type played struct {
	record match.Record
	result *match.Result
	// start is a hash of the first position, and transcript one of all moves and the result.
	start, transcript uint64
	// faults holds each seat's first fault.
	faults []fault
}

// fault is how a bot crashed, ran out of time or broke a rule. The zero fault is none.
type fault struct {
	cause string
	step  int
}

// play fails with a *crash.Error if the engine panics.
func play(ctx context.Context, game *match.Game, setup match.Setup) (p played, err error) {
	defer crash.Catch("playing the game", &err)
	m, err := match.New(game, setup)
	if err != nil {
		return played{}, err
	}
	defer m.Close()
	p = played{start: startHash(m.State()), faults: make([]fault, game.Seats())}
	hash := sha256.New()
	var line []byte
	m.Observe(func(step int, state match.State, _ bool) {
		line = line[:0]
		for _, move := range state.Moves() {
			line = append(append(line, 0, byte(move.Seat)), move.Text...)
			if move.Fingerprint != 0 {
				line = fmt.Appendf(line, " (#%08x)", move.Fingerprint) // as version 1 logs hashed it
			}
		}
		line = append(line, '\n')
		hash.Write(line)
		for _, event := range state.Events() {
			if event.Kind == match.Fault {
				p.noteFault(event.Seat, step, event.Pos, event.Text)
			}
		}
	})
	if err := m.Run(match.WithoutDrawings(ctx)); err != nil {
		return played{}, err
	}
	// A program that was stopped has not lost.
	if err := ctx.Err(); err != nil {
		return played{}, err
	}
	p.record, p.result = m.Record(), m.State().Result()
	if blame := p.result.Blame; blame != nil {
		p.noteFault(blame.Seat, p.record.Steps, blame.Pos, p.result.Text)
	}
	fmt.Fprint(hash, p.result.Winner, p.result.Reason, p.result.Scores)
	p.transcript = binary.BigEndian.Uint64(hash.Sum(nil))
	return p, nil
}

func (p played) noteFault(seat, step int, pos vm.Pos, text string) {
	if seat != match.NoSeat && !p.failed(seat) {
		p.faults[seat] = fault{printable(vm.Errorf(pos, "%s", text).Error()), step}
	}
}

// failed reports whether a seat's bot crashed, ran out of time or broke a rule.
func (p played) failed(seat int) bool { return p.faults[seat] != fault{} }

// playedOn reports whether the game went on past a seat's failure, and took no notice of it.
func (p played) playedOn(seat int) bool { return p.result.Blame == nil && p.failed(seat) }

// points is what one of the first two seats took from a duel. A bot that failed
// loses, even where the game itself would let it win on what it had built.
func (p played) points(seat int) float64 {
	switch {
	case p.playedOn(seat):
		return 0
	case p.playedOn(1-seat) || p.result.Winner == seat+1:
		return 1
	case p.result.Winner == 0:
		return 0.5
	}
	return 0
}

// mix folds a hash into another, in a way that depends on their order.
func mix(hash, next uint64) uint64 {
	hash = (hash ^ hash>>31 ^ next) * 0x9E3779B97F4A7C15
	return hash ^ hash>>29
}
