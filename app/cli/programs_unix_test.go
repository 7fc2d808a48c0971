//go:build unix

package cli

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func putScript(t *testing.T, path, commands string) string {
	t.Helper()
	if err := os.Chmod(putFile(t, path, "#!/bin/sh\n"+commands), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestPlay_SeatsACommandWhichItsReplayNeverStarts(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "my bot.star", `touch started; while read line; do echo "{\"column\": $1}"; done`)
	played, _ := callArcade(t, 0, "play", "connect4", "cmd:sh 'my bot.star' 2", "cmd:sh ./my\\ bot.star 5", "--json", "--record", "game.replay")
	if !strings.Contains(played, `"moves":[2,5,2,5,2,5,2]`) || os.Remove("started") != nil {
		t.Fatalf("got %s", played)
	}
	replayed, _ := callArcade(t, 0, "replay", "game.replay", "--json")
	if _, err := os.Stat("started"); err == nil || replayed != played {
		t.Errorf("the replay started the command, or gave %s", replayed)
	}
	if _, complaint := callArcade(t, 1, "play", "lambdaman", "--ghost", "cmd:sh x"); !strings.Contains(complaint, "cannot be a command") {
		t.Errorf("as a ghost: %s", complaint)
	}
}

func TestPlay_CtrlCEndsASlowBuild(t *testing.T) {
	folder := t.TempDir()
	compiler := putScript(t, filepath.Join(folder, "go"), "touch building; sleep 600")
	bot := putFile(t, filepath.Join(folder, "bot.go"), "package main")
	ctx, interrupt := context.WithCancel(t.Context())
	status := make(chan int)
	go func() {
		status <- Run(ctx, []string{"play", "sharedmem", bot, "--go", compiler}, strings.NewReader(""), io.Discard, io.Discard)
	}()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(folder, "building")); err == nil {
			break
		}
	}
	interrupt()
	if got := <-status; got != exitInterrupted {
		t.Errorf("exit %d", got)
	}
	if _, complaint := callArcade(t, 2, "play", "sharedmem", "--python", "/gone"); !strings.Contains(complaint, "--python: /gone is not a program") {
		t.Errorf("got %s", complaint)
	}
}

func TestTournament_CountsModulesAsPartOfTheirBot(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip(err)
	}
	t.Chdir(t.TempDir())
	putFile(t, "bots/agent.py", "from plan import column\ndef agent(obs): return column")
	putFile(t, "bots/plan.py", "column = 3")
	shard := func(n string) string {
		_, notes := callArcade(t, 0, "tournament", "connect4", "bots", "builtin:random", "--games", "4", "--shard", n+"/2", "--out", n+".jsonl")
		return notes
	}
	if notes := shard("1"); !strings.Contains(notes, "a part of agent.py") {
		t.Errorf("the module is not skipped: %s", notes)
	}
	putFile(t, "bots/plan.py", "column = 4")
	shard("2")
	if _, complaint := callArcade(t, 1, "merge", "1.jsonl", "2.jsonl"); !strings.Contains(complaint, "agent.py") {
		t.Errorf("got %s", complaint)
	}
}

func TestTournament_ResumesAndMergesAVersion1LogOfABotWithModules(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip(err)
	}
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("testdata/program-v1")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(folder)
	call := []string{"tournament", "sharedmem", "bot.py", "builtin:drifter", "--rounds", "3", "--games", "4"}
	callArcade(t, 0, append(call, "--shard", "1/2", "--out", "shard1.jsonl")...)
	callArcade(t, 0, append(call, "--shard", "2/2", "--out", "shard2.jsonl")...)
	if standings, _ := callArcade(t, 0, "merge", "shard1.jsonl", "shard2.jsonl"); !strings.Contains(standings, "seed 1: 4 games") {
		t.Errorf("got %s", standings)
	}
}
