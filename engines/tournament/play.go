package tournament

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"botarcade/engines/match"
)

// played is a finished game.
type played struct {
	record match.Record
	result *match.Result
	// transcript is a hash of all moves and the result: equal games have equal ones.
	transcript uint64
	// faults holds each seat's first fault, or "".
	faults []string
}

func play(ctx context.Context, game *match.Game, setup match.Setup) (played, error) {
	m, err := match.New(game, setup)
	if err != nil {
		return played{}, err
	}
	defer m.Close()
	hash, faults := sha256.New(), make([]string, game.Seats())
	var line []byte
	m.Observe(func(_ int, state match.State, _ bool) {
		line = line[:0]
		for _, move := range state.Moves() {
			line = append(append(line, 0, byte(move.Seat)), move.Text...)
		}
		line = append(line, '\n')
		hash.Write(line)
		for _, event := range state.Events() {
			if event.Kind == match.Fault && event.Seat != match.NoSeat && faults[event.Seat] == "" {
				faults[event.Seat] = event.Text
			}
		}
	})
	if err := m.Run(ctx); err != nil {
		return played{}, err
	}
	// A program that was stopped has not lost.
	if err := ctx.Err(); err != nil {
		return played{}, err
	}
	result := m.State().Result()
	fmt.Fprint(hash, result.Winner, result.Reason, result.Scores)
	return played{m.Record(), result, binary.BigEndian.Uint64(hash.Sum(nil)), faults}, nil
}

// failed reports whether a seat's bot crashed, ran out of time or broke a rule.
func (p played) failed(seat int) bool {
	return p.faults[seat] != "" || p.result.Blame != nil && p.result.Blame.Seat == seat
}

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
