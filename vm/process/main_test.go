package process

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
)

// The test binary doubles as every kind of misbehaving bot, so that these tests need no interpreter.
const roleVariable = "ARCADE_TEST_ROLE"

func TestMain(m *testing.M) {
	if role := os.Getenv(roleVariable); role != "" {
		act(role)
		os.Exit(0)
	}
	// A version manager's shim would take most of these tests' time.
	if python, err := exec.Command("python3", "-c", "import sys; print(sys.executable)").Output(); err == nil {
		os.Setenv("PATH", filepath.Dir(strings.TrimSpace(string(python)))+string(os.PathListSeparator)+os.Getenv("PATH"))
	}
	goleak.VerifyTestMain(m)
}

func eachRequest(answer func(request string)) {
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		answer(requests.Text())
	}
}

func act(role string) {
	switch role {
	case "noisy":
		eachRequest(func(request string) {
			fmt.Fprint(os.Stderr, strings.Repeat("x", 1<<20), "\n", strings.Repeat("noise\n", 5000))
			fmt.Print(request, "\n\n")
		})
	case "unflushed":
		out := bufio.NewWriter(os.Stdout)
		fmt.Println()
		eachRequest(func(string) { fmt.Fprintln(out) })
	case "slow":
		eachRequest(func(request string) {
			pause, _ := time.ParseDuration(request)
			time.Sleep(pause)
			fmt.Println()
		})
	case "long":
		eachRequest(func(string) { fmt.Println(strings.Repeat("1 2 3\r\n", 4096)) })
	case "flood":
		for {
			fmt.Print("1 2 3 ")
		}
	case "deaf":
		for {
			fmt.Println()
		}
	case "tidy":
		eachRequest(func(string) { fmt.Println() })
		time.Sleep(50 * time.Millisecond)
		fmt.Fprintln(os.Stderr, "log written")
	case "parent":
		// It names itself and a child, and outstays its input.
		child := exec.Command(os.Args[0])
		child.Env = append(os.Environ(), roleVariable+"=sleeper")
		if os.Getenv("ARCADE_TEST_DETACH") != "" {
			child.SysProcAttr = detached()
		}
		if child.Start() == nil {
			fmt.Printf("%d\n%d\n\n", os.Getpid(), child.Process.Pid)
		}
		act("sleeper")
	case "sleeper":
		ignoreTermination()
		time.Sleep(time.Minute)
	case "app":
		os.Setenv(roleVariable, "parent")
		program := self()
		program.binary.compiled = true // so that it runs from a temporary copy
		pids, _ := ask(context.Background(), program.Start(func(string) {}), "\n", 0)
		fmt.Println(strings.Join(pids, " "))
		_, _ = io.Copy(io.Discard, os.Stdin)
	}
}

func self() *Program {
	path, _ := os.Executable()
	data, _ := os.ReadFile(path)
	program, err := Build(filepath.Base(path), path, data)
	if err != nil {
		panic(err)
	}
	return program
}

type logBook struct {
	mu    sync.Mutex
	lines []string
}

func (b *logBook) write(line string) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.lines = append(b.lines, line)
}

func (b *logBook) all() []string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return slices.Clone(b.lines)
}

func launch(t *testing.T, program *Program) (*Process, *logBook) {
	log := &logBook{}
	process := program.Start(log.write)
	t.Cleanup(process.Close)
	return process, log
}

func launchRole(t *testing.T, role string) (*Process, *logBook) {
	t.Setenv(roleVariable, role)
	t.Setenv("GORACE", "atexit_sleep_ms=0")
	return launch(t, self())
}

// ask reads an answer up to its empty line.
func ask(ctx context.Context, p *Process, request string, limit time.Duration) (lines []string, err error) {
	err = p.Exchange(ctx, []byte(request), limit, func(line string) bool {
		if line != "" {
			lines = append(lines, line)
		}
		return line == ""
	})
	return lines, err
}

func mustAsk(t *testing.T, p *Process, request string) []string {
	t.Helper()
	lines, err := ask(t.Context(), p, request, time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

func wantFault(t *testing.T, err error, kind FaultKind, text string) (line int) {
	t.Helper()
	fault, ok := errors.AsType[*Fault](err)
	if !ok || fault.Kind != kind || !strings.Contains(fault.Text, text) {
		t.Fatalf("got %#v, want a fault of kind %d with %q", err, kind, text)
	}
	return fault.Line
}
