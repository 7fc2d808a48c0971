package engines

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

// table is a short game, with a bot under test in the first seat.
type table struct {
	options match.Options
	// others fill the slots after the first.
	others []string
	// program is the extension of the plan's program.
	program string
}

var tables = map[string]table{
	"sharedmem": {match.Options{"rounds": "40"}, []string{"builtin:drifter"}, ".py"},
	"connect4":  {nil, []string{"builtin:random"}, ".js"},
	"lambdaman": {nil, nil, ".py"},
	"life":      {match.Options{"generations": "80"}, []string{"builtin:gardener", ""}, ".py"},
	"tactix":    {nil, []string{"builtin:grabber"}, ".py"},
}

func gameCalled(id string) *match.Game {
	games := Games()
	return games[slices.IndexFunc(games, func(game *match.Game) bool { return game.ID == id })]
}

func needToolFor(t testing.TB, file string) {
	t.Helper()
	if tool, ok := map[string]string{".py": "python3", ".js": "node", ".go": "go"}[filepath.Ext(file)]; ok {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skip(err)
		}
	}
}

func setupWith(t testing.TB, game *match.Game, bot string) match.Setup {
	t.Helper()
	needToolFor(t, bot)
	setup := matchtest.Setup(t, game, match.Options{"answer-ms": "off"}, append([]string{bot}, tables[game.ID].others...)...)
	for key, value := range tables[game.ID].options {
		setup.Options[key] = value
	}
	return setup
}

func botFile(t testing.TB, name, source string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// transcript is what a game showed, step by step.
type transcript struct {
	steps  []string
	faults []match.Event
	drawn  int
}

// follow plays at most so many steps.
func follow(t testing.TB, m *match.Match, steps int) (seen transcript) {
	t.Helper()
	for range steps {
		if err := m.Step(t.Context()); errors.Is(err, match.ErrOver) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		state := m.State().(match.Drawings)
		drawing := state.Drawing(0)
		seen.drawn += len(drawing.Marks) + len(drawing.Plots)
		seen.steps = append(seen.steps, fmt.Sprint(state.Time(), state.Moves(), state.MoveMarks(0), drawing))
		for _, event := range state.Events() {
			if event.Kind == match.Fault || event.Warning {
				seen.faults = append(seen.faults, event)
			}
		}
	}
	return seen
}

func (got transcript) mustEqual(t *testing.T, want transcript, what string) {
	t.Helper()
	if len(got.faults) > 0 || len(got.steps) != len(want.steps) || got.drawn == 0 {
		t.Fatalf("%s: %d steps for %d, %d marks, faults %v", what, len(got.steps), len(want.steps), got.drawn, got.faults)
	}
	for i := range got.steps {
		if got.steps[i] != want.steps[i] {
			t.Fatalf("%s, step %d:\n got %s\nwant %s", what, i+1, got.steps[i], want.steps[i])
		}
	}
}

func eachPlan(t *testing.T, test func(t *testing.T, game *match.Game, script, program match.Setup)) {
	for _, game := range Games() {
		t.Run(game.ID, func(t *testing.T) {
			plan := filepath.Join("testdata", "plans", game.ID)
			test(t, game, setupWith(t, game, plan+".star"), setupWith(t, game, plan+tables[game.ID].program))
		})
	}
}

const wholeGame = 1000

func TestPlan_PlaysTheSameAsScriptAndProgramAndInItsReplay(t *testing.T) {
	eachPlan(t, func(t *testing.T, game *match.Game, script, program match.Setup) {
		want := follow(t, matchtest.Start(t, game, script), wholeGame)
		live := matchtest.Start(t, game, program)
		follow(t, live, wholeGame).mustEqual(t, want, "the program")
		if len(want.steps) < 7 || live.State().Result() == nil {
			t.Fatalf("the game stands at %q after %d steps", live.State().Status(), len(want.steps))
		}

		data, err := live.Record().Encode()
		if err != nil {
			t.Fatal(err)
		}
		record, err := match.DecodeReplay("game.replay", data, Games())
		if err != nil {
			t.Fatal(err)
		}
		replay, err := record.Open()
		if err != nil {
			t.Fatal(err)
		}
		follow(t, replay, wholeGame).mustEqual(t, want, "the replay")
	})
}

func TestProgram_GetsTheWholePictureWhenItJoinsOrResumes(t *testing.T) {
	eachPlan(t, func(t *testing.T, game *match.Game, script, program match.Setup) {
		const joins, steps = 4, 30
		scripted, joined := matchtest.Start(t, game, script), matchtest.Start(t, game, script)
		follow(t, scripted, joins)
		want := follow(t, scripted, steps)

		follow(t, joined, joins)
		if err := joined.Swap(0, program.Parts[0]); err != nil {
			t.Fatal(err)
		}
		follow(t, joined, steps).mustEqual(t, want, "swapped in")

		if err := joined.Seek(t.Context(), joins); err != nil {
			t.Fatal(err)
		}
		joined.Branch()
		follow(t, joined, steps).mustEqual(t, want, "after a step back")
	})
}

func TestPlan_Conforms(t *testing.T) {
	eachPlan(t, func(t *testing.T, game *match.Game, script, program match.Setup) {
		matchtest.Conform(t, game, script, 10)
		matchtest.Conform(t, game, program, 10)
	})
}

// answering is a program that gives one answer to every line.
func answering(t *testing.T, expression string) string {
	return botFile(t, "bot.js", `require("readline").createInterface({ input: process.stdin }).on("line", () =>
console.log(`+expression+"));\n")
}

func TestProgram_FailsItsTurnByTheRulesOfTheGame(t *testing.T) {
	for _, c := range []struct{ game, answer, fault, status string }{
		{"connect4", `"thinking..."`, "wrote `thinking...`, but an answer is one JSON object", "Yellow wins: on move 1, Red wrote"},
		{"connect4", `'{"col": 3}'`, `needs the key "column"`, "Yellow wins"},
		{"connect4", `'{"column": 7}'`, "there is no column 7", "Yellow wins"},
		{"connect4", `missing()`, "missing is not defined", "Red crashed"},
		{"tactix", `'{"take": [-1, 0]}'`, "wrote `{\"take\": [-1, 0]}`, but cells count from", "Player 2 wins"},
		{"tactix", `'{"take": [0, 0, 1, 1]}'`, "one row or one column", "Player 2 wins"},
		{"life", `'{"place": [1, 2]}'`, "bot stops playing: it wrote `{\"place\": [1, 2]}`, but a cell is a pair", "gardener leads"},
		{"life", `'{"stamp": [["gilder", 1, 2]]}'`, `no pattern "gilder"`, "gardener leads"},
		{"life", `'{"wait": 0}'`, "at least 1, not 0", "gardener leads"},
		{"lambdaman", `'{"direction": "up"}'`, "step failed: it wrote `{\"direction\": \"up\"}`, but a direction is 0", "to go"},
		{"lambdaman", `missing()`, "missing is not defined", "the program has stopped"},
		{"lambdaman", `"x".repeat(2 << 20)`, "wrote a line of more than", "the program has stopped"},
	} {
		t.Run(c.game+" "+c.answer, func(t *testing.T) {
			t.Parallel()
			game := gameCalled(c.game)
			m := matchtest.Start(t, game, setupWith(t, game, answering(t, c.answer)))
			faults := follow(t, m, 5).faults
			if len(faults) == 0 || !strings.Contains(faults[0].Text, c.fault) || !strings.Contains(m.State().Status(), c.status) {
				t.Fatalf("got %v and %q, want %q and %q", faults, m.State().Status(), c.fault, c.status)
			}
			if pos := faults[0].Pos; pos.File != "bot.js" || c.answer == "missing()" && pos.Line != 2 {
				t.Errorf("the fault is at %v", pos)
			}
		})
	}
}

func TestProgram_PlaysOnAfterABadAnswerInLambdaMan(t *testing.T) {
	game := gameCalled("lambdaman")
	m := matchtest.Start(t, game, setupWith(t, game, answering(t, `(global.n = (global.n || 0) + 1) === 2 ? "oops" : '{"direction": 3}'`)))
	if seen := follow(t, m, 6); len(seen.faults) != 1 || m.State().Moves()[0].Text != "left" || m.State().Sample(nil)[0] == 0 {
		t.Errorf("faults %v, moves %v, %s", seen.faults, m.State().Moves(), m.State().Status())
	}
}

func TestProgram_ThatFailsIsEndedThoughTheWorldGoesOn(t *testing.T) {
	game := gameCalled("life")
	bot := botFile(t, "bot.py", "import sys\nprint('oops', flush=True)\nsys.stdin.read()\nprint('ended', file=sys.stderr)\n")
	m := matchtest.Start(t, game, setupWith(t, game, bot))
	logged := make(chan string, 8)
	m.Live(func(_ int, line string) { logged <- line })
	follow(t, m, 2)
	for line := ""; line != "ended"; {
		select {
		case line = <-logged:
		case <-time.After(time.Minute):
			t.Fatal("the program's input stays open")
		}
	}
}

func TestProgram_ThatPassesAddsNothingToLifesRecord(t *testing.T) {
	game := gameCalled("life")
	setup := setupWith(t, game, answering(t, `(global.n = (global.n || 0) + 1) === 9 ? '{"place": [[1, 1]]}' : '{"wait": 1}'`))
	if inputs := matchtest.Play(t, game, setup).Record().Inputs; len(inputs) != 1 || inputs[0].Step != 8 {
		t.Errorf("the record has %v", inputs)
	}
	matchtest.Conform(t, game, setup, 12)
}

func TestScriptTurn_InLifeSeesWhatEarlierSeatsPlaced(t *testing.T) {
	game := gameCalled("life")
	bot := botFile(t, "bot.star", `def place(world, memory):
    print(world.survey(0, 0, 99, 99).alive, world.stamp("block", 10 * world.me, 10 * world.generation + 5))`)
	matchtest.Conform(t, game, matchtest.Setup(t, game, nil, bot, bot, bot), 4)
}
