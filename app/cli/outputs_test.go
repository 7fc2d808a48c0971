package cli

import (
	"os"
	"strings"
	"testing"
)

func TestOutputs_NeverReplaceAnotherKindOfFile(t *testing.T) {
	t.Chdir(t.TempDir())
	files := map[string]string{
		"three.asm":     columnBot("3"),
		"lib.lisp":      "(define (go) 1)",
		"ai.lisp":       `(include "lib.lisp") (define (main w g) (cons 0 (lambda (s w) (cons 0 (go)))))`,
		"other.lisp":    "(define (main w g) 0)",
		"locked.replay": "kept",
	}
	for name, content := range files {
		putFile(t, name, content)
	}
	if err := os.Chmod("locked.replay", 0o444); err != nil {
		t.Fatal(err)
	}
	callArcade(t, 0, "build", "three.asm", "-o", "three.segment")
	const tournament = "tournament connect4 builtin:random builtin:greedy --games 2 "
	for _, c := range []struct {
		status     int
		call, want string
	}{
		{1, "play connect4 --record three.asm", "cannot write three.asm: it exists and is not a replay"},
		{1, "play connect4 --profile three.asm", "is not a profile"},
		{1, "play connect4 --record locked.replay", "permission denied"},
		{1, "play connect4 --record .", "it is a folder"},
		{2, "play connect4 --record new --profile ./new", "the same file"},
		{2, "build ai.lisp -o lib.lisp", "lib.lisp is an input"},
		{1, "build ai.lisp -o other.lisp", "is not strict GCC code"},
		{1, "build three.segment -o three.asm", "it is source code"},
		{1, tournament + "--csv three.asm", "is not a CSV file"},
		{1, tournament + "--out three.asm", "is not a tournament log"},
		{1, tournament + "--csv three.asm/standings.csv", "cannot write"},
	} {
		if stdout, stderr := callArcade(t, c.status, strings.Fields(c.call)...); stdout != "" || !strings.Contains(stderr, c.want) {
			t.Errorf("%s prints %q and %q, want only %q", c.call, stdout, stderr, c.want)
		}
	}
	for name, content := range files {
		if kept, _ := os.ReadFile(name); string(kept) != content {
			t.Errorf("%s now holds %q", name, kept)
		}
	}
}

func TestOutputs_ReplaceTheirOwnKindUnderAnyName(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "bot.asm", columnBot("3"))
	putFile(t, "ai.lisp", "(define (main w g) (cons 0 (lambda (s w) (cons 0 -1))))")
	putFile(t, "ghost.ghc", "top: mov a,[b]\njeq top,pc,1\nhlt\n")
	for _, call := range []string{
		"play connect4 --record a --profile b", "tournament connect4 builtin:random bot.asm --games 2 --csv c --out d",
		"build bot.asm -o e.segment", "build bot.asm -o e", "build e.segment -o f", "build ai.lisp -o g", "build ghost.ghc -o h",
	} {
		for range 2 {
			callArcade(t, 0, strings.Fields(call)...)
		}
	}
}
