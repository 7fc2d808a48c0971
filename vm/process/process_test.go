package process

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"
)

func TestProcess_StandardErrorNeverBlocks(t *testing.T) {
	t.Setenv(roleVariable, "noisy")
	release := make(chan struct{})
	process := self().Start(func(string) { <-release })
	defer process.Close()
	defer close(release)
	for range 10 {
		mustAsk(t, process, "ping\n")
	}
}

func TestProcess_StandardErrorIsLoggedApartAndBounded(t *testing.T) {
	process, log := launchRole(t, "noisy")
	if got := mustAsk(t, process, "ping\n"); !slices.Equal(got, []string{"ping"}) {
		t.Errorf("the answer is %.100q", got)
	}
	process.Close()
	lines := log.all()
	leftOut := func(line string) bool { return strings.HasSuffix(line, "lines of standard error left out)") }
	if len(lines) > 2500 || len(lines[0])+len(lines[1]) > 600 || !slices.Contains(lines, "noise") || !slices.ContainsFunc(lines, leftOut) {
		t.Errorf("the log has %d lines, from %.600q to %q", len(lines), lines[0], lines[len(lines)-1])
	}
}

func TestProcess_TimeOutMentionsFlushing(t *testing.T) {
	process, _ := launchRole(t, "unflushed")
	mustAsk(t, process, "\n")
	_, err := ask(t.Context(), process, "\n", 50*time.Millisecond)
	wantFault(t, err, TimedOut, "within 50ms (does it flush")
}

func TestProcess_HasTimeToWriteItsLogs(t *testing.T) {
	process, log := launchRole(t, "tidy")
	mustAsk(t, process, "\n")
	process.Close()
	if got := log.all(); len(got) != 2 || !strings.Contains(got[0], "the game has ended") || got[1] != "log written" {
		t.Errorf("the log is %q", got)
	}
}

func TestProcess_FirstAnswerHasLonger(t *testing.T) {
	process, _ := launchRole(t, "slow")
	if _, err := ask(t.Context(), process, "300ms\n", 10*time.Millisecond); err != nil {
		t.Fatal(err)
	}
	_, err := ask(t.Context(), process, "1m\n", 10*time.Millisecond)
	wantFault(t, err, TimedOut, "within 10ms")
}

func TestClock_LeavesOutHostLoad(t *testing.T) {
	for _, c := range []struct{ queuedPerTick, want time.Duration }{
		{0, 100 * tick},
		{tick / 2, 100*tick - 99*tick/2},
		{tick, 100 * tick / maxStretch},
	} {
		var queued time.Duration
		clock := clock{queueTimes: func() map[string]time.Duration {
			queued += c.queuedPerTick
			return map[string]time.Duration{"one thread": time.Hour + queued, "another": queued}
		}}
		for range 100 {
			clock.tick()
		}
		if got := clock.used(); got != c.want {
			t.Errorf("queued for %v a tick: used %v, want %v", c.queuedPerTick, got, c.want)
		}
	}
}

func TestExchange_ForgivesThreeLateAnswers(t *testing.T) {
	process := &Process{}
	for answer := 1; answer <= 4; answer++ {
		e := exchange{Process: process, limit: 500 * time.Millisecond, clock: clock{queueTimes: func() map[string]time.Duration { return nil }}}
		var err error
		for err == nil && e.clock.used() < 560*time.Millisecond {
			err = e.checkTime(t.Context())
		}
		if (err != nil) != (answer == 4) {
			t.Fatalf("late answer %d: %v", answer, err)
		}
		e.answered = true
		_ = e.run(t.Context(), nil)
	}
}

func TestProcess_ReadsALongAnswerWhole(t *testing.T) {
	process, _ := launchRole(t, "long")
	for range 3 {
		if got := mustAsk(t, process, "\n"); len(got) != 4096 || got[4095] != "1 2 3" {
			t.Fatalf("got %d lines", len(got))
		}
	}
}

func TestProcess_RefusesAnEndlessLine(t *testing.T) {
	process, _ := launchRole(t, "flood")
	_, err := ask(t.Context(), process, "\n", 0)
	wantFault(t, err, Flooded, "a line of more than 4096 bytes")
}

func TestProcess_AnsweringWithoutReadingIsAFault(t *testing.T) {
	process, _ := launchRole(t, "deaf")
	var err error
	for i := 0; i < 100 && err == nil; i++ {
		_, err = ask(t.Context(), process, strings.Repeat("0 ", 20_000), 0)
	}
	wantFault(t, err, TimedOut, "without reading its input")
}

func TestProcess_ExitIsAFault(t *testing.T) {
	process, _ := launchRole(t, "none")
	_, err := ask(t.Context(), process, "\n", 0)
	wantFault(t, err, Crashed, "exited before the game was over")
}

func TestProcess_StopsWaitingWithItsContext(t *testing.T) {
	process, _ := launchRole(t, "sleeper")
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := ask(ctx, process, strings.Repeat("unread ", 1<<17), 0); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestProgram_WithoutAPathStartsNothing(t *testing.T) {
	t.Setenv("PATH", "")
	program, err := Build("bot.py", "", []byte("not Python at all"))
	if err != nil {
		t.Fatal(err)
	}
	process, _ := launch(t, program)
	_, err = ask(t.Context(), process, "\n", 0)
	wantFault(t, err, Crashed, "starts only when its file is named")
}
