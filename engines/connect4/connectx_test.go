package connect4

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/process"
)

const agentsFolder = "testdata/connectx/"

var realPython = sync.OnceValues(func() ([]byte, error) {
	return exec.Command("python3", "-c", "import sys; print(sys.executable, end='')").Output()
})

// needPython also steers clear of a version manager's slow shim.
func needPython(t testing.TB) {
	python, err := realPython()
	if err != nil {
		t.Skip(err)
	}
	t.Setenv("ARCADE_PYTHON", string(python))
	t.Cleanup(process.StopIdle)
}

func TestConnectX_PlaysAsOnKaggle(t *testing.T) {
	needPython(t)
	data, err := os.ReadFile(agentsFolder + "games.tsv")
	if err != nil {
		t.Fatal(err)
	}
	endings := map[string]string{fourInARow: "line", seating.Crashed: "error", fullColumn: "invalid"}
	// Each agent is built once, so most of these games are played by warm interpreters.
	parts := map[string]match.Part{}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		row := strings.Split(line, "\t")
		setup := match.Setup{Options: match.Options{widthKey: row[2], heightKey: row[3]}}
		for _, name := range row[:2] {
			if parts[name] == nil {
				parts[name] = setupOf(t, nil, agentsFolder+name).Parts[0]
			}
			setup.Parts = append(setup.Parts, parts[name])
		}
		s := matchtest.Play(t, Game(), setup).State().(*State)
		moves := strings.ReplaceAll(strings.Trim(fmt.Sprint(s.Columns()), "[]"), " ", ",")
		if got := []string{moves, strconv.Itoa(s.winner()), endings[s.reason]}; !slices.Equal(got, row[4:]) {
			t.Errorf("%v: got %v (%s)", row, got, s.Status())
		}
	}
}

// playAgent has an agent play Red, and returns the result and the log. helper.py lies beside it.
func playAgent(t *testing.T, source string) (*match.Result, string) {
	folder := t.TempDir()
	for name, content := range map[string]string{"agent.py": source, "helper.py": "def fail():\n  return 1 / 0"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	m, err := match.New(Game(), setupOf(t, nil, filepath.Join(folder, "agent.py")))
	if err != nil {
		t.Fatal(err)
	}
	var mu sync.Mutex
	var log strings.Builder
	m.Live(func(_ int, line string) {
		mu.Lock()
		defer mu.Unlock()
		log.WriteString(line + "\n")
	})
	err = m.Run(t.Context())
	m.Close()
	if err != nil {
		t.Fatal(err)
	}
	return m.State().Result(), log.String()
}

func TestConnectX_SaysWhyAnAgentLoses(t *testing.T) {
	needPython(t)
	const agent = "\ndef agent(obs):\n  "
	for _, c := range []struct{ source, reason, text, pos string }{
		{agent + "return 3.0", illegalColumn, "not a float: wrap it in int()", "agent.py:2"},
		{agent + "return True", illegalColumn, "returned True", "agent.py:2"},
		{agent + "return '3'", illegalColumn, "must return a column as an int", "agent.py:2"},
		{agent + "return -1", illegalColumn, "returned -1", "agent.py:2"},
		{agent + "return 7", illegalColumn, "there is no column 7", "agent.py"},
		{"import sys" + agent + "sys.exit()", seating.Crashed, "called sys.exit", "agent.py:3"},
		{"import helper" + agent + "helper.fail()", seating.Crashed, "raised ZeroDivisionError", "helper.py:2"},
		{agent + "import helper", seating.Crashed, "only while the agent loads", "agent.py:3"},
		{"import no_such_module", seating.Crashed, "No module named 'no_such_module' in " + os.Getenv("ARCADE_PYTHON"), "agent.py:1"},
		{"print(__file__)", seating.Crashed, "Kaggle does not define it", "agent.py:1"},
		{agent + "return 0\ndef score(a, b, c): pass", seating.Crashed, "last callable, score,", "agent.py:4"},
		{`raise OSError("\x1b[2J")`, seating.Crashed, "raised OSError:  [2J", "agent.py:1"},
		{"def f(obs): pass\ndef agent(*args): f(*args)", seating.Crashed, "Kaggle passes nothing for *args", "agent.py:2"},
		{"import pickle" + agent + "return 7 + pickle.loads(pickle.dumps(obs)).mark", illegalColumn, "there is no column 8", "agent.py"},
		{"x = 1", seating.Crashed, "defines no function", "agent.py"},
		{"import os" + agent + "os._exit(3)", seating.Crashed, "exit status 3", "agent.py"},
	} {
		result, _ := playAgent(t, c.source)
		if result.Winner != 2 || result.Reason != c.reason || !strings.Contains(result.Text, c.text) || result.Blame.Pos.String() != c.pos {
			t.Errorf("%q: got %s at %v: %s", c.source, result.Reason, result.Blame, result.Text)
		}
	}
}

func TestConnectX_LogsPrintsWarningsAndTheTraceback(t *testing.T) {
	needPython(t)
	result, log := playAgent(t, `import os
def agent(obs, config):
    if obs.step == 4:
        raise KeyError("late")
    print(obs.step, obs.remainingOverageTime, config.actTimeout, "é", end="")
    os.write(1, b"raw\n")`)
	for want, count := range map[string]int{"0 60 2 é\n": 1, "2 60 2 é\n": 1, "raw\n": 2, "returned None": 1, `raise KeyError("late")`: 1, "<driver>": 0} {
		if strings.Count(log, want) != count {
			t.Errorf("the log should have %q %d times:\n%s", want, count, log)
		}
	}
	if result.Blame.Pos != (vm.Pos{File: "agent.py", Line: 4}) {
		t.Errorf("the blame is %v", result.Blame)
	}
}

func TestConnectX_OverageComesFromTheBank(t *testing.T) {
	setup := setupOf(t, nil)
	clock := newConnectX(setup, nil).(*connectX)
	for _, used := range []time.Duration{time.Second, 42 * time.Second, 21500 * time.Millisecond, 2 * time.Second} {
		if failure := clock.Charge(used); failure != nil {
			t.Fatalf("after %v: %v", used, failure)
		}
	}
	if request, _ := clock.Ask(begin(t, setup)); !strings.HasPrefix(string(request), "1 7 6 2 0.5 ") {
		t.Errorf("the request is %q", request)
	}
	if failure := clock.Charge(2600 * time.Millisecond); failure == nil || failure.Reason != seating.Timeout {
		t.Errorf("an overdrawn bank gives %v", failure)
	}
}

func TestConnectX_StarterDrawsAndReplays(t *testing.T) {
	needPython(t)
	setup := setupOf(t, nil, "../../resources/connect4/templates/starter.py", "builtin:random")
	s := matchtest.Play(t, Game(), setup).State().(*State)
	if s.reason != fourInARow || len(s.Drawing(0).Marks) == 0 {
		t.Errorf("%s, with the marks %v", s.Status(), s.Drawing(0).Marks)
	}
	matchtest.Conform(t, Game(), setup, 42)
}
