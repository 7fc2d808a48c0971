package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"botarcade/engines"
	"botarcade/engines/match"
)

// transcript collects a stream while the command that writes it still runs.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (s *transcript) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.Write(p)
}

func (s *transcript) String() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.text.String()
}

func (s *transcript) await(t *testing.T, want string) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !strings.Contains(s.String(), want); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("got %q, want %q", s, want)
		}
	}
}

// callArcade runs a command line that must end with a status.
func callArcade(t *testing.T, status int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, errs transcript
	if got := Run(t.Context(), args, strings.NewReader(""), &out, &errs); got != status {
		t.Fatalf("arcade %s: exit %d, want %d\n%s", strings.Join(args, " "), got, status, &errs)
	}
	return out.String(), errs.String()
}

func putFile(t *testing.T, path, content string) string {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), 0o644)); err != nil {
		t.Fatal(err)
	}
	return path
}

func columnBot(column string) string { return ".label _a\nlw r0, " + column + "\nyield\nj _a\n" }

func TestPlay_EveryGamePrintsItsKeysAndReplaysAlike(t *testing.T) {
	keys := map[string]string{
		"sharedmem": "winner reason rounds cells values",
		"connect4":  "winner reason moves instructions",
		"lambdaman": "score lives ticks outcome",
		"life":      "generation population grid_sha256 burned players",
		"tactix":    "winner reason moves",
	}
	shorter := map[string][]string{"sharedmem": {"--rounds", "30"}, "life": {"--generations", "30"}, "lambdaman": {"--map", "builtin:tiny"}}
	for _, game := range engines.Games() {
		replay, profile := filepath.Join(t.TempDir(), "game.replay"), filepath.Join(t.TempDir(), "game.pprof")
		played, _ := callArcade(t, 0, append([]string{"play", game.ID, "--json", "--seed", "3", "--record", replay, "--profile", profile}, shorter[game.ID]...)...)
		var object map[string]json.RawMessage
		if err := json.Unmarshal([]byte(played), &object); err != nil {
			t.Fatalf("%s printed %q", game.ID, played)
		}
		for key := range strings.FieldsSeq(keys[game.ID]) {
			if object[key] == nil {
				t.Errorf("%s lacks the key %s: %s", game.ID, key, played)
			}
		}
		if replayed, warnings := callArcade(t, 0, "replay", replay, "--json"); replayed != played || strings.Contains(warnings, "warning") {
			t.Errorf("%s played %s but replayed %s%s", game.ID, played, replayed, warnings)
		}
		if info, err := os.Stat(profile); err != nil || info.Size() == 0 {
			t.Errorf("%s wrote no profile: %v", game.ID, err)
		}
	}
}

func TestReplay_NeedsNoneOfTheFilesThatPlayed(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "bots/lib/way.lisp", "(define way 1)")
	putFile(t, "bots/ai.lisp", `(include "lib/way.lisp") (define (step s w) (cons s way)) (define (main w g) (cons 0 step))`)
	putFile(t, "bots/bot.py", "import sys\nsize = int(input().split()[0])\nwhile all(sys.stdin.readline() for _ in range(size)):\n    print(flush=True)\n")
	calls := [][]string{{"lambdaman", "bots/ai.lisp", "--map", "builtin:tiny"}}
	if _, err := exec.LookPath("python3"); err == nil {
		calls = append(calls, []string{"sharedmem", "bots/bot.py", "--rounds", "5", "--answer-ms", "off"})
	}
	results := map[string]string{}
	for _, call := range calls {
		results[call[0]], _ = callArcade(t, 0, append([]string{"play"}, append(call, "--record", call[0])...)...)
	}
	if err := os.RemoveAll("bots"); err != nil {
		t.Fatal(err)
	}
	for replay, want := range results {
		if got, _ := callArcade(t, 0, "replay", replay); got != want {
			t.Errorf("%s: got %q, want %q", replay, got, want)
		}
	}
}

func TestRun_TellsBadInputFromAWrongCall(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "my bots/bad.asm", "nop\nj _lop\nadd r1\n")
	putFile(t, "good.asm", columnBot("1"))
	putFile(t, "life.star", "def place(world, memory):\n    pass\n")
	for _, c := range []struct {
		status int
		want   string
		args   []string
	}{
		{1, filepath.Join("my bots", "bad.asm") + ":2:3: ", []string{"play", "connect4", "my bots/bad.asm"}},
		{1, "bad.asm:3:", []string{"build", "my bots/bad.asm", "-o", "out.segment"}},
		{1, "gone.asm: " + syscall.ENOENT.Error(), []string{"play", "connect4", "gone.asm"}},
		{1, "no such builtin; there are: ", []string{"play", "connect4", "builtin:nobody"}},
		{1, "good.asm: this file belongs to the Connect4 tab", []string{"play", "sharedmem", "good.asm"}},
		{1, "life.star: this file belongs to the Life tab", []string{"play", "sharedmem", "life.star"}},
		{1, "life.star: this file belongs to the Life tab", []string{"play", "connect4", "life.star"}},
		{1, "good.asm: this is not a Bot Arcade replay", []string{"replay", "good.asm"}},
		{1, "exists already", []string{"new", "connect4", "good.asm"}},
		{1, "cannot write gone/game.replay", []string{"play", "connect4", "--record", "gone/game.replay"}},
		{2, "--width must be a whole number from 4 to 32", []string{"play", "connect4", "--width", "2"}},
		{2, "too many bots", []string{"play", "connect4", "good.asm", "good.asm", "good.asm"}},
		{2, "people play in the window", []string{"play", "connect4", "human"}},
		{2, "good.asm is an input", []string{"play", "connect4", "good.asm", "--record", "good.asm"}},
		{2, "good.asm is an input", []string{"build", "good.asm", "-o", "good.asm"}},
		{2, "must end in .star or .asm", []string{"new", "connect4", "bot.lisp"}},
		{2, "chess", []string{"play", "chess"}},
		{2, "expected one of", nil},
	} {
		if _, stderr := callArcade(t, c.status, c.args...); !strings.Contains(stderr, c.want) {
			t.Errorf("arcade %v: got %q, want %q", c.args, stderr, c.want)
		}
	}
	if kept, _ := os.ReadFile("good.asm"); string(kept) != columnBot("1") {
		t.Errorf("good.asm now holds %q", kept)
	}
}

func TestNew_EveryStartingPointBuilds(t *testing.T) {
	for _, game := range engines.Games() {
		if len(game.Slots[0].StartingPoints()) == 0 {
			t.Errorf("%s has no starter", game.Title)
		}
		for slot, info := range game.Slots[:2] {
			for _, template := range info.StartingPoints() {
				path := filepath.Join(t.TempDir(), "Bot"+strings.ToUpper(template.Extension))
				callArcade(t, 0, "new", game.ID, path, "--from", template.Name)
				src, err := match.ReadSource(path)
				src.Path = ""
				if err == nil { // so that no compiler has to run
					_, err = game.Rebuild(slot, src)
				}
				if err != nil {
					t.Errorf("%s %s%s: %v", game.ID, template.Name, template.Extension, err)
				}
			}
		}
	}
}

func TestPlay_WatchPlaysEveryGoodSave(t *testing.T) {
	bot := putFile(t, filepath.Join(t.TempDir(), "bot.asm"), columnBot("0"))
	other := putFile(t, filepath.Join(t.TempDir(), "other.asm"), columnBot("1"))
	ctx, stop := context.WithCancel(t.Context())
	var stdout, stderr transcript
	status := make(chan int)
	go func() {
		status <- Run(ctx, []string{"play", "connect4", bot, other, "--watch", "--json"}, nil, &stdout, &stderr)
	}()
	stdout.await(t, "[0,1,0,1,0,1,0]")
	putFile(t, bot, "j _nowhere\n")
	stderr.await(t, "bot.asm:1:")
	putFile(t, other, columnBot("2"))
	stdout.await(t, "[0,2,0,2,0,2,0]")
	putFile(t, bot, columnBot("5"))
	stdout.await(t, "[5,2,5,2,5,2,5]")
	stop()
	if <-status != 0 {
		t.Error("Ctrl-C is the ordinary end of --watch")
	}
}

func TestPlay_KeepsTheReplayOfAnInterruptedGame(t *testing.T) {
	spin := putFile(t, filepath.Join(t.TempDir(), "spin.asm"), ".label _a\nnop\nj _a")
	replay := filepath.Join(t.TempDir(), "game.replay")
	args := []string{"play", "connect4", "builtin:random", spin, "--budget", "1000000000000", "--record", replay}
	// On a busy machine an early interrupt still hits the build, when there is no game to keep.
	for delay, kept := 100*time.Millisecond, false; !kept && delay < time.Minute; delay *= 2 {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(delay, cancel)
		if status := Run(ctx, args, nil, &transcript{}, &transcript{}); status != exitInterrupted {
			t.Errorf("exit %d", status)
		}
		_, err := os.Stat(replay)
		kept = err == nil
	}
	if got, _ := callArcade(t, 0, "replay", replay); !strings.HasSuffix(got, " to move\n") {
		t.Errorf("got %q", got)
	}
}
