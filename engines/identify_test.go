package engines

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/match"
)

const (
	gliderRLE  = "x = 3, y = 3\nbo$2bo$3o!\n"
	corridor   = "######\n#\\.%=#\n######\n"
	lifeScript = "def place(world, memory):\n    return []\n"
)

func saved(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// slotNamed finds a slot by "game" or "game --flag".
func slotNamed(games []*match.Game, name string) (*match.Game, int) {
	id, flag, _ := strings.Cut(name, " --")
	game := games[slices.IndexFunc(games, func(game *match.Game) bool { return game.ID == id })]
	return game, slices.IndexFunc(game.Slots, func(slot match.Slot) bool { return slot.Flag == flag })
}

func TestIdentify_FindsTheSlot(t *testing.T) {
	games := Games()
	preferred, _ := slotNamed(games, "tactix")
	for _, c := range []struct{ name, content, want string }{
		{"mon bôt.STAR", lifeScript, "life"},
		{"unfinished.star", lifeScript + "x = (", "life"},
		{"failing.star", lifeScript + "x = 1 // 0", "life"},
		{"parameters.star", "def place(world): pass", "life"},
		{"empty.star", "", "tactix"},
		{"agent.py", "def act(o, c):\n  return c.inarow", "connect4"},
		{"plain.py", "size, me = input().split()\ncolumn = {'direction': 1}", "sharedmem"},
		{"short.mjs", "process.stdin.on('data', () => console.log(JSON.stringify({place})))", "life"},
		{"printf.go", `func main() { fmt.Scanln(); fmt.Printf("{\"direction\": %d}\n", 1) }`, "lambdaman"},
		{"silent.py", "pass", "tactix"},
		{"maze.txt", corridor, "lambdaman --map"},
		{"broken maze.txt", corridor + "#?", "lambdaman --map"},
		{"glider.txt", gliderRLE, "life --pattern"},
		{"glider.rle.txt", gliderRLE, "life --pattern"},
		{"board.TXT", "P1 2 1 11", "tactix --board"},
	} {
		wantGame, wantSlot := slotNamed(games, c.want)
		if game, slot, err := Identify(games, preferred, saved(t, c.name, c.content)); game != wantGame || slot != wantSlot {
			t.Errorf("%s does not go to %s: slot %d, %v", c.name, c.want, slot, err)
		}
	}
	for name, want := range map[string]string{"my.asm.txt": "rename the file to my.asm", "my.doc": "no game takes"} {
		if _, _, err := Identify(games, nil, saved(t, name, "lw r0, 1")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestIdentify_TellsEveryStarterByItsContent(t *testing.T) {
	games := Games()
	for _, game := range games {
		for _, template := range game.Slots[0].StartingPoints() {
			// The first line names the game, and a person may well remove it.
			_, content, _ := strings.Cut(string(template.Data), "\n")
			if got, _, err := Identify(games, nil, saved(t, "bot"+template.Extension, content)); got != game {
				t.Errorf("%s's %s%s goes elsewhere: %v", game.Title, template.Name, template.Extension, err)
			}
		}
	}
}

func TestIdentify_ReadsModulesAndAsksWhenInDoubt(t *testing.T) {
	games := Games()
	main := saved(t, "main.py", "from search import play")
	for path, want := range map[string]int{main: 5, saved(t, "bot.jar", "PK\x00"): 5, saved(t, "two.star", lifeScript+"def take(board, memory): pass"): 2} {
		_, _, err := Identify(games, nil, path)
		if ambiguous, ok := errors.AsType[*AmbiguousError](err); !ok || len(ambiguous.Candidates) != want {
			t.Errorf("%s: got %v, want %d candidates", path, err, want)
		}
	}
	if err := os.WriteFile(filepath.Join(filepath.Dir(main), "search.py"), []byte("def play(obs): return obs.mark"), 0o600); err != nil {
		t.Fatal(err)
	}
	if game, _, err := Identify(games, nil, main); err != nil || game.ID != "connect4" {
		t.Errorf("with its module: %v", err)
	}
}

func TestLoad_SaysWhereAFileBelongsOnlyIfItDoes(t *testing.T) {
	games := Games()
	for _, c := range []struct{ slot, name, content, want string }{
		{"tactix", "a.star", lifeScript, "belongs to the Life tab, as a bot"},
		{"tactix", "a.star", lifeScript + "x = (", "belongs to the Life tab, as a bot"},
		{"life", "a.star", lifeScript + "x = (", "a.star:3:"},
		{"life", "a.star", "def plays(world, memory): pass", "needs a function `def place("},
		{"sharedmem", "a.star", "def move(chip): pass\ndef take(a, b): pass", "wrong parameters"},
		{"connect4", "maze.txt", corridor, "belongs to the Lambda-Man tab, as a map"},
		{"tactix", "agent.py", "def agent(obs): return obs.mark", "warning: this looks like a bot for Connect4"},
		{"connect4", "lines.py", "import json\ninput()\nprint(json.dumps({'column': 3}))", "seat cmd:python3 lines.py"},
		{"connect4", "notes.txt", "hello", "this is not a Connect4 bot"},
		{"connect4", "package.json", "{}", "this is not a Connect4 bot"},
		{"connect4", "photos.zip", "PK", "this is not a Connect4 bot"},
		{"connect4", "my.asm.TXT", "lw r0, 1", "rename the file to my.asm"},
		{"lambdaman --map", "glider.txt", gliderRLE, "belongs to the Life tab, as a pattern"},
		{"lambdaman --map", "game.replay", "{}", "this is a replay"},
		{"lambdaman --ghost", "a.gcc", "RTN", "belongs to the Lambda-Man tab, as a bot"},
		{"life --pattern", "glider.rle.txt", "x = 3, y = 3\nb?o!", "glider.rle.txt:2:2:"},
		{"life --script", "a.json", " \n", "a.json: the file is empty"},
		{"tactix --board", "board.txt", "P1 2 1\n1 7", "board.txt:2:3:"},
	} {
		game, slot := slotNamed(games, c.slot)
		if got := Load(games, game, slot, saved(t, c.name, c.content)).Diagnostics.Error(); !strings.Contains(got, c.want) {
			t.Errorf("%s as %s: got %q, want %q", c.name, c.slot, got, c.want)
		}
	}
}
