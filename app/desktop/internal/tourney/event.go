package tourney

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

const (
	// refresh is the least time between two showings of the standings.
	refresh = 250 * time.Millisecond
	// maxListed bounds the games of one cell that are held in memory.
	maxListed = 50_000
)

// event is a tournament whose games are in a temporary folder, and not in memory.
// Its methods may be called from any goroutine.
type event struct {
	tournament *tournament.Tournament
	game       *match.Game
	folder     string
}

// archive owns the folder of the latest event. One goroutine uses it at a time.
type archive struct {
	folder string
	// busy counts the tournament that is being played.
	busy sync.WaitGroup
}

// open builds a tournament. It goes on with the previous one, which may be nil, if that is the same and unfinished.
func (a *archive) open(ctx context.Context, settings tournament.Settings, previous *event) (*event, *tournament.Run, error) {
	t, err := tournament.New(ctx, settings)
	if err != nil {
		return nil, nil, err
	}
	e := &event{tournament: t, game: settings.Game}
	if previous != nil {
		e.folder = previous.folder
		if run, err := t.Open(ctx, tournament.Shard{}, e.log()); err == nil {
			if done, total := run.Progress(); done < total {
				return e, run, nil
			}
			_ = run.Close() // nothing was written
		} else if ctx.Err() != nil {
			return nil, nil, err
		}
	}
	if e.folder, err = os.MkdirTemp("", "botarcade-tournament-"); err != nil {
		return nil, nil, fmt.Errorf("cannot create the tournament's log: %w", err)
	}
	run, err := t.Open(ctx, tournament.Shard{}, e.log())
	if err != nil {
		_ = os.RemoveAll(e.folder)
		return nil, nil, err
	}
	_ = os.RemoveAll(a.folder) // at worst it is left among the temporary files
	a.folder = e.folder
	return e, run, nil
}

// close waits for a tournament that has been told to stop, and removes its games.
func (a *archive) close() {
	a.busy.Wait()
	_ = os.RemoveAll(a.folder)
}

func (e *event) log() string { return filepath.Join(e.folder, "games"+tournament.LogExtension) }

func (e *event) replayFile(o tournament.Outcome) string {
	return filepath.Join(e.folder, fmt.Sprint(o.Number, match.ReplayExtension))
}

// play shows the standings now and then, and once more at the end.
func (e *event) play(ctx context.Context, run *tournament.Run, show func(report tournament.Report, left time.Duration)) error {
	resumed, total := run.Progress()
	began, over := time.Now(), make(chan error)
	go func() { over <- run.Play(ctx, runtime.GOMAXPROCS(0), e.keep) }()
	for shown := -1; ; {
		var cost time.Duration
		if done, _ := run.Progress(); done != shown {
			var left time.Duration
			if done > resumed {
				left = time.Duration(float64(time.Since(began)) * float64(total-done) / float64(done-resumed))
			}
			asked := time.Now()
			show(run.Report(), left)
			shown, cost = done, time.Since(asked)
		}
		select {
		case err := <-over:
			show(run.Report(), 0)
			if closeErr := run.Close(); closeErr != nil {
				return closeErr
			}
			return err
		case <-time.After(max(refresh, 10*cost)):
		}
	}
}

// keep stores the games of programs, which might not go the same way again.
func (e *event) keep(o tournament.Outcome, record match.Record) error {
	if !slices.ContainsFunc(record.Setup.Parts, tournament.IsProgram) {
		return nil
	}
	return record.Save(e.replayFile(o))
}

func (e *event) record(ctx context.Context, o tournament.Outcome) (match.Record, error) {
	if _, err := os.Stat(e.replayFile(o)); errors.Is(err, fs.ErrNotExist) {
		return e.tournament.Replay(ctx, o)
	}
	return match.OpenReplay(e.replayFile(o), []*match.Game{e.game})
}

// games returns those that suit, up to maxListed, in the order of the schedule.
func (e *event) games(ctx context.Context, suits func(tournament.Outcome) bool) ([]tournament.Outcome, error) {
	ctx, enough := context.WithCancel(ctx)
	defer enough()
	var games []tournament.Outcome
	err := tournament.ReadLog(ctx, e.log(), func(o tournament.Outcome) {
		if suits(o) {
			games = append(games, o)
		}
		if len(games) == maxListed {
			enough()
		}
	})
	if len(games) == maxListed {
		err = nil
	}
	slices.SortFunc(games, func(a, b tournament.Outcome) int { return a.Number - b.Number })
	return games, err
}

func (e *event) saveLog(path string) error {
	data, err := os.ReadFile(e.log())
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}
