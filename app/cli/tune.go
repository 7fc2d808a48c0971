package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"botarcade/app/internal/tuning"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/vm"
)

type tuneCommand struct {
	Output  string `short:"o" required:"" placeholder:"FILE" help:"Where to write the tuned copy of the bot."`
	Games   int    `default:"${tuneGames}" help:"About how many games to spend in all."`
	Seed    uint64 `default:"1" help:"Seed for the search, the openings and everything random."`
	Workers *int   `placeholder:"N" help:"Games to play at once. The default is one for each core."`
	JSON    bool   `name:"json" help:"Print the result as one JSON object."`
}

func (*tuneCommand) takesFlag(slot match.Slot) bool { return !slot.Solo }

func (c *tuneCommand) check(call gameCall) error {
	switch {
	case len(call.bots) == 0:
		return errors.New("tune needs a bot: arcade tune GAME BOT [OPPONENT]... -o FILE")
	case c.Output == "":
		return errors.New("-o needs the name of a file")
	case c.Games < 1 || c.Games > tuning.MaxGames:
		return fmt.Errorf("--games must be from 1 to %d", tuning.MaxGames)
	case c.Workers != nil && *c.Workers < 1:
		return errors.New("--workers must be 1 or more")
	}
	return nil
}

func (c *tuneCommand) runGame(env *environment, call gameCall) error {
	if err := c.check(call); err != nil {
		return wrongCall{err}
	}
	comparison, versions, err := call.comparison(env, call.bots[:1], call.bots[1:])
	if err != nil {
		return err
	}
	bot, ref := versions[0], call.bots[0]
	comparison.Old, comparison.Setup.Seed = bot.Part, c.Seed
	inputs := bot.Files
	for _, part := range slices.Concat(comparison.Setup.Parts, comparison.Opponents, comparison.Stages) {
		if part != nil {
			inputs = append(inputs, sourceFiles(part.Source())...)
		}
	}
	template, err := tuning.Parse(bot.Source)
	if err != nil {
		return locate(vm.Diagnose(ref, err), bot.Source, ref)
	}
	if len(template.Warnings) > 0 {
		fmt.Fprintln(env.stderr, locate(template.Warnings, bot.Source, ref))
	}
	if err := atomicfile.CheckCopy(c.Output, bot.Source.Name, inputs...); err != nil {
		return refusedOutput(err)
	}
	if isUnmarked(c.Output) {
		return fmt.Errorf("cannot write %s: it has no tune marks, so it is not an earlier tuned copy; choose another name, or delete it first", c.Output)
	}

	job := tuning.Job{Template: template, Comparison: comparison, Games: c.Games, Workers: runtime.GOMAXPROCS(0)}
	if c.Workers != nil {
		job.Workers = *c.Workers
	}
	progress := newTuneProgress(env, template.Marks)
	result, err := job.Run(env.ctx, progress.show)
	progress.erase()
	if errors.Is(err, context.Canceled) {
		return c.keepUnfinished(env, template, bot.Source, result)
	} else if diagnostics, placed := errors.AsType[vm.Diagnostics](err); placed {
		return locate(diagnostics, bot.Source, ref)
	} else if err != nil {
		return err
	}
	// The values are printed even if the file cannot be written after all.
	return errors.Join(c.print(env, call, template, result), c.write(env, template.Fill(result.Values), bot.Source))
}

// isUnmarked tells of a file that tuning cannot have written, such as an opponent that was typed after -o.
func isUnmarked(path string) bool {
	src, err := match.ReadSource(path)
	if err != nil || len(src.Data) == 0 {
		return false
	}
	_, err = tuning.Parse(src)
	return err != nil
}

// keepUnfinished saves what an interrupted search has found. It is no result, so it goes to standard error.
func (c *tuneCommand) keepUnfinished(env *environment, template *tuning.Template, src match.Source, result tuning.Result) error {
	fmt.Fprint(env.stderr, describeTuning(template, result))
	if result.Changed {
		if err := c.write(env, template.Fill(result.Values), src); err != nil {
			return err
		}
	}
	return context.Canceled
}

func (c *tuneCommand) write(env *environment, data []byte, original match.Source) error {
	if err := tuning.WriteCopy(c.Output, data, original); err != nil {
		return err
	}
	fmt.Fprintf(env.stderr, "Wrote %s.\n", c.Output)
	if len(original.Includes) > 0 && !atomicfile.SamePath(filepath.Dir(c.Output), filepath.Dir(original.Path)) {
		fmt.Fprintf(env.stderr, "warning: %s needs the files that %s includes beside it\n", c.Output, original.Name)
	}
	return nil
}

// tuneReport is what tune --json prints. docs/tuning.md explains its keys.
type tuneReport struct {
	Game     string         `json:"game"`
	Seed     uint64         `json:"seed"`
	Games    int            `json:"games"`
	Improved bool           `json:"improved"`
	Changed  bool           `json:"changed"`
	Values   []tunedValue   `json:"values"`
	Verdict  *verdictReport `json:"verdict"`
}

type tunedValue struct {
	Name  string  `json:"name"`
	Line  int     `json:"line"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Old   float64 `json:"old"`
	New   float64 `json:"new"`
	Tried float64 `json:"tried"`
}

func (c *tuneCommand) print(env *environment, call gameCall, template *tuning.Template, result tuning.Result) error {
	if !c.JSON {
		_, err := fmt.Fprint(env.stdout, describeTuning(template, result))
		return err
	}
	verdict := *result.Verdict
	verdict.Regressions = nil // listing them would play each again; that is compare's job
	figures, err := newVerdictReport(env.ctx, verdict)
	if err != nil {
		return err
	}
	figures.Game, figures.Seed, figures.Old.Name, figures.New.Name = call.game.ID, c.Seed, "original", "tuned"
	report := tuneReport{Game: call.game.ID, Seed: c.Seed, Games: result.Played, Improved: result.Improved(), Changed: result.Changed, Verdict: &figures}
	for i, mark := range template.Marks {
		report.Values = append(report.Values, tunedValue{mark.Name, mark.Pos.Line, mark.Low, mark.High, mark.Value, result.Values[i], result.Tried[i]})
	}
	return json.NewEncoder(env.stdout).Encode(report)
}

func describeTuning(template *tuning.Template, result tuning.Result) string {
	summary := result.Summary()
	var out strings.Builder
	fmt.Fprintf(&out, "%s\n%s\n\n", summary.Headline, strings.Join(summary.Lines, "\n"))
	width := 0
	for _, mark := range template.Marks {
		width = max(width, len(mark.Name))
	}
	for i, mark := range template.Marks {
		change := "stays"
		if result.Values[i] != mark.Value {
			change = "-> " + mark.Format(result.Values[i])
		}
		fmt.Fprintf(&out, "%-*s  %s %s\n", width, mark.Name, mark.Format(mark.Value), change)
	}
	return out.String()
}
