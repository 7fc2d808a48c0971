package cli

import (
	"context"
	"os"
	"strings"
	"testing"

	"botarcade/vm/crash"
)

type panicky struct{}

func (panicky) Read([]byte) (int, error)  { panic("a bug") }
func (panicky) Write([]byte) (int, error) { panic("a bug") }

func TestRun_ReportsAPanicAndSavesItsTrace(t *testing.T) {
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, t.TempDir())
	}
	crash.SetFolder("") // forgets the trace of an earlier run, whose folder is gone
	for _, call := range []string{"play connect4", "solve connect4", "solve tactix"} {
		var stderr transcript
		status := Run(t.Context(), strings.Fields(call), panicky{}, panicky{}, &stderr)
		_, file, _ := strings.Cut(stderr.String(), "a bug; the stack trace is in ")
		if trace, _ := os.ReadFile(strings.TrimSpace(file)); status != 1 || !strings.Contains(string(trace), "panicky") {
			t.Errorf("%s: exit %d, %q", call, status, &stderr)
		}
	}
}

func TestRun_CtrlCDuringABuildIsNoBadInput(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "bad.lisp", "(define (main w g) (nothing))")
	putFile(t, "good.asm", columnBot("1"))
	putFile(t, "bad.replay", "{")
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	for _, call := range []string{"play lambdaman bad.lisp", "build bad.lisp -o out", "build good.asm -o out", "replay bad.replay"} {
		var output transcript
		if status := Run(ctx, strings.Fields(call), nil, &output, &output); status != exitInterrupted || output.String() != "" {
			t.Errorf("%s: exit %d, %q", call, status, &output)
		}
	}
	if _, err := os.Stat("out"); err == nil {
		t.Error("an interrupted build wrote its output")
	}
}
