package tournament

import (
	"fmt"
	"strconv"
	"strings"
)

// schedule numbers the games. They come in encounters, the games that are
// compared with each other: one opening on one stage, played by a pairing both
// ways round or, in the Score format, by every bot.
//
// All pairings play an opening before any plays the next, so a tournament that
// is cut short is still fair.
type schedule struct {
	pairings [][2]int
	// tables is the number of encounters on one stage with one opening, and size that of their games.
	tables, size     int
	stages, openings int
	alone            bool
}

func newSchedule(p plan) schedule {
	s := schedule{stages: max(1, len(p.Stages))}
	for a := range p.Bots {
		for b := a + 1; b < len(p.Bots) && (a == 0 || p.Format != Gauntlet); b++ {
			s.pairings = append(s.pairings, [2]int{a, b})
		}
	}
	s.tables, s.size, s.openings = len(s.pairings), 2, p.Games/2
	if p.Format == Score {
		s.tables, s.size, s.openings, s.alone = 1, len(p.Bots), p.Games, true
	}
	return s
}

func (s schedule) games() int { return s.openings * s.stages * s.tables * s.size }

// fixture is where a game stands in the schedule.
type fixture struct {
	encounter, opening, stage, table int
	// bots has the one in the first seat first. The second has the other seat, or brings the rivals.
	bots []int
}

// fixture takes a game's index, which counts from 0.
func (s schedule) fixture(index int) fixture {
	f := fixture{encounter: index / s.size}
	f.table, f.stage, f.opening = f.encounter%s.tables, f.encounter/s.tables%s.stages, f.encounter/s.tables/s.stages
	side := index % s.size
	if s.alone {
		f.bots = []int{side}
	} else {
		f.bots = []int{s.pairings[f.table][side], s.pairings[f.table][1-side]}
	}
	return f
}

// holds reports whether a game is in a shard. Encounters stay whole, and are dealt
// along diagonals, so that no shard gets all of a slow pairing.
func (s schedule) holds(shard Shard, index int) bool {
	encounter, each := index/s.size, s.tables*s.stages
	return shard.Count == 0 || (encounter/each+encounter%each)%shard.Count == shard.Index-1
}

// Shard is one of Count parts of a tournament, with an Index from 1. The zero Shard is the whole.
type Shard struct{ Index, Count int }

// UnmarshalText reads "i/n".
func (s *Shard) UnmarshalText(text []byte) error {
	first, second, _ := strings.Cut(string(text), "/")
	index, indexErr := strconv.Atoi(first)
	count, countErr := strconv.Atoi(second)
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return fmt.Errorf("a shard is i/n with i from 1 to n, not %q", text)
	}
	*s = Shard{index, count}
	return nil
}

// MarshalText writes "i/n".
func (s Shard) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%d/%d", s.Index, s.Count), nil }

func (s Shard) describe() string {
	if s.Count == 0 {
		return "the whole tournament"
	}
	return fmt.Sprintf("shard %d/%d", s.Index, s.Count)
}
