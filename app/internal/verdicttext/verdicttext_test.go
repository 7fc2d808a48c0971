package verdicttext

import (
	"context"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	os.Exit(m.Run())
}

// thrower is a bot of a game in which each seat draws one random score.
type thrower struct {
	Mean, Spread, FailureRate float64
	Luck                      uint64
}

func (*thrower) Source() match.Source { return match.Source{Name: "thrower"} }

type throwState struct {
	match.State
	setup  match.Setup
	result *match.Result
}

func (*throwState) Needs() []int             { return nil }
func (*throwState) Time() int                { return 1 }
func (*throwState) Events() []match.Event    { return nil }
func (*throwState) Summary() ([]byte, error) { return nil, nil }
func (s *throwState) Result() *match.Result  { return s.result }
func (s *throwState) Moves() []match.Move    { return []match.Move{{Text: fmt.Sprint(s.result.Scores)}} }

func (s *throwState) Advance(context.Context) error {
	r := &match.Result{Winner: 1, Text: "over", Scores: make([]float64, len(s.setup.Parts))}
	for seat, part := range s.setup.Parts {
		bot := part.(*thrower)
		random := rand.New(rand.NewPCG(s.setup.Seed+uint64(seat), bot.Luck))
		r.Scores[seat] = math.Round(bot.Mean * math.Exp(bot.Spread*random.NormFloat64()))
		if random.Float64() < bot.FailureRate {
			r.Scores[seat], r.Blame = 0, &match.Blame{Seat: seat}
		}
		if r.Scores[seat] > r.Scores[r.Winner-1] {
			r.Winner = seat + 1
		}
	}
	if _, conceded := s.setup.Options["ghost"]; conceded {
		r.Scores[1] = -r.Scores[1]
	}
	s.result = r
	return nil
}

// throwing is a game by points with two seats, by score with three, and by score conceded with a ghost.
func throwing(roles ...match.Role) *match.Game {
	game := &match.Game{Start: func(setup match.Setup) (match.State, error) { return &throwState{setup: setup}, nil }}
	for _, role := range roles {
		game.Slots = append(game.Slots, match.Slot{Seat: true, Role: role})
		if role == match.RoleGhost {
			game.Options = []match.Option{{Key: "ghost", Words: []string{""}}}
		}
	}
	return game
}

var numberPattern = regexp.MustCompile(`[+−]?\d[\d,.]*`)

func numbersIn(line string) []float64 {
	var numbers []float64
	for _, text := range numberPattern.FindAllString(line, -1) {
		number, _ := strconv.ParseFloat(strings.NewReplacer(",", "", "−", "-").Replace(text), 64)
		numbers = append(numbers, number)
	}
	return numbers
}

// contradiction reads the lines as a person would, and says what does not fit.
func contradiction(text Text, v tournament.Verdict) string {
	over := v.Progress == 1
	if text.Headline == Measuring && (over || text.Difference != "") || text.Headline == NoClearDifference && !over {
		return "the headline does not say whether the verdict is known"
	}
	if v.Games == 0 {
		return ""
	}
	alwaysFails := strings.HasPrefix(strings.Join(text.Cautions, ""), "It fails in "+strings.Fields(text.Games)[0]+" game")
	if text.Headline != Measuring && alwaysFails != (text.Headline == FailsEveryGame) {
		return "the headline does not follow from the failures"
	}
	means := numbersIn(text.Means)
	difference := means[0] - means[1]
	if text.Difference != "" && math.Abs(numbersIn(text.Difference)[0]-difference) > 1e-7 {
		return "the difference is not that of the means"
	}
	side := 0
	if ends := numbersIn(text.Interval); len(ends) > 0 {
		low, high := ends[len(ends)-2], ends[len(ends)-1]
		if difference < low-1e-7 || difference > high+1e-7 {
			return "the interval does not hold the difference"
		}
		if low > 0 {
			side = 1
		} else if high < 0 {
			side = -1
		}
	}
	if strings.HasPrefix(text.Means, "Concedes") {
		side = -side
	}
	if text.Headline != FailsEveryGame && side != map[Headline]int{Better: 1, Worse: -1}[text.Headline] {
		return "the headline does not follow from the interval"
	}
	return ""
}

func TestDescribe_TheFiguresAgreeWithEachOtherAndWithTheHeadline(t *testing.T) {
	seen := map[Headline]bool{}
	rapid.Check(t, func(t *rapid.T) {
		const bot, ghost = match.RoleBot, match.RoleGhost
		roles := rapid.SampledFrom([][]match.Role{{bot, bot}, {bot, bot, bot}, {bot, ghost}}).Draw(t, "roles")
		size := rapid.SampledFrom([]float64{2, 50, 15000}).Draw(t, "size")
		version := func(name string) *thrower {
			return &thrower{
				Mean:        size * rapid.SampledFrom([]float64{1, 1.02, 1.3, 0.7, 4, 0}).Draw(t, name+" mean"),
				Spread:      rapid.SampledFrom([]float64{0.5, 0.05, 1.5}).Draw(t, name+" spread"),
				FailureRate: rapid.SampledFrom([]float64{0, 0, 0, 0.1, 1}).Draw(t, name+" failure rate"),
				Luck:        rapid.Uint64Range(1, 3).Draw(t, name+" luck"),
			}
		}
		c := tournament.Comparison{
			Game: throwing(roles...), Seats: []int{len(roles) - 1}, Old: version("old"), New: version("new"),
			Setup: match.Setup{Seed: rapid.Uint64().Draw(t, "seed")}, Openings: rapid.IntRange(1, 120).Draw(t, "openings"),
		}
		for range roles {
			c.Setup.Parts = append(c.Setup.Parts, &thrower{Mean: size, Spread: 0.5, Luck: 9})
		}
		check := func(v tournament.Verdict) {
			text := Describe(v)
			seen[text.Headline] = true
			if wrong := contradiction(text, v); wrong != "" {
				t.Fatalf("%s: %+v", wrong, text)
			}
		}
		last, err := c.Run(context.Background(), 1, func(verdict func() tournament.Verdict) { check(verdict()) })
		if err != nil {
			t.Fatal(err)
		}
		check(last)
	})
	if len(seen) < 5 {
		t.Errorf("only these headlines were tried: %v", seen)
	}
}

func TestDescribe_Lines(t *testing.T) {
	got := Describe(tournament.Verdict{
		Sign: -1, Margin: -365.0 / 1958, Low: -0.3, High: -0.0001, ByScore: true, Old: 1957.6, New: 1593.4, Games: 40, Opponents: []string{"shy"},
	})
	if want := "{Worse −365 Scores 1,593 (was 1,958) 95% interval: −587 to −1 40 games each against shy []}"; fmt.Sprint(got) != want {
		t.Errorf("got %v, want %s", got, want)
	}
	if got := Describe(tournament.Verdict{Games: 50, Differed: true}).Cautions; len(got) != 1 || !strings.Contains(got[0], "weaker opponent") {
		t.Errorf("two versions that always lose get %q", got)
	}
	if got := Describe(tournament.Verdict{Progress: 1, TimedOut: true}); got.Headline != NoVerdict || !strings.Contains(got.Cautions[0], "time limit") {
		t.Errorf("a comparison that finished no game gets %+v", got)
	}
	before, after := Choices(&tournament.Parting{Old: tournament.Choice{Move: "MOV 0 1 2, 3 4 5, 6 7 8"}, New: tournament.Choice{Move: "MOV 0 1 2, 3 4 5, 6 7 9"}})
	if before != "…6 7 8" || after != "…6 7 9" {
		t.Errorf("the choices are %q and %q", before, after)
	}
}
