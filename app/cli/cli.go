// Package cli implements the arcade command.
//
// Standard output carries only results. The exit status is 0 when the job ran,
// whoever won, 1 for bad input, 2 for a wrong call and 130 after Ctrl-C.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"sync"

	"github.com/alecthomas/kong"

	"botarcade/app/internal/about"
	"botarcade/app/internal/tuning"
	"botarcade/engines"
	"botarcade/engines/match"
	"botarcade/vm/process"
)

const (
	exitBadInput    = 1
	exitWrongCall   = 2
	exitInterrupted = 130
)

// environment is what a command's Run method receives.
type environment struct {
	ctx    context.Context
	stdin  io.Reader
	stdout io.Writer
	// stderr may be written from several goroutines.
	stderr io.Writer
	// terminal tells whether a person is watching standard error.
	terminal bool
	games    []*match.Game
}

type grammar struct {
	Build   buildCommand     `cmd:"" help:"Assemble or compile a bot into the form that the game's original tools load."`
	Solve   solveCommand     `cmd:"" help:"Solve a position exactly."`
	Replay  replayCommand    `cmd:"" help:"Run a replay and print its result."`
	New     newCommand       `cmd:"" help:"Write a commented starter bot."`
	Merge   mergeCommand     `cmd:"" help:"Merge the logs of a tournament's shards and print its standings."`
	Version kong.VersionFlag `help:"Print the version."`

	Interpreters interpreterFlags `embed:"" group:"Interpreters"`
}

// wrongCall marks an error in the arguments themselves.
type wrongCall struct{ error }

// Run executes one command line and returns its exit status.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	env := &environment{
		ctx: ctx, stdin: stdin, stdout: stdout, stderr: &lockedWriter{w: stderr},
		terminal: isTerminal(stderr), games: engines.Games(),
	}
	err := guarded(func() error { return dispatch(env, args) })
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		return exitInterrupted
	}
	if _, wrong := errors.AsType[wrongCall](err); wrong {
		fmt.Fprintf(env.stderr, "arcade: %v\nTry \"arcade --help\".\n", err)
		return exitWrongCall
	}
	fmt.Fprintln(env.stderr, err)
	return exitBadInput
}

func dispatch(env *environment, args []string) error {
	// The games' grammars take longer to build than a small board takes to solve.
	var groups []*gameGroup
	if len(args) < 2 || args[0] != "solve" {
		groups = gameGroups(env.games)
	}
	answered := false // by --help or --version
	var root grammar
	parser, err := newParser(&root, groups, kong.Writers(env.stdout, env.stderr), kong.Exit(func(int) { answered = true }))
	if err != nil {
		return err
	}
	parsed, err := parser.Parse(args)
	if answered {
		return nil
	} else if err != nil {
		return wrongCall{err}
	}
	if err := root.Interpreters.apply(); err != nil {
		return wrongCall{err}
	}
	defer process.StopIdle()
	for _, group := range groups {
		if run := group.selected(parsed); run != nil {
			return run(env)
		}
	}
	return parsed.Run(env)
}

func gameGroups(games []*match.Game) []*gameGroup {
	return []*gameGroup{
		newGameGroup("play", "Play %s once and print the result.", games, &playCommand{}),
		newGameGroup("tournament", "Rate bots, or folders of them, by playing %s many times.", games, &tournamentCommand{}),
		newGameGroup("compare", "Tell whether a bot for %s got better. Name OLD, NEW and any opponents.", games, &compareCommand{}),
		newGameGroup("tune", "Tune the numbers that have a \"tune LOW..HIGH\" comment in a bot for %s.", games, &tuneCommand{}),
	}
}

func newParser(root *grammar, groups []*gameGroup, options ...kong.Option) (*kong.Kong, error) {
	options = append(options,
		kong.Name("arcade"),
		kong.Description("Plays, builds and solves the games of Bot Arcade. A BOT is a path, builtin:NAME or cmd:COMMAND."),
		kong.Vars{"version": about.Name + " " + about.Version, "tuneGames": strconv.Itoa(tuning.DefaultGames)},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}))
	options = append(options, decimalNumbers()...)
	for _, group := range groups {
		options = append(options, group.mount())
	}
	return kong.New(root, options...)
}

func isTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}

type lockedWriter struct {
	mu sync.Mutex
	w  io.Writer
}

func (l *lockedWriter) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.w.Write(p)
}
