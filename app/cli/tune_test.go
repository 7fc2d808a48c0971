package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"

	"botarcade/app/internal/tuning"
	"botarcade/engines"
	"botarcade/engines/match"
)

func tuneJSON(t *testing.T, call string) (report tuneReport, stdout string) {
	t.Helper()
	stdout, _ = callArcade(t, 0, strings.Fields("tune "+call+" --json")...)
	if err := json.Unmarshal([]byte(stdout), &report); err != nil {
		t.Fatalf("%v: %s", err, stdout)
	}
	return report, stdout
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// carelessBot overlooks wins and threats in as many moves of a hundred as its number says.
const carelessBot = `SLIPS = %v  # tune 0..100
def drop(board, memory):
    if random.randrange(100) >= SLIPS:
        for player in (board.me, board.enemy):
            for column in board.moves():
                if board.wins(column, player):
                    return column
    return random.choice(board.moves())
`

func TestTune_ImprovesABadBotInEveryGame(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "maze.txt", "#############\n#\\....=.....#\n#.#.#.#.#.#.#\n#....=%=....#\n#.#.#.#.#.#.#\n#.....=.....#\n#############\n")
	putFile(t, "row.pbm", "P1 7 2 1111111 1111110")
	for _, c := range []struct {
		call, file, source string
		bad                float64
	}{
		{"connect4 bot.star builtin:random --games 600", "bot.star", carelessBot, 100},
		{"sharedmem bot.star builtin:drifter --size 4 --rounds 40 --games 300", "bot.star", `RIPE = %v  # tune 2..100
def move(chip, memory):
    return [(c, random.choice(chip.neighbours[c]), chip.value[c] // 2) for c in chip.mine if chip.value[c] >= RIPE]
`, 100},
		{"tactix bot.star builtin:grabber --board row.pbm --games 500", "bot.star", `CARE = %v  # tune 0..14
def take(board, memory):
    if board.tokens <= CARE:
        for move in board.moves():
            rest = board.after(move)
            if rest.tokens %% 2 == 0 and len(rest.components()) == rest.tokens:
                return move
    return random.choice(board.moves())
`, 0},
		{"life bot.star builtin:sailor --generations 12 --games 140", "bot.star", `PAUSE = %v  # tune 1..12
def place(world, memory):
    world.stamp("r-pentomino", random.randrange(512), random.randrange(512))
    world.wait(PAUSE)
`, 12},
		{"lambdaman bot.star --map maze.txt --games 150", "bot.star", `AIM = %v  # tune 0.0..1.0
def steer(world, memory):
    pill = world.nearest(PILL)
    return world.toward(pill) if pill and random.randrange(100) < 100 * AIM else UP
`, 0.01},
		// This ghost runs away unless Lambda-Man's x is below the number.
		{"lambdaman bot.ghc builtin:forager --map maze.txt --games 400", "bot.ghc", `int 1
mov c,a
mov d,b
int 3
int 5
mov e,1
jlt go,a,c
mov e,3
jgt go,a,c
mov e,2
jlt go,b,d
mov e,0
go: jlt steer,c,%v ; tune 0..20
xor e,2
steer: mov a,e
int 0
hlt
`, 0},
	} {
		original := fmt.Sprintf(c.source, c.bad)
		putFile(t, c.file, original)
		report, stdout := tuneJSON(t, c.call+" -o tuned-"+c.file)
		if !report.Improved || report.Verdict.Verdict != "better" {
			t.Errorf("%s: %s", c.call, stdout)
		}
		tuned := strings.Replace(readFile(t, "tuned-"+c.file), "= 1.0 ", "= 1 ", 1)
		if tuned != fmt.Sprintf(c.source, report.Values[0].New) || readFile(t, c.file) != original {
			t.Errorf("%s: %+v wrote\n%s", c.call, report.Values, tuned)
		}
	}
}

func TestTune_TheSeedAloneDecidesTheAnswer(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "bot.star", fmt.Sprintf(carelessBot, 90)+"IDLE = 0.5  # tune 0.0..1.0\n")
	const call = "connect4 bot.star builtin:random --games 300 -o tuned.star "
	report, one := tuneJSON(t, call+"--workers 1")
	_, many := tuneJSON(t, call+"--workers 7")
	if other, _ := tuneJSON(t, call+"--seed 2"); one != many || other.Values[1] == report.Values[1] {
		t.Errorf("one worker gives %s, seven give %s, and another seed %+v", one, many, other.Values)
	}
	if report.Games < 270 || report.Games > 310 {
		t.Errorf("it spent %d of 300 games", report.Games)
	}
}

func TestTune_SeldomTakesLuckForAGain(t *testing.T) {
	t.Chdir(t.TempDir())
	// The number only shifts the random choices, so each value plays other games, all equally well.
	putFile(t, "bot.star", "SHIFT = 3  # tune 0..1000\ndef drop(board, memory):\n    moves = board.moves()\n    return moves[(random.randrange(len(moves)) + SHIFT) % len(moves)]\n")
	const runs = 20
	claims := 0
	for seed := range runs {
		if report, _ := tuneJSON(t, fmt.Sprint("connect4 bot.star builtin:random --games 400 -o tuned.star --seed ", seed)); report.Improved {
			claims++
		}
	}
	if claims > runs/20 {
		t.Errorf("%d of %d runs claim a gain", claims, runs)
	}
}

func TestTune_SaysSoWhenTheNumbersDoNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	source := "lw r5, 0x10 # tune 0..99\r\n" + columnBot("3")
	putFile(t, "bot.asm", source)
	stdout, _ := callArcade(t, 0, "tune", "connect4", "bot.asm", "builtin:random", "--games", "100", "-o", "tuned.asm")
	if !strings.HasPrefix(stdout, "No gain found\n") || !strings.Contains(stdout, "line 1  0x10 stays") || readFile(t, "tuned.asm") != source {
		t.Errorf("got %s", stdout)
	}
}

func TestTune_TunesAProgram(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no shell")
	}
	t.Chdir(t.TempDir())
	putFile(t, "bot.sh", "#!/bin/sh\nCOLUMN=7 # tune 6..7\nwhile read -r line; do echo \"{\\\"column\\\": $COLUMN}\"; done\n")
	if err := os.Chmod("bot.sh", 0o755); err != nil {
		t.Fatal(err)
	}
	report, stdout := tuneJSON(t, "connect4 bot.sh builtin:random --answer-ms off --games 80 -o tuned.sh")
	if info, _ := os.Stat("tuned.sh"); report.Values[0].New != 6 || info.Mode()&0o100 == 0 {
		t.Errorf("got %s with mode %v", stdout, info.Mode())
	}
}

func TestTune_RefusesBadInput(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "bots/range.asm", "lw r5, 1 # tune 0..9\nlw r0, 3 # tune 0..70000\nyield\n")
	putFile(t, "hole.star", "A = 1 # tune 0..2\nB = 0 # tune 0..2\nC = 1 // (B - 1)\ndef drop(board, memory):\n    return 0\n")
	putFile(t, "mark.asm", "yield\nlw r0, 3 # tune 9\n")
	putFile(t, "plain.asm", columnBot("3"))
	putFile(t, "notes.txt", "mine")
	for _, c := range []struct {
		status     int
		call, want string
	}{
		{1, "bots/range.asm -o out.asm", "range.asm:2: the bot does not build with the value 70000"},
		{1, "hole.star -o out.star", "hole.star:2: the bot does not build with the value 1 "},
		{1, "mark.asm -o out.asm", "mark.asm:2: a mark is"},
		{1, "plain.asm -o out.asm", "no number is marked"},
		{1, "builtin:perfect -o out.asm", "only a bot that is a text file"},
		{1, "hole.star -o notes.txt", "is not a .star file"},
		{1, "bots/range.asm -o plain.asm", "it has no tune marks"},
		{2, "hole.star -o hole.star", "is an input"},
		{2, "bots/range.asm plain.asm -o plain.asm", "is an input"},
		{2, "hole.star -o out.star --games 0", "--games must be"},
		{2, "-o out.star", "needs a bot"},
	} {
		if stdout, stderr := callArcade(t, c.status, strings.Fields("tune connect4 "+c.call)...); stdout != "" || !strings.Contains(stderr, c.want) {
			t.Errorf("%s prints %q and %q, want %q", c.call, stdout, stderr, c.want)
		}
	}
}

// interruptOn is a terminal on which somebody presses Ctrl-C on seeing progress away from the original value.
type interruptOn struct {
	transcript
	interrupt func()
}

func (w *interruptOn) Write(p []byte) (int, error) {
	if line := string(p); strings.Contains(line, "SLIPS = ") && !strings.Contains(line, "SLIPS = 100") {
		w.interrupt()
	}
	return w.transcript.Write(p)
}

func TestTune_CtrlCKeepsTheBestSoFar(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "bot.star", fmt.Sprintf(carelessBot, 100))
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	defer cancel()
	stdout, stderr := &transcript{}, &interruptOn{interrupt: cancel}
	env := &environment{ctx: ctx, stdout: stdout, stderr: stderr, terminal: true, games: engines.Games()}
	err := dispatch(env, strings.Fields("tune connect4 bot.star builtin:random --games 30000 -o tuned.star"))
	if !errors.Is(err, context.Canceled) || stdout.String() != "" || !strings.Contains(stderr.String(), "No verdict has checked them") {
		t.Fatalf("got %v, %q and %q", err, stdout, stderr)
	}
	if strings.Contains(readFile(t, "tuned.star"), "SLIPS = 100") {
		t.Error("the copy has the original value")
	}
}

func TestTune_EveryStarterHasAMark(t *testing.T) {
	for _, game := range engines.Games() {
		for _, slot := range game.Slots[:2] {
			for _, start := range slot.StartingPoints() {
				if _, err := tuning.Parse(match.Source{Name: start.Name + start.Extension, Data: start.Data}); err != nil && start.Name == "starter" {
					t.Errorf("%s: %v", game.ID, err)
				}
			}
		}
	}
}
