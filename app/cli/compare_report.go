package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"botarcade/app/internal/verdicttext"
	"botarcade/engines/tournament"
)

// maxPrintedRegressions keeps a verdict on one screen. --json has more.
const maxPrintedRegressions = 8

func writeVerdict(env *environment, oldName, newName string, v tournament.Verdict) error {
	text := verdicttext.Describe(v)
	var out strings.Builder
	fmt.Fprintf(&out, "%s (%s): %s compared with %s\n", text.Headline, text.Difference, newName, oldName)
	for _, line := range append([]string{text.Means, text.Interval, text.Games}, text.Cautions...) {
		if line != "" {
			fmt.Fprintln(&out, line)
		}
	}
	if v.Parting != nil {
		fmt.Fprintln(&out, describeDifference(v.Parting))
	} else if !v.Differed {
		fmt.Fprintln(&out, verdicttext.SameMoves)
	}
	if len(v.Regressions) > 0 {
		fmt.Fprintf(&out, "\nWhere it got worse: %s\n", verdicttext.Regressions(v))
	}
	for _, r := range v.Regressions[:min(len(v.Regressions), maxPrintedRegressions)] {
		fmt.Fprintf(&out, "  Game %d, %s%s, --seed %d --variation %d\n    %s\n",
			r.Game, verdicttext.Seating(r), onStage(r), r.New.Setup.Seed, r.New.Setup.Variation, verdicttext.Outcome(r, v))
		difference, err := r.FirstDifference(env.ctx)
		if err != nil {
			return err
		}
		if difference != nil {
			fmt.Fprintf(&out, "    %s\n", describeDifference(difference))
		}
	}
	if len(v.Regressions) > maxPrintedRegressions {
		fmt.Fprintln(&out, "  --json and --replays give more of them.")
	}
	_, err := io.WriteString(env.stdout, strings.ReplaceAll(out.String(), "−", "-"))
	return err
}

func describeDifference(p *tournament.Parting) string {
	const room = 60
	shorten := func(move string) string {
		if characters := []rune(move); len(characters) > room {
			return string(characters[:room]) + "…"
		}
		return move
	}
	before, after := verdicttext.Choices(p)
	return fmt.Sprintf("First difference at %s: %s (was %s)", verdicttext.Moment(p), shorten(after), shorten(before))
}

func stageOf(r tournament.Regression) string {
	if stage := tournament.RolesOf(r.New.Game).Stage; stage >= 0 {
		return r.New.Setup.Parts[stage].Source().Name
	}
	return ""
}

func onStage(r tournament.Regression) string {
	if stage := stageOf(r); stage != "" {
		return " on " + stage
	}
	return ""
}

// verdictReport is what compare --json prints. docs/verdicts.md explains its keys.
type verdictReport struct {
	Game     string        `json:"game"`
	Seed     uint64        `json:"seed"`
	Verdict  string        `json:"verdict"`
	Headline string        `json:"headline"`
	Measure  string        `json:"measure"`
	Old      versionReport `json:"old"`
	New      versionReport `json:"new"`
	// Difference is the new mean less the old. Low and High are nil with too few games.
	Difference      float64            `json:"difference"`
	Low             *float64           `json:"low"`
	High            *float64           `json:"high"`
	Games           int                `json:"games"`
	Repeats         int                `json:"repeats"`
	Opponents       []string           `json:"opponents"`
	Cautions        []string           `json:"cautions,omitempty"`
	FirstDifference *differenceReport  `json:"first_difference"`
	WorseCounts     map[string]int     `json:"worse_counts"`
	WorseGames      []regressionReport `json:"worse_games"`
}

type versionReport struct {
	Name     string  `json:"name"`
	Mean     float64 `json:"mean"`
	Failures int     `json:"failures"`
}

type differenceReport struct {
	Step int    `json:"step"`
	Time int    `json:"time"`
	Old  string `json:"old"`
	New  string `json:"new"`
}

type regressionReport struct {
	Game            int               `json:"game"`
	Kind            string            `json:"kind"`
	Seed            uint64            `json:"seed"`
	Variation       uint64            `json:"variation"`
	Seat            int               `json:"seat"`
	Opponents       []string          `json:"opponents"`
	Stage           string            `json:"stage,omitempty"`
	Old             float64           `json:"old"`
	New             float64           `json:"new"`
	Cause           string            `json:"cause,omitempty"`
	FirstDifference *differenceReport `json:"first_difference"`
}

var (
	verdictWords = map[verdicttext.Headline]string{
		verdicttext.Better: "better", verdicttext.Worse: "worse", verdicttext.NoClearDifference: "unclear", verdicttext.FailsEveryGame: "fails",
	}
	regressionWords = [...]string{tournament.Failed: "failed", tournament.Lost: "lost", tournament.ScoredWorse: "scored_worse"}
)

func newVerdictReport(ctx context.Context, v tournament.Verdict) (verdictReport, error) {
	text := verdicttext.Describe(v)
	report := verdictReport{
		Verdict: verdictWords[text.Headline], Headline: string(text.Headline), Measure: "points",
		Old: versionReport{Mean: roundOff(v.Old), Failures: v.Failures[0]}, New: versionReport{Mean: roundOff(v.New), Failures: v.Failures[1]},
		Games: v.Games, Repeats: v.Repeats, Opponents: v.Opponents, Cautions: text.Cautions,
		FirstDifference: newDifferenceReport(v.Parting), WorseCounts: map[string]int{}, WorseGames: []regressionReport{},
	}
	report.Difference = roundOff(report.New.Mean - report.Old.Mean)
	if v.Conceded {
		report.Measure = "score_conceded"
	} else if v.ByScore {
		report.Measure = "score"
	}
	if verdicttext.HasInterval(v) {
		low, high := verdicttext.Interval(v)
		report.Low, report.High = new(roundOff(low)), new(roundOff(high))
	}
	for kind, word := range regressionWords {
		report.WorseCounts[word] = v.RegressionCounts[kind]
	}
	for _, r := range v.Regressions {
		difference, err := r.FirstDifference(ctx)
		if err != nil {
			return verdictReport{}, err
		}
		report.WorseGames = append(report.WorseGames, regressionReport{
			Game: r.Game, Kind: regressionWords[r.Kind], Seed: r.New.Setup.Seed, Variation: r.New.Setup.Variation, Seat: r.Seats[0] + 1,
			Opponents: r.Opponents, Stage: stageOf(r), Old: r.OldValue, New: r.NewValue, Cause: r.Cause, FirstDifference: newDifferenceReport(difference),
		})
	}
	return report, nil
}

func newDifferenceReport(p *tournament.Parting) *differenceReport {
	if p == nil {
		return nil
	}
	return &differenceReport{Step: p.Step, Time: p.Time, Old: p.Old.Move, New: p.New.Move}
}

// roundOff removes floating-point noise, and the sign of a zero.
func roundOff(x float64) float64 { return math.Round(x*1e9)/1e9 + 0 }
