package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var sixBySeven = "P1 6 7 " + strings.Repeat("1", 42)

func solveBoard(ctx context.Context, command solveTactixCommand, stdin io.Reader) (stdout, stderr string, err error) {
	var out, diagnostics strings.Builder
	err = command.Run(&environment{ctx: ctx, stdin: stdin, stdout: &out, stderr: &diagnostics, terminal: true})
	return out.String(), diagnostics.String(), err
}

func TestSolveTactix_PrintsTheNimsum(t *testing.T) {
	file := filepath.Join(t.TempDir(), "bar.pbm")
	if err := os.WriteFile(file, []byte("P4 304 1\n"+strings.Repeat("\xff", 38)), 0o600); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"": "2\n", "-": "2\n", file: "304\n"} {
		if got, _, err := solveBoard(t.Context(), solveTactixCommand{File: name}, strings.NewReader("P1 3 2 111 111")); got != want || err != nil {
			t.Errorf("%q gives %q, %v", name, got, err)
		}
	}
}

func TestSolveTactix_RefusesABadBoard(t *testing.T) {
	got, _, err := solveBoard(t.Context(), solveTactixCommand{}, strings.NewReader("P1\n2 1\n1 x"))
	if got != "" || err == nil || !strings.HasPrefix(err.Error(), "stdin:3:3: ") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestSolveTactix_GivesUpWithMinusOne(t *testing.T) {
	interrupted, interrupt := context.WithCancel(t.Context())
	interrupt()
	silent, neverWritten := io.Pipe()
	defer neverWritten.Close()
	for _, test := range []struct {
		ctx     context.Context
		command solveTactixCommand
		stdin   io.Reader
		why     string
		err     error
	}{
		{t.Context(), solveTactixCommand{Memory: 1 << 20}, strings.NewReader(sixBySeven), "(--memory is 1 MiB)", nil},
		{t.Context(), solveTactixCommand{Timeout: 30 * time.Millisecond, Memory: 1 << 40}, strings.NewReader(sixBySeven), "time limit of 30ms", nil},
		{t.Context(), solveTactixCommand{Timeout: 2 * time.Second, Memory: 2 << 30}, strings.NewReader(sixBySeven), "GiB of --memory rather than 2 GiB", nil},
		{t.Context(), solveTactixCommand{Timeout: time.Millisecond}, silent, "time limit", nil},
		{interrupted, solveTactixCommand{}, silent, "interrupted", context.Canceled},
	} {
		got, why, err := solveBoard(test.ctx, test.command, test.stdin)
		if got != "-1\n" || !strings.Contains(why, test.why) || !errors.Is(err, test.err) {
			t.Errorf("want %q: got %q, %q, %v", test.why, got, why, err)
		}
	}
}

func TestByteSize_ReadsUnits(t *testing.T) {
	for flag, want := range map[string]byteSize{
		"4096": 4096, "500M": 500 << 20, "1.5gb": 3 << 29, "8 GiB": 8 << 30, "": 0, "0": 0, "-1G": 0, "lots": 0, "NaN": 0, "1e30": 0,
	} {
		var got byteSize
		if err := got.UnmarshalText([]byte(flag)); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q gives %d, %v", flag, got, err)
		}
	}
}
