package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"

	"botarcade/engines"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/engines/tournament"
)

type tournamentCommand struct {
	Format    string           `placeholder:"NAME" help:"round-robin, or gauntlet, in which the first bot meets every other. Lambda-Man also has score, its default."`
	Games     *int             `placeholder:"N" help:"Games for each pairing on each map or board, in pairs with the seats exchanged. The default is 100, and for Lambda-Man each map once."`
	Seed      uint64           `default:"1" help:"Seed for the openings and everything random."`
	Workers   *int             `placeholder:"N" help:"Games to play at once. The default is one for each core."`
	Out       string           `placeholder:"FILE.jsonl" help:"Add each finished game to this log. The same command resumes from it, or extends it with more --games."`
	Shard     tournament.Shard `placeholder:"I/N" help:"Play only part I of N, counted from 1. \"arcade merge\" joins the logs."`
	Replays   string           `placeholder:"FOLDER" help:"Save each game as a replay in this folder."`
	Standings standingsFlags   `embed:""`
}

func (*tournamentCommand) takesFlag(slot match.Slot) bool { return !slot.Solo }

func (c *tournamentCommand) runGame(env *environment, call gameCall) error {
	settings, err := c.settings(env, call)
	if err != nil {
		return wrongCall{err}
	}
	t, err := tournament.New(env.ctx, settings)
	if err != nil {
		return err
	}
	if err := c.Standings.check(c.Out, t.Files()); err != nil {
		return err
	}
	for _, skipped := range t.Skipped() {
		fmt.Fprintf(env.stderr, "Skipped %s: %s.\n", skipped.Path, skipped.Reason)
	}
	failures := failureLog{w: env.stderr, told: map[string]bool{}}
	for _, problem := range t.Problems() {
		failures.told[problem.Bot] = true
		fmt.Fprintln(env.stderr, locate(problem.Loaded.Diagnostics, problem.Loaded.Source, problem.Ref))
		fmt.Fprintf(env.stderr, "%s does not build, and loses its games.\n", problem.Bot)
	}
	keep, err := c.replayKeeper()
	if err != nil {
		return err
	}
	run, err := t.Open(env.ctx, c.Shard, c.Out)
	if err != nil {
		return err
	}
	if err := c.play(env, run, keep, failures); err != nil {
		return err
	}
	return c.Standings.print(env, run.Report())
}

func (c *tournamentCommand) settings(env *environment, call gameCall) (tournament.Settings, error) {
	game, roles := call.game, tournament.RolesOf(call.game)
	settings := tournament.Settings{
		Game: game, Format: cmp.Or(tournament.Format(c.Format), roles.Formats()[0]), Bots: call.bots, Options: call.options, Seed: c.Seed, Log: c.Out,
		Load: func(slot int, ref string) match.Loaded {
			return engines.LoadContext(env.ctx, env.games, game, slot, ref)
		},
	}
	if roles.Stage >= 0 {
		settings.Stages = call.flags[game.Slots[roles.Stage].Flag]
	}
	if len(roles.Rivals) > 0 {
		flag := game.Slots[roles.Rivals[0]].Flag
		settings.Rivals = call.flags[flag]
		if len(settings.Rivals) > len(roles.Rivals) {
			return settings, fmt.Errorf("too many --%s: %s takes at most %d", flag, game.Title, len(roles.Rivals))
		}
	}
	if err := call.checkEnding(); err != nil {
		return settings, err
	}
	switch {
	case !slices.Contains(roles.Formats(), settings.Format):
		return settings, fmt.Errorf("--format must be one of %v for %s, not %q", roles.Formats(), game.Title, c.Format)
	case c.Games != nil && *c.Games < 1:
		return settings, errors.New("--games must be 1 or more")
	case c.Workers != nil && *c.Workers < 1:
		return settings, errors.New("--workers must be 1 or more")
	case c.Shard.Count > 0 && c.Out == "":
		return settings, errors.New("--shard needs --out, or there would be nothing to merge")
	case slices.Contains(call.bots, match.HumanRef) || slices.Contains(call.bots, ""):
		return settings, errors.New("a bot is a file, a folder, builtin:NAME or cmd:COMMAND; people play in the window")
	}
	if c.Games != nil {
		settings.Games = *c.Games
		if settings.Games%2 == 1 && settings.Format != tournament.Score {
			fmt.Fprintf(env.stderr, "Games come in pairs, so each pairing plays %d.\n", settings.Games+1)
		}
	}
	return settings, nil
}

func (c *tournamentCommand) replayKeeper() (func(tournament.Outcome, match.Record) error, error) {
	if c.Replays == "" {
		return nil, nil
	}
	return func(outcome tournament.Outcome, record match.Record) error {
		return saveReplayIn(c.Replays, fmt.Sprintf("game-%06d", outcome.Number), record)
	}, atomicfile.MakeFolder(c.Replays)
}

func saveReplayIn(folder, name string, record match.Record) error {
	path := filepath.Join(folder, name+match.ReplayExtension)
	if err := atomicfile.Check(path, match.ReplayExtension); err != nil {
		return err
	}
	return record.Save(path)
}

func (c *tournamentCommand) play(env *environment, run *tournament.Run, keep func(tournament.Outcome, match.Record) error, failures failureLog) error {
	if done, total := run.Progress(); done > 0 {
		fmt.Fprintf(env.stderr, "%s holds %d of %d games already.\n", c.Out, done, total)
	}
	workers := runtime.GOMAXPROCS(0)
	if c.Workers != nil {
		workers = *c.Workers
	}
	hideProgress := showProgress(env, run, failures)
	err := run.Play(env.ctx, workers, keep)
	hideProgress()
	failures.tell(run.Failures())
	if closeErr := run.Close(); closeErr != nil {
		return closeErr
	}
	if errors.Is(err, context.Canceled) {
		done, total := run.Progress()
		fmt.Fprintf(env.stderr, "Stopped after %d of %d games.\n", done, total)
		if c.Out != "" {
			fmt.Fprintln(env.stderr, "Run the same command to resume.")
		} else if done > 0 {
			_ = writeStandings(env.stderr, run.Report()) // they would be lost otherwise, but are no result
		}
	}
	return err
}

type mergeCommand struct {
	Logs      []string       `arg:"" name:"log" sep:"none" help:"Logs of one tournament, as --out writes them."`
	Out       string         `placeholder:"FILE.jsonl" help:"Add their games to this log, from which the whole tournament can resume."`
	Standings standingsFlags `embed:""`
}

func (c *mergeCommand) Run(env *environment) error {
	c.Logs = expandWildcards(c.Logs)
	// The log is no input to protect: merging into one of the logs only adds to it.
	if err := cmp.Or(c.Standings.check("", c.Logs), c.Standings.check(c.Out, nil)); err != nil {
		return err
	}
	report, err := tournament.Merge(env.ctx, c.Logs, c.Out)
	if err != nil {
		return err
	}
	failureLog{w: env.stderr, told: map[string]bool{}}.tell(report.Failures)
	if report.Played < report.Planned {
		fmt.Fprintf(env.stderr, "warning: the logs hold %d of %d games; a shard is missing or has not finished\n", report.Played, report.Planned)
	}
	return c.Standings.print(env, report)
}
