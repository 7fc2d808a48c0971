package crash

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func explode() { panic("no such cell") }

func TestGuard_SavesOneTraceForEachCause(t *testing.T) {
	folder := t.TempDir()
	SetFolder(folder)
	defer SetFolder("")
	if err := Guard("resting", func() {}); err != nil {
		t.Fatal(err)
	}
	for range 3 {
		failure, ok := errors.AsType[*Error](Guard("playing", explode))
		if !ok || !strings.Contains(failure.Error(), "while playing: no such cell") {
			t.Fatalf("got %v", failure)
		}
		if trace, err := os.ReadFile(failure.TraceFile); err != nil || !strings.Contains(string(trace), "crash.explode") {
			t.Fatalf("the trace is %q, %v", trace, err)
		}
	}
	if files, _ := os.ReadDir(folder); len(files) != 1 {
		t.Errorf("%d traces were saved", len(files))
	}
}
