//go:build unix

package process

import (
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

func eachSupplier(t *testing.T, test func(t *testing.T)) {
	for name, fork := range map[string]bool{"fork": true, "spares": false} {
		t.Run(name, func(t *testing.T) {
			forkPython = fork
			defer func() { forkPython = true }()
			defer StopIdle()
			test(t)
		})
	}
}

func TestWarm_CarriesNothingFromGameToGame(t *testing.T) {
	eachSupplier(t, func(t *testing.T) {
		program := mustPrepare(t, t.TempDir(), "bot.py", map[string]string{"helper.py": "games = []", "bot.py": `
import builtins, json, os, random, sys, helper
print(helper.games, hasattr(builtins, "patched"), hasattr(json.JSONEncoder, "patched"), os.getenv("PATCHED"),
      sys.getrecursionlimit(), os.getcwd(), random.random(), "\n")
helper.games.append(1)
builtins.patched = json.JSONEncoder.patched = os.environ["PATCHED"] = "yes"
sys.setrecursionlimit(5000)
os.chdir("/")`})
		cold := answerOf(t, program, Options{})
		for range 3 {
			if warm := answerOf(t, program, Options{}); warm != cold {
				t.Errorf("got %q, and in a new interpreter %q", warm, cold)
			}
		}
		if len(warmInterpreters.entries) == 0 {
			t.Error("no interpreter is warm")
		}
	})
}

const reportsProcesses = `
import os, subprocess, time
print(os.getpid(), subprocess.Popen(["sleep", "60"]).pid, os.getppid(), "\n", sep="\n", flush=True)
time.sleep(60)`

func TestWarm_LeavesNoProcess(t *testing.T) {
	program := mustPrepare(t, t.TempDir(), "bot.py", map[string]string{"bot.py": reportsProcesses})
	program.launched.Store(true)
	process, _ := launch(t, program)
	pids := mustAsk(t, process, "\n")
	process.Close()
	wantGone(t, pids[:2])
	if server := pids[2]; server == strconv.Itoa(syscall.Getpid()) || !alive(server) {
		t.Fatal("there is no fork server")
	}
	StopIdle()
	wantGone(t, pids[1:])
}

func TestWarm_SurvivesTheDeathOfItsServer(t *testing.T) {
	program := mustPrepare(t, t.TempDir(), "bot.py", map[string]string{"bot.py": "import os\nprint(os.getppid(), '\\n')"})
	program.launched.Store(true)
	server := strings.TrimSpace(answerOf(t, program, Options{}))
	pid, err := strconv.Atoi(server)
	if err != nil || pid == syscall.Getpid() {
		t.Fatalf("the server is %q", server)
	}
	if err := syscall.Kill(pid, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	wantGone(t, slices.Repeat([]string{server}, 2))
	for range 2 {
		if got := strings.TrimSpace(answerOf(t, program, Options{})); got == server {
			t.Error("the dead server answered")
		}
	}
}
