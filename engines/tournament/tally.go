package tournament

import (
	"cmp"
	"slices"

	"botarcade/engines/tournament/internal/stats"
)

// tally adds up outcomes in any order. It holds a game only until its encounter is complete.
type tally struct {
	plan     plan
	schedule schedule
	// done has a bit for each game, up to the latest.
	done    []uint64
	games   int
	pending map[int][]Outcome // by encounter
	meeting []meeting         // like schedule.pairings
	bots    []botTally
}

// meeting is a pairing's record, from its first bot's side.
type meeting struct {
	records [2]Record
	pairs   [5]int
	repeats stats.Repeats
}

type botTally struct {
	games, failures int
	scores          []int64 // by stage
	// firstFailure is that of the game with the lowest number.
	firstFailure Failure
}

func newTally(p plan) *tally {
	t := &tally{plan: p, schedule: newSchedule(p), pending: map[int][]Outcome{}, bots: make([]botTally, len(p.Bots))}
	t.meeting = make([]meeting, len(t.schedule.pairings))
	for i := range t.bots {
		t.bots[i].scores = make([]int64, t.schedule.stages)
	}
	return t
}

func (t *tally) has(index int) bool {
	return index/64 < len(t.done) && t.done[index/64]>>(index%64)&1 != 0
}

// add takes an outcome that the plan admits, unless it has that game already.
func (t *tally) add(o Outcome) {
	index := o.Number - 1
	if t.has(index) {
		return
	}
	if missing := index/64 + 1 - len(t.done); missing > 0 {
		t.done = append(t.done, make([]uint64, missing)...)
	}
	t.done[index/64] |= 1 << (index % 64)
	t.games++

	f := t.schedule.fixture(index)
	t.noteFailures(f, o)
	games := append(t.pending[f.encounter], o)
	t.pending[f.encounter] = games
	if len(games) == t.schedule.size {
		delete(t.pending, f.encounter)
		slices.SortFunc(games, func(a, b Outcome) int { return a.Number - b.Number })
		t.settle(f, games)
	}
}

func (t *tally) noteFailures(f fixture, o Outcome) {
	for side, index := range f.bots {
		first := &t.bots[index].firstFailure
		if cause, failed := o.causeOf(o.Bots[side]); failed && (first.Game == 0 || o.Number < first.Game) {
			*first = Failure{Bot: o.Bots[side], Game: o.Number, Cause: cause}
		}
	}
}

func (t *tally) failures() []Failure {
	var failures []Failure
	for _, bot := range t.bots {
		if bot.firstFailure.Game > 0 {
			failures = append(failures, bot.firstFailure)
		}
	}
	return failures
}

func (t *tally) settle(f fixture, games []Outcome) {
	for _, o := range games {
		for side, index := range t.schedule.fixture(o.Number - 1).bots {
			bot := &t.bots[index]
			bot.games++
			if slices.Contains(o.Failed, o.Bots[side]) {
				bot.failures++
			}
			if side == 0 && t.plan.Scored {
				bot.scores[f.stage] += *o.Score
			}
		}
	}
	if !t.schedule.alone {
		t.meeting[f.table].add(f.stage, games[0], games[1], t.plan.Scored)
		return
	}
	for i, pairing := range t.schedule.pairings {
		t.meeting[i].add(f.stage, games[pairing[0]], games[pairing[1]], true)
	}
}

// add takes the game that each of the two bots began.
func (m *meeting) add(stage int, first, second Outcome, scored bool) {
	var results [][2]float64
	if scored {
		results = [][2]float64{compareScores(first, second)}
	} else {
		results = [][2]float64{{first.Points[0], first.Points[1]}, {second.Points[1], second.Points[0]}}
	}
	lead := 0.0
	for _, points := range results {
		m.records[0].count(points[0])
		m.records[1].count(points[1])
		lead += points[0] - points[1]
	}
	m.pairs[int(2+2*lead/float64(len(results)))]++
	pair := mix(mix(uint64(stage), first.Transcript), second.Transcript)
	if len(first.Failed)+len(second.Failed) > 0 {
		// A game that a failure cut short has too few moves to tell its opening by.
		pair = mix(pair, first.Variation)
	}
	m.repeats.Add(pair)
}

// compareScores gives the points of two games in which the higher score wins. A bot that could not play loses.
func compareScores(first, second Outcome) [2]float64 {
	absent := func(name string) bool {
		return slices.ContainsFunc([]Outcome{first, second}, func(o Outcome) bool { return o.Forfeited() && slices.Contains(o.Failed, name) })
	}
	switch a, b := absent(first.Bots[0]), absent(second.Bots[0]); {
	case a && b:
		return [2]float64{0, 0}
	case a:
		return [2]float64{0, 1}
	case b:
		return [2]float64{1, 0}
	}
	points := float64(1+cmp.Compare(*first.Score, *second.Score)) / 2
	return [2]float64{points, 1 - points}
}
