package lambdamantab

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
)

// keySet has a key for each lambdaman.Direction.
type keySet struct {
	name string
	keys [4]fyne.KeyName
}

var keySets = []keySet{
	{"Arrows", [...]fyne.KeyName{fyne.KeyUp, fyne.KeyRight, fyne.KeyDown, fyne.KeyLeft}},
	{"WASD", [...]fyne.KeyName{fyne.KeyW, fyne.KeyD, fyne.KeyS, fyne.KeyA}},
	{"IJKL", [...]fyne.KeyName{fyne.KeyI, fyne.KeyL, fyne.KeyK, fyne.KeyJ}},
	{"GVBN", [...]fyne.KeyName{fyne.KeyG, fyne.KeyN, fyne.KeyB, fyne.KeyV}},
	{"8456", [...]fyne.KeyName{fyne.Key8, fyne.Key6, fyne.Key5, fyne.Key4}},
}

// player is a person at the keyboard.
type player struct {
	seat   int
	figure string
	keySet
}

// playersOf deals the sets of keys in the order of the seats. A lone player gets the first two.
func playersOf(v lambdaman.View) []player {
	var players []player
	for i, sprite := range slices.Concat([]lambdaman.Sprite{v.Man}, v.Ghosts) {
		if !sprite.Human || slices.ContainsFunc(players, func(p player) bool { return p.seat == sprite.Seat }) {
			continue
		}
		figure := "Lambda-Man"
		if i > 0 {
			figure = fmt.Sprintf("ghost %d", i-1)
		}
		players = append(players, player{seat: sprite.Seat, figure: figure})
	}
	slices.SortFunc(players, func(a, b player) int { return a.seat - b.seat })
	if len(players) == 1 {
		players = append(players, players[0])
	}
	for i := range players {
		players[i].keySet = keySets[i]
	}
	return players
}

// isLookingBack is true while the game is paused in its past, where the arrows
// are wanted for the timeline and a steer would drop what came after.
func (v *view) isLookingBack() bool {
	return !v.shown.Playing && v.shown.Step < v.shown.Record.Steps
}

func (v *view) key(event *fyne.KeyEvent) bool {
	for _, p := range v.players {
		if d := slices.Index(p.keys[:], event.Name); d >= 0 && !v.isLookingBack() {
			v.tab.Act(p.seat, lambdaman.Direction(d).String(), nil)
			if !v.shown.Playing {
				v.tab.Play()
			}
			return true
		}
	}
	return false
}

func (v *view) hint() string {
	switch {
	case len(v.players) == 0:
		return ""
	case v.isLookingBack():
		return "Play, and then steer to take over from here"
	}
	var hints []string
	for _, p := range v.players {
		hints = append(hints, p.name+": "+p.figure)
	}
	if first, second := v.players[0], v.players[1]; first.seat == second.seat {
		hints = []string{first.name + " or " + second.name + ": " + first.figure}
	}
	if !v.shown.Playing {
		hints = slices.Insert(hints, 0, "Steer to play")
	}
	return strings.Join(hints, "  ·  ")
}
