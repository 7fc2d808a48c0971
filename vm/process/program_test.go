package process

import (
	"crypto/rand"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"botarcade/vm"
)

func save(t testing.TB, folder, name, content string, mode os.FileMode) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), mode)); err != nil {
		t.Fatal(err)
	}
	return path
}

var tools = map[string]string{".py": "python3", ".js": "node", ".mjs": "node", ".cjs": "node", ".go": "go", ".sh": "sh"}

// hideTools makes this a machine on which nothing is installed.
func hideTools(t *testing.T) {
	for _, variable := range []string{"PATH", "HOME", "ProgramFiles", "LOCALAPPDATA", nodeTool.Variable()} {
		t.Setenv(variable, "")
	}
	usual := systemFolders
	systemFolders = nil
	t.Cleanup(func() { systemFolders = usual })
}

func needTool(t testing.TB, name string) {
	t.Helper()
	t.Cleanup(StopIdle)
	if _, err := exec.LookPath(tools[strings.ToLower(filepath.Ext(name))]); err != nil {
		t.Skip(err)
	}
}

func build(t testing.TB, folder, name, content string) (*Program, error) {
	t.Helper()
	needTool(t, name)
	return Build(name, save(t, folder, name, content, 0o755), []byte(content))
}

func TestProgram_RunsWhatWasBuiltInItsOwnFolder(t *testing.T) {
	for name, source := range map[string]string{
		"bot é.py": "\ufeff# coding: latin-1\r\nimport sibling, os\r\nassert os.path.basename(__file__).startswith('bot') and len('é') == 1\r\n" +
			"if __name__ == '__main__': print(input(), open(sibling.FILE).read() + '\\n', flush=True)",
		"common.js": "#!/usr/bin/env node\nconst fs = require('fs');\nif (require.main === module) process.stdin.on('data', " +
			"(d) => console.log(`${d}`.trim(), fs.readFileSync(require('./sibling.js'), 'utf8') + '\\n'));",
		"module.js": "import fs from 'fs';\nimport file from './sibling.js';\n" +
			"process.stdin.on('data', (d) => console.log(`${d}`.trim(), fs.readFileSync(file, 'utf8') + '\\n'));",
		"_BOT.GO": "package main\nimport (\"fmt\"; \"os\")\nfunc main() { var s string; fmt.Scan(&s); d, _ := os.ReadFile(\"data\"); fmt.Printf(\"%s %s\\n\\n\", s, d) }",
		"bot.sh":  "#!/bin/sh\nread line\necho $line $(cat data)\necho\n",
	} {
		t.Run(name, func(t *testing.T) {
			folder, temporary := t.TempDir(), t.TempDir()
			t.Setenv("TMPDIR", temporary)
			save(t, folder, "data", "pong", 0o644)
			save(t, folder, "sibling.py", "FILE = 'data'", 0o644)
			save(t, folder, "sibling.js", "module.exports = 'data'", 0o644)
			program, err := build(t, folder, name, source)
			if err != nil {
				t.Fatal(err)
			}
			save(t, folder, name, "broken (", 0o755)
			process, _ := launch(t, program)
			if got := mustAsk(t, process, "ping\n"); !slices.Equal(got, []string{"ping pong"}) {
				t.Errorf("got %q", got)
			}
			process.Close()
			beside, _ := os.ReadDir(folder)
			if left, _ := os.ReadDir(temporary); len(left) > 0 || len(beside) != 4 {
				t.Errorf("files are left behind: %v and %v", left, beside)
			}
		})
	}
}

func TestBuild_ReportsErrorsWithoutRunningTheBot(t *testing.T) {
	for _, c := range []struct{ name, source, want string }{
		{"bot.py", "open('ran', 'w')\nif x\n  pass", "bot.py:2:"},
		{"bot.py", "open('ran', 'w')\n\nreturn", "bot.py:3:"},
		{"bot.js", "require('fs').writeFileSync('ran', '');\nlet x = ;", "bot.js:2:9: Unexpected token"},
		{"bot.js", "import fs from 'fs';\n\nlet x = ;", "bot.js:3:9: Unexpected token"},
		{"bot.go", "package main\nfunc main() {\n x := \n}", "bot.go:4:1: expected operand"},
		{"bot.py", "\n", "bot.py: the file is empty"},
		{"bot.go", "package bot", "bot.go:1:9: a bot must be in package main"},
		{"bot.go", "package main\nfunc main() {\n a()\n b()\n}", "bot.go:3:2: undefined: a\nbot.go:4:2: undefined: b"},
		{"bot.go", "package main\n\nimport \"nosuch\"\nfunc main() {}", "bot.go:3:8: package nosuch"},
	} {
		t.Run(c.want, func(t *testing.T) {
			folder := t.TempDir()
			_, err := build(t, folder, c.name, c.source)
			if got := vm.Diagnose(c.name, err).Error(); !strings.HasPrefix(got, c.want) {
				t.Errorf("got %q", got)
			}
			if _, err := os.Stat(filepath.Join(folder, "ran")); err == nil {
				t.Error("the bot's code ran")
			}
		})
	}
}

func TestBuild_NamesAMissingInterpreter(t *testing.T) {
	hideTools(t)
	if _, err := Build("bot.js", filepath.Join(t.TempDir(), "bot.js"), []byte("1")); err == nil || !strings.Contains(err.Error(), "needs Node.js") {
		t.Errorf("got %v", err)
	}
}

func TestProcess_CrashNamesItsCauseAndLine(t *testing.T) {
	for name, source := range map[string]string{
		"bot.py": "def f():\n  raise ValueError('a bug')\nf()",
		"bot.js": "function f() {\n  throw new Error('a bug');\n}\nf();",
		"bot.go": "package main\nfunc f() { panic(\"a bug\") }\nfunc main() { f() }",
	} {
		t.Run(name, func(t *testing.T) {
			program, err := build(t, t.TempDir(), name, source)
			if err != nil {
				t.Fatal(err)
			}
			process, log := launch(t, program)
			_, err = ask(t.Context(), process, "\n", 0)
			if line := wantFault(t, err, Crashed, ": a bug"); line != 2 {
				t.Errorf("line %d, want 2, from %q", line, log.all())
			}
		})
	}
}

// BenchmarkBuild times a save: each build has new content.
func BenchmarkBuild(b *testing.B) {
	for name, source := range map[string]string{
		"bot.py": "print('@')", "bot.js": "console.log('@')", "bot.go": "package main\nimport \"fmt\"\nfunc main() { fmt.Println(\"@\") }",
	} {
		b.Run(name, func(b *testing.B) {
			folder := b.TempDir()
			once := func() {
				if _, err := build(b, folder, name, strings.Replace(source, "@", rand.Text(), 1)); err != nil {
					b.Fatal(err)
				}
			}
			for once(); b.Loop(); {
				once()
			}
		})
	}
}
