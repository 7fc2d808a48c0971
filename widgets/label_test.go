package widgets

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
)

func TestLabel_WrapsAgainWhenItsWidthChanges(t *testing.T) {
	test.NewTempApp(t)
	label := NewLabel("", Plain)
	label.MaxLines = 3
	label.Set(strings.Repeat("word ", 9)+"end", Plain)
	for _, c := range []struct {
		width float32
		lines int
	}{{600, 1}, {220, 2}, {60, 3}, {600, 1}} {
		label.Resize(fyne.NewSize(c.width, 20))
		if label.Lines != c.lines {
			t.Errorf("at a width of %v it has %d lines, want %d", c.width, label.Lines, c.lines)
		}
	}
}
