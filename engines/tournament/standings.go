package tournament

import (
	"cmp"
	"math"
	"slices"

	"botarcade/engines/tournament/internal/stats"
)

// Report is the state of a tournament. It holds no timings, so equal tournaments have equal ones.
type Report struct {
	Game   string `json:"game"`
	Format Format `json:"format"`
	Seed   uint64 `json:"seed"`
	// Played of Planned games are over. A game counts in the standings once its whole encounter is.
	Played  int `json:"played"`
	Planned int `json:"planned"`
	// Repeated is the share of the pairs of games that repeat another, from the same start and move for move.
	Repeated  float64    `json:"repeated"`
	Stages    []string   `json:"stages,omitempty"`
	Standings []Standing `json:"standings"`
	// Failures has the first failure of each bot that has failed.
	Failures []Failure `json:"-"`
}

// Failure is a game in which a bot did not build, crashed, ran out of time or broke a rule.
type Failure struct {
	Bot   string
	Game  int
	Cause string
}

// Standing is one bot's line.
type Standing struct {
	// Rank is shared by bots that are level.
	Rank int    `json:"rank"`
	Name string `json:"name"`
	// Elo has a mean of 0, and Margin is half the width of its 95% interval.
	Elo    float64 `json:"elo"`
	Margin float64 `json:"elo_margin"`
	// Points is 1 for a win and a half for a draw. With rivals it is twice that, as in the contest.
	Points float64 `json:"points"`
	Record
	Games int `json:"games"`
	// Failures counts the games in which the bot did not build, crashed, ran out of time or broke a rule.
	Failures int `json:"failures"`
	// Score is the sum of Scores, which has one for each stage. Only games with rivals have them.
	Score  *int64  `json:"score,omitempty"`
	Scores []int64 `json:"scores,omitempty"`
	// Against is the bot's row of the crosstable, in the order of the standings.
	Against []Record `json:"against"`
	// Error tells why the bot does not build.
	Error string `json:"error,omitempty"`
}

// Record counts results: of games in a duel, and otherwise of comparisons of two scores.
type Record struct {
	Wins   int `json:"wins"`
	Draws  int `json:"draws"`
	Losses int `json:"losses"`
}

func (r *Record) count(points float64) {
	switch points {
	case 1:
		r.Wins++
	case 0:
		r.Losses++
	default:
		r.Draws++
	}
}

// Total returns the number of results.
func (r Record) Total() int { return r.Wins + r.Draws + r.Losses }

// Share returns the part of the possible points that was taken, or 0.
func (r Record) Share() float64 {
	return (float64(r.Wins) + float64(r.Draws)/2) / float64(max(1, r.Total()))
}

// snapshot copies the tally. The function that it returns does the slow rest, and needs no lock.
func (t *tally) snapshot() func() Report {
	p := t.plan
	report := Report{Game: p.Game, Format: p.Format, Seed: p.Seed, Played: t.games, Planned: t.schedule.games(), Failures: t.failures()}
	for _, stage := range p.Stages {
		report.Stages = append(report.Stages, stage.Name)
	}
	standings := make([]Standing, len(p.Bots))
	for i, bot := range t.bots {
		s := Standing{Name: p.Bots[i].Name, Error: p.Bots[i].Error, Games: bot.games, Failures: bot.failures, Against: make([]Record, len(p.Bots))}
		if p.Scored {
			s.Score, s.Scores = new(int64), slices.Clone(bot.scores)
			for _, score := range s.Scores {
				*s.Score += score
			}
		}
		standings[i] = s
	}
	pairings := make([]stats.Pairing, len(t.meeting))
	var pairs, repeated float64
	// Pairs differ if their moves do, and also if their starts do.
	freshStarts := min(1, float64(p.Starts)/float64(t.schedule.openings*t.schedule.stages))
	for i, bots := range t.schedule.pairings {
		m := &t.meeting[i]
		pairings[i] = stats.Pairing{A: bots[0], B: bots[1], Pairs: m.pairs, Fresh: max(m.repeats.Fresh(), freshStarts)}
		for side, bot := range bots {
			standings[bot].take(bots[1-side], m.records[side], p.Scored)
		}
		for _, count := range m.pairs {
			pairs, repeated = pairs+float64(count), repeated+float64(count)*(1-pairings[i].Fresh)
		}
	}
	report.Repeated = round(repeated/max(pairs, 1), 1000)
	return func() Report {
		for i, rating := range stats.Rate(len(standings), pairings) {
			standings[i].Elo, standings[i].Margin = round(rating.Elo, 10), round(rating.Margin, 10)
		}
		report.Standings = ranked(standings, p.Format)
		return report
	}
}

func (s *Standing) take(opponent int, record Record, scored bool) {
	s.Against[opponent] = record
	s.Wins, s.Draws, s.Losses = s.Wins+record.Wins, s.Draws+record.Draws, s.Losses+record.Losses
	s.Points = float64(s.Wins) + float64(s.Draws)/2
	if scored {
		s.Points *= 2
	}
}

// round also turns a negative zero into zero.
func round(x, parts float64) float64 { return math.Round(x*parts)/parts + 0 }

func ranked(standings []Standing, format Format) []Standing {
	ahead := func(a, b Standing) int {
		switch format {
		case Score:
			return cmp.Or(cmp.Compare(*b.Score, *a.Score), cmp.Compare(a.Error, b.Error))
		case RoundRobin:
			return cmp.Compare(b.Share(), a.Share())
		}
		return cmp.Compare(b.Elo, a.Elo)
	}
	order := make([]int, len(standings))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(ahead(standings[a], standings[b]), cmp.Compare(standings[a].Name, standings[b].Name))
	})
	sorted := make([]Standing, len(order))
	for place, bot := range order {
		s := standings[bot]
		s.Rank = place + 1
		if place > 0 && ahead(sorted[place-1], s) == 0 {
			s.Rank = sorted[place-1].Rank
		}
		s.Against = make([]Record, len(order))
		for column, opponent := range order {
			s.Against[column] = standings[bot].Against[opponent]
		}
		sorted[place] = s
	}
	return sorted
}
