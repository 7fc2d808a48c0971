package editor

import (
	"slices"
	"strings"
	"testing"

	"botarcade/engines"
	"botarcade/vm/text"
	"botarcade/widgets"
)

func find(all []widgets.Completion, name string) (widgets.Completion, bool) {
	if at := slices.IndexFunc(all, func(c widgets.Completion) bool { return c.Name == name }); at >= 0 {
		return all[at], true
	}
	return widgets.Completion{}, false
}

func TestNames_ComeFromTheManual(t *testing.T) {
	for _, c := range []struct{ game, file, name, usage, help string }{
		{"sharedmem", "a.star", "chip.owner", "chip.owner[cell]", "0 for nobody"},
		{"sharedmem", "a.STAR", "random.choice", "random.choice(items)", "one of the items"},
		{"life", "a.star", "pattern", "pattern(name, rotate=0, flip=False)", "The cells that stamp would place"},
		{"tactix", "a.star", "board.height", "board.height", "the size"},
		{"tactix", "a.star", "sorted", "sorted(…)", "built-in"},
		{"life", "a.star", "draw.heat", "draw.heat(x, y, value)", "Tints a cell"},
		{"lambdaman", "a.star", "POWER_PILL", "POWER_PILL", "the tiles"},
		{"connect4", "a.py", "config.inarow", "config.inarow", "4"},
		{"connect4", "a.js", "turn.heights", "turn.heights", "discs in each column"},
		{"life", "a.py", `turn["balance"]`, `turn["balance"]`, "coins"},
		{"connect4", "a.asm", "popcnt", "popcnt", "d = the number of 1 bits"},
		{"connect4", "a.asm", "incr", "incr", "s + 1"},
		{"connect4", "a.asm", "add", "add", "l + r"},
		{"connect4", "a.asm", ".label", ".label _name", "address"},
		{"lambdaman", "a.lisp", "grid-ref", "(grid-ref g position)", "an item"},
		{"lambdaman", "a.lisp", "man-vitality", "man-vitality", "Record: man (the ticks of fright left)"},
		{"lambdaman", "a.gcc", "LDC", "LDC n", "push n"},
		{"lambdaman", "a.ghc", "INT 3", "INT 3", "this ghost's index"},
	} {
		if got, _ := find(names(c.game, c.file), c.name); got.Usage != c.usage || !strings.Contains(got.Help, c.help) {
			t.Errorf("%s in %s: got %+v", c.name, c.file, got)
		}
	}
	for _, c := range [][3]string{{"tactix", "a.star", "chip.mine"}, {"life", "a.star", "xs.sort"}, {"life", "a.star", "glider"}, {"life", "a.star", "draw"}, {"life", "a.js", "turn.wait"}, {"lambdaman", "a.gcc", "MOV"}} {
		if _, found := find(names(c[0], c[1]), c[2]); found {
			t.Errorf("%v is offered", c)
		}
	}
}

func TestNames_ExistForEveryStarterThatTheAppBuilds(t *testing.T) {
	for _, game := range engines.Games() {
		for _, slot := range game.Slots {
			for _, template := range slot.StartingPoints() {
				if !slices.Contains(builtByApp, text.Ext(template.Extension)) {
					continue
				}
				// The names that all scripts share do not count.
				own := len(names(game.ID, template.Extension))
				if template.Extension == ".star" {
					own -= len(names("", ".star"))
				}
				if own < 4 {
					t.Errorf("%s has %d names for %s", game.Title, own, template.Extension)
				}
			}
		}
	}
}
