// Package verdicttext puts a verdict into words, alike for the window and the command line.
package verdicttext

import (
	"fmt"
	"strings"

	"botarcade/engines/match"
	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
)

// Headline is a verdict in a few words.
type Headline string

// The headlines.
const (
	Measuring         Headline = "Measuring…"
	Better            Headline = "Better"
	Worse             Headline = "Worse"
	NoClearDifference Headline = "No clear difference"
	FailsEveryGame    Headline = "Fails every game"
	NoVerdict         Headline = "No verdict"
)

const (
	// convincingFailures in a row are announced before the comparison is over.
	convincingFailures = 8
	// With lopsidedGames or more, a share of the points within lopsidedShare of none or all earns advice.
	lopsidedGames = 20
	lopsidedShare = 0.03
)

// Text is a verdict's lines. Those that do not apply are empty.
type Text struct {
	Headline Headline
	// Difference is the new mean less the old, exactly as Means has them. It is empty while measuring.
	Difference string
	Means      string
	Interval   string
	Games      string
	// Cautions are what the figures do not show by themselves.
	Cautions []string
}

// Describe words a verdict, which may be unfinished.
func Describe(v tournament.Verdict) Text {
	text := Text{Headline: headline(v), Games: games(v), Cautions: cautions(v)}
	if v.Games == 0 {
		return text
	}
	f := roundedFigures(v)
	if text.Headline != Measuring {
		text.Difference = f.signed(f.new - f.old)
	}
	text.Means = fmt.Sprintf("%s (was %s)", Mean(f.format(f.new), v.ByScore, v.Conceded), f.format(f.old))
	switch {
	case text.Headline == FailsEveryGame && v.New == 0:
		// An interval would allow that a version which gets nothing is the better one.
	case HasInterval(v):
		text.Interval = fmt.Sprintf("95%% interval: %s to %s", f.signed(f.low), f.signed(f.high))
	default:
		text.Interval = "Too few games for an interval"
	}
	return text
}

func headline(v tournament.Verdict) Headline {
	over := v.Progress == 1
	switch {
	case v.FailsEveryGame() && (over || v.Sign != 0 || v.Games >= convincingFailures):
		return FailsEveryGame
	case v.Sign > 0:
		return Better
	case v.Sign < 0:
		return Worse
	case !over:
		return Measuring
	case v.Games == 0:
		return NoVerdict
	}
	return NoClearDifference
}

// Mean says what a figure is.
func Mean(figure string, byScore, conceded bool) string {
	switch {
	case conceded:
		return "Concedes " + figure
	case byScore:
		return "Scores " + figure
	}
	return figure + " of the points"
}

func games(v tournament.Verdict) string {
	against := strings.Join(v.Opponents, ", ")
	if match.IsHuman(v.Replaced) {
		against += " (in your place)"
	} else if v.Replaced != nil {
		against += " (in place of " + v.Replaced.Source().Name + ")"
	}
	switch {
	case against == "":
		return ""
	case v.Games == 0:
		return "Against " + against
	case v.Repeats > 0:
		against += "; " + phrase.Plural(v.Repeats, "repeat") + " left out"
	}
	return phrase.Plural(v.Games, "game") + " each against " + against
}

func cautions(v tournament.Verdict) []string {
	var lines []string
	if v.Failures[1] > 0 {
		line := fmt.Sprintf("It fails in %s (was %s)", phrase.Plural(v.Failures[1], "game"), phrase.Count(v.Failures[0]))
		if len(v.Regressions) > 0 {
			line += ": " + v.Regressions[0].Cause
		}
		lines = append(lines, line)
	} else if v.Failures[0] > 0 {
		lines = append(lines, "The baseline fails in "+phrase.Plural(v.Failures[0], "game")+".")
	}
	if v.Errors > 0 {
		lines = append(lines, fmt.Sprintf("%s could not be played: %v", phrase.Plural(v.Errors, "opening"), v.Error))
	}
	switch {
	case v.TimedOut && v.Games == 0:
		lines = append(lines, "No opening was finished within the time limit.")
	case v.TimedOut && v.Sign == 0:
		lines = append(lines, "Stopped at the time limit.")
	case v.ByScore || v.Sign != 0 || v.Games < lopsidedGames || !v.Differed || v.FailsEveryGame():
	case max(v.Old, v.New) < lopsidedShare:
		lines = append(lines, "Both versions nearly always lose. Try a weaker opponent.")
	case min(v.Old, v.New) > 1-lopsidedShare:
		lines = append(lines, "Both versions nearly always win. Try a stronger opponent.")
	}
	return lines
}

// SameMoves is what stands in place of the first difference when there is none.
const SameMoves = "Both versions make the same moves."

// Regressions counts the games that went worse, or is empty.
func Regressions(v tournament.Verdict) string {
	var counts []string
	for kind, word := range [...]string{tournament.Failed: "failed", tournament.Lost: "newly lost", tournament.ScoredWorse: "scored worse"} {
		if count := v.RegressionCounts[kind]; count > 0 {
			counts = append(counts, phrase.Count(count)+" "+word)
		}
	}
	return strings.Join(counts, ", ")
}

// Outcome says how one game went worse.
func Outcome(r tournament.Regression, v tournament.Verdict) string {
	scores := fmt.Sprintf("%s (was %s)", Mean(phrase.Count(int64(r.NewValue)), true, v.Conceded), phrase.Count(int64(r.OldValue)))
	switch {
	case r.Kind == tournament.Failed:
		return "Fails: " + r.Cause
	case r.Kind == tournament.ScoredWorse:
		return scores
	case v.ByScore:
		return "Loses, and the baseline won. " + scores
	}
	return "Loses, and the baseline won"
}

// Seating says where the bot sat in a game, and against whom.
func Seating(r tournament.Regression) string {
	return r.New.Game.Slots[r.Seats[0]].Label + " against " + strings.Join(r.Opponents, ", ")
}

// Moment names the time of a first difference, such as "move 7".
func Moment(p *tournament.Parting) string { return p.New.Record.Game.Unit + " " + phrase.Count(p.Time) }

// Choices returns the two moves, less the leading items that they share, since only the start of each may have room.
func Choices(p *tournament.Parting) (before, after string) {
	const separator = ", "
	before, after = p.Old.Move, p.New.Move
	for {
		a, restA, moreA := strings.Cut(strings.TrimPrefix(before, "…"), separator)
		b, restB, moreB := strings.Cut(strings.TrimPrefix(after, "…"), separator)
		if a != b || !moreA || !moreB {
			return before, after
		}
		before, after = "…"+restA, "…"+restB
	}
}
