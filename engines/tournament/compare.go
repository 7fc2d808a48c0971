package tournament

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"botarcade/engines/match"
	"botarcade/engines/tournament/internal/stats"
)

// When a comparison ends, counted in openings.
const (
	maxOpenings = 1000
	// enoughOpenings end it once the answer is clear.
	enoughOpenings = 100
	// alikeOpenings end it if the versions have never parted.
	alikeOpenings = 200
	// staleOpenings in a row that bring no new game show that there are no others.
	staleOpenings = 100
)

// Comparison sets two versions of a bot against the same opponents, in the same
// seats, on the same openings and seeds.
type Comparison struct {
	Game *match.Game
	// Setup is the table at which the person plays.
	Setup match.Setup
	// Seats are those that hold the bot's file.
	Seats    []int
	Old, New match.Part
	// Bundled puts the bundled bots in place of the seated opponents.
	Bundled bool
}

// Verdict is a comparison as far as it has come.
type Verdict struct {
	// Sign is 1 if the new version is clearly better, -1 if it is clearly worse, and otherwise 0.
	Sign int
	// Margin is the new version's mean lead from -1 to 1, with an interval that holds
	// 95% of the time however often it is read. It is a share of the points or,
	// with ByScore, of the higher of the two versions' scores.
	Margin, Low, High float64
	ByScore           bool
	// Old and New are the mean points or scores of a game. Conceded marks scores
	// that are the opponent's, so that less is better.
	Old, New float64
	Conceded bool
	// Games counts what each version played, and Repeats the games that were left out as repeats.
	Games, Repeats int
	// Failures counts the games in which the old and the new version failed.
	Failures [2]int
	// Opponents names who they play. Replaced is nil, or a person or a solver whose seat bundled bots took.
	Opponents []string
	Replaced  match.Part
	// Parting is nil while the versions have played alike.
	Parting *Parting
	// Progress goes from 0 to 1, which it reaches when the comparison is over.
	Progress float64
}

// trial is one opening, played by both versions in each seating.
type trial struct {
	seatings []seatingResult
	parting  *Parting
	err      error
}

// seatingResult has the old version first.
type seatingResult struct {
	values      [2]float64
	transcripts [2]uint64
	failed      [2]bool
}

// Run compares until the answer is clear or no more is to be learnt. It calls report
// at the start and after each opening, with a function that works out the verdict
// so far and is valid only during that call. When Run returns, no bot runs any more.
func (c Comparison) Run(ctx context.Context, workers int, report func(verdict func() Verdict)) (Verdict, error) {
	table := c.table()
	j := &judge{verdict: table.blankVerdict(), seen: map[uint64]bool{}}
	report(j.present)

	var working sync.WaitGroup
	defer working.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// Trials are judged in their order, since those that end first are no fair sample.
	workers = max(1, workers)
	queue := make(chan chan trial, 2*workers)
	var parted atomic.Bool
	working.Go(func() {
		defer close(queue)
		busy := make(chan struct{}, workers)
		for number := 0; number < maxOpenings && send(ctx, busy, struct{}{}); number++ {
			result := make(chan trial, 1)
			if !send(ctx, queue, result) {
				return
			}
			working.Go(func() {
				result <- table.try(ctx, number, !parted.Load())
				<-busy
			})
		}
	})
	for result := range queue {
		t := <-result
		if t.err != nil {
			return j.present(), t.err
		}
		j.add(t)
		parted.Store(j.verdict.Parting != nil)
		if j.verdict.Progress == 1 {
			return j.present(), nil
		}
		report(j.present)
	}
	return j.present(), ctx.Err()
}

func send[T any](ctx context.Context, to chan<- T, value T) bool {
	select {
	case to <- value:
		return true
	case <-ctx.Done():
		return false
	}
}

// judge weighs trials.
type judge struct {
	verdict         Verdict
	leads           stats.Sequence
	sums            [2]float64
	seen            map[uint64]bool
	openings, stale int
	differed        bool
}

func (j *judge) add(t trial) {
	v := &j.verdict
	if v.Parting == nil {
		v.Parting = t.parting
	}
	lead, fresh := 0.0, 0
	for _, s := range t.seatings {
		// Both orders count as one, which keeps the test blind to which version is which.
		key := mix(mix(0, slices.Min(s.transcripts[:])), slices.Max(s.transcripts[:]))
		if j.seen[key] {
			v.Repeats++
			continue
		}
		j.seen[key] = true
		j.differed = j.differed || s.transcripts[0] != s.transcripts[1]
		for version, value := range s.values {
			if j.sums[version] += value; s.failed[version] {
				v.Failures[version]++
			}
		}
		lead += s.lead(v.ByScore)
		fresh++
	}
	j.openings++
	if j.stale++; fresh > 0 {
		// The seatings share an opening, so together they are one piece of evidence.
		j.leads.Add(lead / float64(fresh))
		v.Games, j.stale = v.Games+fresh, 0
	}
	v.Progress = min(1, max(float64(j.openings)/float64(j.openingsWanted()), float64(j.stale)/staleOpenings))
}

func (s seatingResult) lead(byScore bool) float64 {
	lead := s.values[1] - s.values[0]
	if byScore && lead != 0 {
		return lead / max(math.Abs(s.values[0]), math.Abs(s.values[1]))
	}
	return lead
}

func (j *judge) openingsWanted() int {
	switch {
	case !j.differed:
		return alikeOpenings
	case j.leads.Sign() != 0:
		return enoughOpenings
	}
	return maxOpenings
}

func (j *judge) present() Verdict {
	v := j.verdict
	v.Sign, v.Margin = j.leads.Sign(), j.leads.Mean()
	v.Low, v.High = j.leads.Interval()
	games := float64(max(1, v.Games))
	if v.Old, v.New = j.sums[0]/games, j.sums[1]/games; v.Conceded {
		v.Old, v.New = math.Abs(v.Old), math.Abs(v.New)
	}
	return v
}
