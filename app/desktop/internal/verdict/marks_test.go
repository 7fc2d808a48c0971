package verdict

import (
	"image"
	"slices"
	"testing"

	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

func TestChoiceMarks_ColourWhatDiffers(t *testing.T) {
	arrow := func(from, to int, colour match.Colour) match.Mark {
		return match.Mark{Kind: match.MarkArrow, At: image.Pt(from, 0), To: image.Pt(to, 0), Colour: colour}
	}
	label := func(at int, text string, colour match.Colour) match.Mark {
		return match.Mark{Kind: match.MarkLabel, At: image.Pt(at, 0), Text: text, Colour: colour}
	}
	got := choiceMarks(&tournament.Parting{
		Old: tournament.Choice{Move: "MOV 0 1 2, 3 4 5", Marks: []match.Mark{arrow(0, 1, 0), arrow(3, 4, 0)}},
		New: tournament.Choice{Move: "MOV 6 7 1, 0 1 2, 3 4 9", Marks: []match.Mark{arrow(6, 7, 0), arrow(0, 1, 0), arrow(3, 4, 0)}},
	})
	want := []match.Mark{
		arrow(0, 1, match.Grey), arrow(3, 4, match.Purple), arrow(6, 7, match.Green), arrow(3, 4, match.Green),
		label(4, "Baseline", match.Purple), label(7, "New", match.Green),
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
	got = choiceMarks(&tournament.Parting{
		Old: tournament.Choice{Move: "MOV 0 1 2", Marks: []match.Mark{arrow(0, 1, 0)}}, New: tournament.Choice{Move: "pass"},
	})
	if want := label(0, "New: pass", match.Green); !slices.Contains(got, want) {
		t.Errorf("a pass is drawn as %v", got)
	}
}
