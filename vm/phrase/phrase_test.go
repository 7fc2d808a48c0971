package phrase

import (
	"fmt"
	"testing"
)

func TestNumbers_AreGroupedAndCounted(t *testing.T) {
	got := fmt.Sprintln(Count(-123456), Count(999), Count(uint64(1000)), Plural(1, "cell"), Plural(0, "cell"), Plural(1234, "cell"))
	if want := "-123,456 999 1,000 1 cell 0 cells 1,234 cells\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
