package verdict

import (
	"fmt"
	"math"
	"strings"

	"botarcade/engines/match"
	"botarcade/engines/tournament"
	"botarcade/vm/phrase"
	"botarcade/widgets"
)

func headline(v tournament.Verdict) (string, widgets.Tone) {
	switch {
	case v.Games == 0:
		return "Playing…", widgets.Muted
	case v.Sign > 0:
		return "Better", widgets.Good
	case v.Sign < 0:
		return "Worse", widgets.Bad
	case v.Failures[1] == v.Games && v.Failures[0] < v.Games:
		return "Fails every game", widgets.Bad
	}
	return "No clear difference", widgets.Plain
}

// percent gives a signed share, with a decimal where that tells more.
func percent(share float64) string {
	decimals := 0
	switch size := math.Abs(share); {
	case size == 0:
		return "0%"
	case size < 0.0005: // an interval that just clears zero must not seem to touch it
		decimals = 2
	case size < 0.0995:
		decimals = 1
	}
	return strings.Replace(fmt.Sprintf("%+.*f%%", decimals, 100*share), "-", "−", 1)
}

// details has a sentence for each paragraph under the interval.
func details(v tournament.Verdict, name string) []string {
	against := strings.Join(v.Opponents, ", ")
	if match.IsHuman(v.Replaced) {
		against += " (in your place)"
	} else if v.Replaced != nil {
		against += " (in place of " + v.Replaced.Source().Name + ")"
	}
	if v.Games == 0 {
		return []string{strings.TrimSuffix(name+" against "+against, " against ")}
	}
	means := fmt.Sprintf("%.0f%% of the points (was %.0f%%)", 100*v.New, 100*v.Old)
	if v.ByScore {
		verb := "Scores"
		if v.Conceded {
			verb = "Concedes"
		}
		means = fmt.Sprintf("%s %s (was %s)", verb, phrase.Count(int64(math.Round(v.New))), phrase.Count(int64(math.Round(v.Old))))
	}
	games := fmt.Sprintf("%s each against %s", phrase.Plural(v.Games, "game"), against)
	if v.Repeats > 0 {
		games += "; " + phrase.Plural(v.Repeats, "repeat") + " left out"
	}
	return []string{fmt.Sprintf("95%% interval: %s to %s", percent(v.Low), percent(v.High)), means, games}
}

// caution is what the figures do not show by themselves, or "".
func caution(v tournament.Verdict) string {
	const enough, lopsided = 20, 0.03
	switch {
	case v.Failures[1] > 0:
		return fmt.Sprintf("It fails in %s (was %s).", phrase.Plural(v.Failures[1], "game"), phrase.Count(v.Failures[0]))
	case v.ByScore || v.Sign != 0 || v.Games < enough || v.Parting == nil:
	case max(v.Old, v.New) < lopsided:
		return "Both versions nearly always lose. Try a weaker opponent."
	case min(v.Old, v.New) > 1-lopsided:
		return "Both versions nearly always win. Try a stronger opponent."
	}
	return ""
}

// differingParts drops the leading items that two lists of moves share, since only the start of each has room.
// A closing "(#digest)" is there only to tell like-sounding moves apart.
func differingParts(before, after string) (string, string) {
	plainBefore, _, _ := strings.Cut(before, " (#")
	if plainAfter, _, _ := strings.Cut(after, " (#"); plainBefore != plainAfter {
		before, after = plainBefore, plainAfter
	}
	const separator = ", "
	for {
		a, restA, moreA := strings.Cut(strings.TrimPrefix(before, "…"), separator)
		b, restB, moreB := strings.Cut(strings.TrimPrefix(after, "…"), separator)
		if a != b || !moreA || !moreB {
			return before, after
		}
		before, after = "…"+restA, "…"+restB
	}
}
