package diff

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestCompare_ShowsAMovedLine(t *testing.T) {
	got := Compare("f", "a\r\nb\r\nc\r\n", "b\nc\na")
	want := []Line{{Removed, 1, 0, "a"}, {Unchanged, 2, 1, "b"}, {Unchanged, 3, 2, "c"}, {Added, 0, 3, "a"}}
	if !slices.Equal(got.Lines, want) || got.Added != 1 || got.Removed != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestCompare_HoldsBothTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() (text string) {
		for range random.IntN(400) {
			text += fmt.Sprintln(random.IntN(12))
		}
		return text
	}
	for range 100 {
		before, after := text(), text()
		var gotBefore, gotAfter string
		for _, line := range Compare("f", before, after).Lines {
			if line.Kind != Added {
				gotBefore += line.Text + "\n"
			}
			if line.Kind != Removed {
				gotAfter += line.Text + "\n"
			}
		}
		if gotBefore != before || gotAfter != after {
			t.Fatalf("%q and %q come back as %q and %q", before, after, gotBefore, gotAfter)
		}
	}
}

func TestCompare_StaysExactOverThousandsOfEdits(t *testing.T) {
	var before, after strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&before, "a%d\nb%d\nc%d\nold%d\n", i, i, i, i)
		fmt.Fprintf(&after, "b%d\nc%d\na%d\nnew%d\n", i, i, i, i)
	}
	if got := Compare("f", before.String(), after.String()); got.Added > 10_100 || got.Removed != got.Added {
		t.Errorf("%d lines are added and %d removed, want about 10,000 of each", got.Added, got.Removed)
	}
}
