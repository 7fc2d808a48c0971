package frame

import (
	"fmt"
	"time"

	"botarcade/app/internal/editloop"
	"botarcade/engines/match"
	"botarcade/widgets"
)

// OpenRecord shows a recorded game, while the person's own waits as it is.
// It plays from the start, or pauses at a step that is not negative.
func (t *Tab) OpenRecord(name string, record match.Record, step int) {
	t.window.selectTab(t.Game)
	t.inspector.Detach()
	t.loop.OpenReplay(name, record, step)
}

// Replaying reports whether the frame that the tab has drawn is of a recorded game rather than the person's own.
func (t *Tab) Replaying() bool {
	own := t.OwnFrame()
	return t.loop.Replay() != "" && (own == nil || t.frame == nil || t.frame.Serial != own.Serial)
}

func (t *Tab) bringBack() {
	if !t.loop.CanBringBack() {
		t.Shell.Say("No game has been discarded since the app started. Game > Earlier Games has older ones.", widgets.Muted)
	}
	t.loop.BringBack()
}

func (t *Tab) askForEarlierGame() {
	t.loop.EarlierGames(func(games []editloop.EarlierGame) {
		if len(games) == 0 {
			t.Shell.Say("There are no earlier games. A game is kept when it is replaced after a person has played in it.", widgets.Muted)
			return
		}
		var labels []string
		for i, game := range games {
			labels = append(labels, fmt.Sprintf("%d.  %s", i+1, game.Dropped.Local().Format("Monday 2 January 2006, 15:04:05")))
		}
		const explanation = "These games were kept when they were replaced or cut short. They open as replays, in which you can play on."
		t.Shell.Pick("Earlier games", explanation, "Open", labels, func(chosen int) { t.window.Open(games[chosen].Path) })
	})
}

func (t *Tab) saveReplay() {
	frame := t.Frame()
	if frame == nil {
		return
	}
	name := t.Game.ID + time.Now().Format("-2006-01-02-150405") + match.ReplayExtension
	t.Shell.SaveFile("Save the replay", name, func(path string) {
		t.Shell.Write("Saved "+path, func() error { return frame.Record.Save(path) })
	})
}
