package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"

	"botarcade/engines/tactix"
	"botarcade/vm/text"
)

type solveTactixCommand struct {
	File    string        `arg:"" optional:"" help:"A PBM board or a black-and-white PNG. Standard input by default."`
	Timeout time.Duration `placeholder:"DURATION" help:"Give up after this long, such as 90s or 10m. No limit by default."`
	Memory  byteSize      `placeholder:"SIZE" help:"Give up rather than use more memory, such as 500M or 4G. Half of the machine's by default."`
}

// Run prints -1 for a board that it gives up on, as the contest asks.
func (c *solveTactixCommand) Run(env *environment) error {
	if c.Timeout < 0 {
		return wrongCall{errors.New("--timeout cannot be negative")}
	}
	ctx := env.ctx
	if c.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, c.Timeout)
		defer cancel()
	}
	solver := &tactix.Solver{Memory: int64(c.Memory)}
	if solver.Memory == 0 {
		solver.Memory = tactix.DefaultMemory()
	}
	nimsum, err := c.solve(ctx, env, solver)
	var why string
	switch {
	case err == nil:
		_, err = fmt.Fprintln(env.stdout, nimsum)
		return err
	case env.ctx.Err() != nil:
		why, err = "interrupted"+searchAdvice(solver), context.Canceled
	case ctx.Err() != nil:
		why, err = fmt.Sprintf("the time limit of %v was reached%s", c.Timeout, searchAdvice(solver)), nil
	case errors.Is(err, tactix.ErrMemory):
		why, err = fmt.Sprintf("%v (--memory is %v)", err, byteSize(solver.Memory)), nil
	default:
		return err
	}
	fmt.Fprintln(env.stderr, "not solved:", why)
	if _, failed := fmt.Fprintln(env.stdout, -1); failed != nil {
		return failed
	}
	return err
}

// searchAdvice tells how to avoid a search that stood in for a table, if there was one.
func searchAdvice(solver *tactix.Solver) string {
	wanted := solver.Progress().Wanted
	if wanted == 0 {
		return ""
	}
	return fmt.Sprintf("; with about %v of --memory rather than %v it would be many times faster", byteSize(wanted), byteSize(solver.Memory))
}

func (c *solveTactixCommand) solve(ctx context.Context, env *environment, solver *tactix.Solver) (int, error) {
	board, err := interruptible(ctx, func() (*tactix.Board, error) { return c.read(env) })
	if err != nil {
		return 0, err
	}
	if env.terminal {
		defer showTactixProgress(env, solver)()
	}
	return solver.Nimsum(ctx, board)
}

func (c *solveTactixCommand) read(env *environment) (*tactix.Board, error) {
	name := c.File
	var data []byte
	var err error
	if name == "" || name == "-" {
		name = "stdin"
		data, err = text.ReadAll(name, env.stdin, tactix.MaxPBMBytes)
	} else {
		data, err = text.ReadFile(name, tactix.MaxPBMBytes)
	}
	if err != nil {
		return nil, err
	}
	return tactix.ParsePBM(name, data)
}

// showTactixProgress draws a bar for a solve that lasts, until stop is called.
func showTactixProgress(env *environment, solver *tactix.Solver) (stop func()) {
	const steps = 1000
	bar := progressbar.NewOptions(steps, progressbar.OptionSetWriter(env.stderr), progressbar.OptionSetWidth(24), progressbar.OptionSetPredictTime(false))
	done, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		ticks := time.NewTicker(500 * time.Millisecond)
		defer ticks.Stop()
		// A terminal that cannot be written to is no reason to stop solving.
		for drawn := false; ; drawn = true {
			select {
			case <-ticks.C:
				progress := solver.Progress()
				status := fmt.Sprintf("%.1f million positions, %v", float64(progress.Positions)/1e6, byteSize(progress.Bytes))
				if progress.Wanted > 0 {
					status = fmt.Sprintf("searching, as a table needs %v", byteSize(progress.Wanted))
				}
				bar.Describe(status)
				_ = bar.Set(int(steps * progress.Fraction()))
			case <-done:
				if drawn {
					_ = bar.Clear()
				}
				return
			}
		}
	}()
	return func() {
		close(done)
		<-stopped
	}
}

// byteSize is a flag such as 512M, 1.5GB or 8GiB. Every unit is a power of 1024.
type byteSize int64

const sizeUnits = "KMGT"

func (s *byteSize) UnmarshalText(flag []byte) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(string(flag)), "B"), "I")
	unit := 1.0
	if number != "" {
		if power := strings.IndexByte(sizeUnits, number[len(number)-1]); power >= 0 {
			number, unit = number[:len(number)-1], math.Pow(1024, float64(power+1))
		}
	}
	n, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if bytes := n * unit; err == nil && !strings.ContainsAny(number, "X_") && bytes >= 1 && bytes < 1<<62 {
		*s = byteSize(bytes)
		return nil
	}
	return fmt.Errorf("%q is not a size such as 500M or 4G", flag)
}

func (s byteSize) String() string {
	size, unit := float64(s), "bytes"
	for _, prefix := range sizeUnits {
		if size >= 1024 {
			size, unit = size/1024, string(prefix)+"iB"
		}
	}
	return strconv.FormatFloat(math.Round(size*10)/10, 'f', -1, 64) + " " + unit
}
