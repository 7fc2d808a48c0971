package endtoend

import (
	"fmt"
	"image"
	"os/exec"
	"testing"
	"time"
)

// speedControls is where a window of the default size has the speed dial and its label.
var speedControls = image.Rect(690, 655, 845, 697)

// untilKeyShows presses a key, and waits for the pixels of an area to change.
func (a *app) untilKeyShows(key string, area image.Rectangle) {
	a.t.Helper()
	before := a.fingerprint(area)
	a.run("xdotool", "key", key)
	a.until("the window to answer the key "+key, func() bool { return a.fingerprint(area) != before })
}

// Fyne drops its links to objects after FYNE_CACHE, which is a minute unless it is set.
func TestWindow_StillRepaintsAfterFynesCacheHasExpired(t *testing.T) {
	t.Run("after a dialog", func(t *testing.T) {
		t.Parallel()
		a, _ := startWithBot(t, "FYNE_CACHE=12s")
		a.untilKeyShows("ctrl+o", board)
		a.untilKeyShows("Escape", board)
		time.Sleep(35 * time.Second)
		a.untilKeyShows("Home", board)
	})
	t.Run("after repaints elsewhere", func(t *testing.T) {
		t.Parallel()
		a, _ := startWithBot(t, "FYNE_CACHE=22s")
		// Fyne sweeps every ten seconds, so the sweep at 30 s is the first to find the board's link expired.
		for began := time.Now(); time.Since(began) < 21*time.Second; time.Sleep(2 * time.Second) {
			a.untilKeyShows("bracketleft", speedControls)
			a.untilKeyShows("bracketright", speedControls)
		}
		time.Sleep(10 * time.Second)
		a.untilKeyShows("Home", board)
	})
}

func TestWindow_PlainKeysWorkOnOtherLayouts(t *testing.T) {
	if _, err := exec.LookPath("setxkbmap"); err != nil {
		t.Skip("setxkbmap is missing; make test installs it")
	}
	// The keys are given by their places: "[" is AltGr+8 on a German keyboard, and a letter's place on a Russian one.
	for layout, slower := range map[string][]string{"de": {"keydown", "108", "key", "17", "keyup", "108"}, "ru": {"key", "34"}} {
		t.Run(layout, func(t *testing.T) {
			a, _ := startWithBot(t)
			a.run("xdotool", "key", "Shift_L") // the first key resets the layout to that of xdotool's keyboard
			a.run("setxkbmap", layout)
			before := a.fingerprint(speedControls)
			a.run("xdotool", slower...)
			a.until("a slower speed", func() bool { return a.fingerprint(speedControls) != before })
		})
	}
}

func TestWindow_FitsTheScreenAtALargeScale(t *testing.T) {
	s := newScreen(t)
	s.environment = []string{"FYNE_SCALE=1.3"}
	a := s.start(t.TempDir())
	a.focus()
	a.until("the window to fit", func() bool {
		var x, y, width, height int
		geometry := a.run("xdotool", "getwindowgeometry", "--shell", a.window)
		_, err := fmt.Sscanf(geometry, "WINDOW="+a.window+"\nX=%d\nY=%d\nWIDTH=%d\nHEIGHT=%d", &x, &y, &width, &height)
		must(t, err)
		return width <= screenWidth+1 && height <= screenHeight
	})
}
