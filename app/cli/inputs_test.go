package cli

import (
	"strings"
	"testing"

	"botarcade/engines"
)

func TestPlay_NamesTheCauseOfAnOrdinarySlip(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, c := range []struct{ call, content, want string }{
		{"connect4 a.asm", "lw r0, 3 ; col\nyield\n", "a.asm:1:10: comments start with #, not ;\n"},
		{"connect4 a.asm", "yield # fine; really\n// my bot\n", "a.asm:2:1: comments start with #, not //\n"},
		{"connect4 a.asm", "lw r0, –3\n", "a.asm:1:8: – is a typographic dash"},
		{"lambdaman a.gcc", "LDC 0 # state\nRTN\n", "a.gcc:1:7: comments start with ;, not #\n"},
		{"lambdaman --ghost a.ghc", "mov a,1 // right\nhlt\n", "a.ghc:1:9: comments start with ;, not //\n"},
		{"lambdaman a.lisp", "(include “lib.lisp”)", "a.lisp:1:10: “ is a curly quote"},
		{"lambdaman a.lisp", "# my bot\n(define (main w g) 0)", "a.lisp:1:1: comments start with ;"},
		{"life --script a.json", "{“players”:2}", "a.json:1: “ is a curly quote"},
		{"life --script a.json", "{\"players”: 2,\n\"placements\": []}", "a.json:1: ” is a curly quote"},
		{"life --script a.json", "{\"players\": 2,\n}", "a.json:2: JSON allows no comma before }"},
		{"life --script a.json", "```json\n{}\n```", "Markdown"},
		{"life --script a.json", "{\"players\": NaN}", "JSON has no NaN"},
		{"life --script a.json", "{'players': 2}", "not the single quote"},
		{"life --pattern a.rle", "GIF89a\x01\x00\x01\x00", "a.rle: this is a GIF image, not a text file"},
		{"connect4 a.asm", "%PDF-1.7\n", "a.asm: this is a PDF document"},
		{"lambdaman a.lisp", "PK\x03\x04\x14\x00", "a.lisp: this is a ZIP archive"},
	} {
		args := strings.Fields("play " + c.call)
		putFile(t, args[len(args)-1], c.content)
		if _, stderr := callArcade(t, exitBadInput, args...); !strings.Contains(stderr, c.want) {
			t.Errorf("%q: got %q, want %q", c.content, stderr, c.want)
		}
	}
}

// The result is the official simulator's.
func TestPlay_UnreachableFoodIsAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	putFile(t, "right.gcc", "LDC 0\nLDF 4\nCONS\nRTN\nLDC 0\nLDC 1\nCONS\nRTN\n")
	putFile(t, "map.txt", "#######\n#\\..#%#\n#######\n")
	stdout, stderr := callArcade(t, 0, "play", "lambdaman", "right.gcc", "--map", "map.txt", "--rules", "simulator", "--json")
	if !strings.Contains(stdout, `"score":80,"lives":3,"ticks":265`) || !strings.Contains(stderr, "map.txt:2:6: warning: ") {
		t.Errorf("got %q and %q", stdout, stderr)
	}
}

// The window sends a dropped file where Identify says.
func TestIdentify_KnowsEveryKindOfPatternAndBoard(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, want := range map[string]string{"a.mc": "pattern", "a.MC.GZ": "pattern", "a.rle.gz": "pattern", "a.lif": "pattern", "a.png": "board"} {
		game, slot, err := engines.Identify(engines.Games(), nil, putFile(t, name, "3o!"))
		if err != nil || game.Slots[slot].Key != want {
			t.Errorf("%s goes to slot %d, %v", name, slot, err)
		}
	}
}
