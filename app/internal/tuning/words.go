package tuning

import (
	"fmt"

	"botarcade/app/internal/verdicttext"
	"botarcade/vm/phrase"
)

// Summary is a result in words, alike for the window and the command line.
type Summary struct {
	Headline string
	// Lines explain the headline, and give the verdict's figures.
	Lines []string
}

// Summary claims a gain only if the verdict shows one.
func (r Result) Summary() Summary {
	if r.Verdict == nil {
		line := "No other values had done better than the original ones yet."
		if r.Changed {
			line = "These are the best values so far. No verdict has checked them, so they may be no gain."
		}
		return Summary{"Stopped after " + phrase.Plural(r.Played, "game"), []string{line}}
	}
	v, text := *r.Verdict, verdicttext.Describe(*r.Verdict)
	var s Summary
	switch {
	case r.Improved():
		s.Headline = fmt.Sprintf("%s (%s)", verdicttext.Better, text.Difference)
	case r.Changed:
		s = Summary{"No clear gain", []string{"The tuned values came out ahead, but that may be luck. More games can tell."}}
	case !v.Differed:
		s = Summary{"No gain found", []string{"The other values that were checked changed no move, so the original ones stay."}}
	default:
		s = Summary{"No gain found", []string{"The most promising other values did not come out ahead, so the original ones stay."}}
	}
	s.Lines = append(s.Lines, text.Means+". "+text.Interval+".", "On fresh openings: "+text.Games+".")
	s.Lines = append(s.Lines, text.Cautions...)
	return s
}
