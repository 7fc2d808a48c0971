//go:build unix

package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// fakePython writes a wrapper for the real one, which tells bots that it is called label.
func fakePython(t *testing.T, folder, name, label string) string {
	real := mustPrepare(t, t.TempDir(), "bot.py", map[string]string{"bot.py": "pass"}).script.command[0]
	return save(t, folder, name, fmt.Sprintf("#!/bin/sh\nWHICH=%s exec '%s' \"$@\"\n", label, real), 0o755)
}

func TestPrepare_ChoosesTheInterpreter(t *testing.T) {
	plain, withVenv, elsewhere := t.TempDir(), t.TempDir(), t.TempDir()
	fakePython(t, withVenv, ".venv/bin/python", "venv")
	named := fakePython(t, elsewhere, "my env/bin/python", "named")
	fakePython(t, elsewhere, "set/bin/python3", "setting")
	fakePython(t, elsewhere, "pypy3", "pypy")
	t.Setenv("PATH", os.Getenv("PATH")+":"+elsewhere)
	t.Setenv(pythonTool.Variable(), filepath.Join(elsewhere, "set"))
	for _, c := range []struct{ folder, first, want, warning string }{
		{withVenv, "#!" + named, "named 0", ""},
		{withVenv, "#!/usr/bin/env -S pypy3 -O", "pypy 1", ""},
		{withVenv, "#!/usr/bin/env python3", "venv 0", ""},
		{withVenv, "#!/gone/bin/python", "venv 0", "bot.py:1: warning: /gone/bin/python is missing"},
		{plain, "#!/usr/bin/env -S uv run", "setting 0", "bot.py:1: warning: the #! line is not followed"},
		{plain, "#!/usr/bin/env -S A=1 python3", "setting 0", "bot.py:1: warning: the #! line is not followed"},
		{plain, "", "setting 0", ""},
	} {
		program := mustPrepare(t, c.folder, "bot.py", map[string]string{"bot.py": c.first + "\nimport os, sys\nprint(os.getenv('WHICH'), sys.flags.optimize, end='\\n\\n')"})
		warnings := program.Warnings().Error()
		if got := answerOf(t, program, Options{}); got != c.want || !strings.HasPrefix(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: got %q with warnings %q, want %q", c.first, got, warnings, c.want)
		}
	}
}

func TestProgram_TakesUpANewInterpreterWithoutASave(t *testing.T) {
	folder := t.TempDir()
	program := mustPrepare(t, folder, "bot.py", map[string]string{"bot.py": "import os\nprint(os.getenv('WHICH'), end='\\n\\n')"})
	before := answerOf(t, program, Options{})
	fakePython(t, folder, ".venv/bin/python", "venv")
	for range 2 {
		if after := answerOf(t, program, Options{}); before != "None" || after != "venv" {
			t.Errorf("got %q, then %q", before, after)
		}
	}
}

func TestPrepare_ReportsAWrongSetting(t *testing.T) {
	pythonTool.Set("/gone/python")
	defer pythonTool.Set("")
	_, err := Build("bot.py", filepath.Join(t.TempDir(), "bot.py"), []byte("pass"))
	if err == nil || !strings.Contains(err.Error(), "the setting for it is wrong: /gone/python") {
		t.Errorf("got %v", err)
	}
}

func TestLookPath_SearchesTheUsualFolders(t *testing.T) {
	hideTools(t)
	homebrew := t.TempDir()
	systemFolders = []string{homebrew}
	want := save(t, homebrew, "code", "#!/bin/sh\n", 0o755)
	if got, err := LookPath("code"); got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestPrepare_StopsWithItsContext(t *testing.T) {
	folder := t.TempDir()
	slow := save(t, folder, "slow", "#!/bin/sh\nsleep 600 &\necho $$ $! > new; mv new pids\nwait\n", 0o755)
	for name, tool := range map[string]Tool{"bot.go": goTool, "bot.py": pythonTool} {
		t.Setenv(tool.Variable(), slow)
		ctx, cancel := context.WithCancel(t.Context())
		failure := make(chan error)
		go func() {
			_, err := Prepare(ctx, Source{Name: name, Path: filepath.Join(folder, name), Data: []byte("package main")})
			failure <- err
		}()
		var pids []byte
		for deadline := time.Now().Add(time.Minute); pids == nil && time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
			pids, _ = os.ReadFile(filepath.Join(folder, "pids"))
		}
		cancel()
		if err := <-failure; !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", name, err)
		}
		wantGone(t, strings.Fields(string(pids)))
		if err := os.Remove(filepath.Join(folder, "pids")); err != nil {
			t.Fatal(err)
		}
	}
}

func TestPrepare_TellsAScriptWithNoExtensionByItsShebang(t *testing.T) {
	needTool(t, "bot.py")
	const source = "#!/usr/bin/env python3\nimport helper\nprint(helper.x + '\\n')"
	folder := t.TempDir()
	save(t, folder, "bot", source, 0o755)
	save(t, folder, "helper.py", "x = 'old'", 0o644)
	program, err := Prepare(t.Context(), Source{Name: "bot", Path: filepath.Join(folder, "bot"), Data: []byte(source), Include: reader(folder)})
	if err != nil {
		t.Fatal(err)
	}
	save(t, folder, "helper.py", "x = 'new'", 0o644)
	if got := answerOf(t, program, Options{}); got != "old" {
		t.Errorf("got %q", got)
	}
}

func TestBuild_NamesAJavaClass(t *testing.T) {
	const class = "\xca\xfe\xba\xbe\x00\x00\x00\x3d"
	if _, err := Build("Bot.class", save(t, t.TempDir(), "Bot.class", class, 0o644), []byte(class)); err == nil || !strings.Contains(err.Error(), "cmd:java") {
		t.Errorf("got %v", err)
	}
}
