package frame

import (
	"fmt"
	"time"

	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/match"
	"botarcade/widgets"
)

// OpenRecord shows a recorded game in place of the person's own, until a restart.
// It plays from the start, or pauses at a step that is not negative.
func (t *Tab) OpenRecord(name string, record match.Record, step int) {
	// Slots that are still loading must not start a game over it.
	t.started, t.quiet = true, t.loading()
	t.window.selectTab(t.Game)
	t.setReplay(name)
	t.control().Open(record, func(err error) {
		if err != nil {
			t.Shell.Do(func() {
				t.Shell.Alert(fmt.Errorf("%s: %w", name, err))
				t.Restart()
			})
		}
	})
	if step >= 0 {
		t.session.Seek(step)
	}
}

// Replaying reports whether the tab shows a recorded game rather than the person's own.
func (t *Tab) Replaying() bool { return t.replay != "" }

func (t *Tab) setReplay(name string) {
	t.replay = name
	t.transport.replayName.Set("Replay: "+name, widgets.Accent)
	if shell.SetShown(t.transport.banner, name != "") && t.object != nil {
		t.object.Refresh()
	}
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
