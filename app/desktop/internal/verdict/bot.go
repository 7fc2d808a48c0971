package verdict

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"time"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/session"
	"botarcade/engines/match"
)

// seatedBot is a file or a command of the person's, with a seat that it has had.
type seatedBot struct {
	ref  string
	seat int
}

func hasVersions(ref string) bool { return session.IsFile(ref) || match.IsCommand(ref) }

func (b seatedBot) name() string {
	if match.IsCommand(b.ref) {
		return b.ref
	}
	return filepath.Base(b.ref)
}

// seatsIn lists the seats that hold the bot now.
func (b seatedBot) seatsIn(tab *frame.Tab) []int {
	return slices.DeleteFunc(tab.Game.SlotsLike(b.seat), func(seat int) bool { return tab.Ref(seat) != b.ref })
}

// source is a version as a seat takes it. The person has seated the bot, so a program may be started.
func (b seatedBot) source(v version) match.Source {
	src := v.Source
	src.Path = b.ref
	if src.Origin == match.FromCommand {
		src.Path, _ = os.Getwd() // without it the command is not started, which its game reports
	}
	return src
}

func (b seatedBot) build(ctx context.Context, game *match.Game, v version) (match.Part, error) {
	src := b.source(v)
	part, diagnostics := game.BuildPart(ctx, b.seat, src, src.Included)
	return part, diagnostics.Err()
}

// timeLabel names a version by when it was saved, with the day unless that is today.
func timeLabel(saved time.Time) string {
	saved = saved.Local()
	if saved.Format(time.DateOnly) == time.Now().Format(time.DateOnly) {
		return saved.Format(time.TimeOnly)
	}
	return saved.Format("2 Jan 15:04")
}
