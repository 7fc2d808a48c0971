package cli

import (
	"fmt"

	"botarcade/engines/match"
)

type replayCommand struct {
	File string `arg:"" help:"A replay, from --record or from the window."`
	JSON bool   `name:"json" help:"Print the result as one JSON object."`
}

func (c *replayCommand) Run(env *environment) error {
	record, err := interruptible(env.ctx, func() (match.Record, error) { return match.OpenReplay(c.File, env.games) })
	if err != nil {
		return err
	}
	m, err := record.Open()
	if err == nil {
		m.Observe(newGameLog(env.stderr, record.Game).observe)
		err = m.Seek(env.ctx, record.Steps)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	if record.Differs(m.State()) {
		fmt.Fprintf(env.stderr, "%s: warning: the result differs from the recorded one, which was %s\n", c.File, record.Summary)
	}
	return printResult(env, m.State(), c.JSON)
}
