package cli

import (
	"fmt"
	"strings"
	"time"

	"botarcade/app/internal/tuning"
)

// tuneLineWidth keeps a line that is drawn over itself within a terminal.
const tuneLineWidth = 79

// tuneProgress redraws one line on a terminal, and elsewhere writes a line now and then.
type tuneProgress struct {
	env   *environment
	marks []tuning.Mark
	shown time.Time
}

func newTuneProgress(env *environment, marks []tuning.Mark) *tuneProgress {
	return &tuneProgress{env, marks, time.Now()}
}

func (p *tuneProgress) show(progress tuning.Progress) {
	if waited := time.Since(p.shown); waited < progressTick || !p.env.terminal && waited < progressLineEvery {
		return
	}
	p.shown = time.Now()
	stage := "best so far"
	if progress.Verifying {
		stage = "checking"
	}
	values := make([]string, len(p.marks))
	for i, mark := range p.marks {
		values[i] = mark.Name + " = " + mark.Format(progress.Best[i])
	}
	line := fmt.Sprintf("%d of %d games; %s: %s", progress.Played, progress.Planned, stage, strings.Join(values, ", "))
	if p.env.terminal {
		fmt.Fprintf(p.env.stderr, "\r%-*.*s", tuneLineWidth, tuneLineWidth, line)
	} else {
		fmt.Fprintln(p.env.stderr, line)
	}
}

func (p *tuneProgress) erase() {
	if p.env.terminal {
		fmt.Fprintf(p.env.stderr, "\r%*s\r", tuneLineWidth, "")
	}
}
