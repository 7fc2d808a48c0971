//go:build unix

package process

import (
	"os/exec"
	"path/filepath"
	"runtime"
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

// runsModule answers with what the bot leaves in its variable called answer.
const runsModule = `
import os, sys
def new_game(bot):
    def answer(request):
        names = {}
        sys.path.append(bot.folder)
        exec(bot.code(bot.path), names)
        sys.path.pop()
        return "%d %s" % (os.getpid(), names["answer"])
    return answer`

func TestReuse_PlaysAgainOnlyIfNoTraceIsLeft(t *testing.T) {
	needTool(t, "bot.py")
	const looks = `
import builtins, json, math, random, sys, helper
class Node: pass
answer = [helper.games[:], random.gauss(0, 1), len.__name__, math.pi, hasattr(json.JSONEncoder, "x"), len(sys.path),
    sys.getrecursionlimit(), random.Random.gauss.__doc__[:5], json.decoder.BACKSLASH["n"]]
helper.games.append(Node())
print("playing", end="")
`
	for trace, wantReused := range map[string]bool{
		"":                                    true,
		"builtins.len = lambda x: 0":          false,
		"math.pi = 3":                         false,
		"json.JSONEncoder.x = 1":              false,
		"sys.path.append('x')":                false,
		"sys.setrecursionlimit(5000)":         false,
		"random.Random.gauss.__doc__ = 'new'": false,
		"json.decoder.BACKSLASH['n'] = 'x'":   false,
		"import re, typing\nre.compile('a'), typing.List[Node], random.sample([1], 1)": true,
		"import collections.abc\ncollections.abc.Sequence.register(set)":               false,
		"import os, pathlib, pickle\nos.path.exists(os.getcwd()), os.environ.get('A')": true,
		"import os\nos.environ['A'] = 'b'":                                             false,
		"import os\nos.umask(0)":                                                       false,
		"import os as system\nsystem.umask(0)":                                         false,
		"from os import umask\numask(0)":                                               false,
		"import os\ngetattr(os, 'umask')(0)":                                           false,
		"import warnings\nwarnings.simplefilter('error')":                              false,
	} {
		checkReuse(t, looks, trace, wantReused)
	}
}

func TestReuse_ChecksWhatNumPyKeepsInC(t *testing.T) {
	needTool(t, "bot.py")
	if python, _ := pythonTool.find(); runtime.GOOS == "darwin" || exec.Command(python, "-c", "import numpy").Run() != nil {
		t.Skip("NumPy is not loaded ahead here")
	}
	const looks = `
import numpy as np
answer = [np.random.normal(), np.geterr(), np.getbufsize(), str(np.array([1 / 3])), np.pi]
print("playing", end="")
`
	for trace, wantReused := range map[string]bool{
		"np.zeros((6, 7)).argmax(), np.iinfo(np.int16).max, np.random.seed(5)": true,
		"np.seterr(all='raise')":           false,
		"np.setbufsize(4096)":              false,
		"np.set_printoptions(precision=2)": false,
		"np.pi = 3":                        false,
		"np.empty(3)":                      false,
	} {
		checkReuse(t, looks, trace, wantReused)
	}
}

// checkReuse plays twice with a bot that sets its answer by looks, and then runs trace.
func checkReuse(t *testing.T, looks, trace string, wantReused bool) {
	t.Helper()
	folder := t.TempDir()
	save(t, folder, "helper.py", "games = []", 0o644)
	program, err := Prepare(t.Context(), Source{
		Name: "bot.py", Path: filepath.Join(folder, "bot.py"), Data: []byte(looks + trace), Include: reader(folder), Driver: runsModule,
	})
	if err != nil {
		t.Fatal(err)
	}
	program.launched.Store(true)
	var pids, answers [2]string
	for game := range 2 {
		process, log := launch(t, program)
		err := process.Exchange(t.Context(), []byte("go\n"), 0, func(line string) bool {
			pids[game], answers[game], _ = strings.Cut(line, " ")
			return true
		})
		process.Close()
		if err != nil || !slices.Contains(log.all(), "playing") {
			t.Fatalf("%q: got %v and the log %q", trace, err, log.all())
		}
	}
	if answers[0] != answers[1] || (pids[0] == pids[1]) != wantReused {
		t.Errorf("%q: processes %q gave %q", trace, pids, answers)
	}
	StopIdle()
	wantGone(t, pids[:])
}

func TestWarm_FlushesTheFilesThatABotLeavesOpen(t *testing.T) {
	folder := t.TempDir()
	program := mustPrepare(t, folder, "bot.py", map[string]string{"bot.py": "notes = open('notes', 'w')\nnotes.write('kept')\nprint()"})
	program.launched.Store(true)
	answerOf(t, program, Options{})
	if !isOnDisk(filepath.Join(folder, "notes"), []byte("kept")) {
		t.Error("what it wrote is lost")
	}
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
