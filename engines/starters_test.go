package engines

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

var (
	tunable = regexp.MustCompile(`\d[;)]? +(#|//|;) tune \d+\.\.\d+\n`)
	comment = regexp.MustCompile(`^\s*($|#|//|;|""".*"""$)`)
)

func TestStarters_ComeInEveryLanguageWithStarlarkFirst(t *testing.T) {
	for _, game := range Games() {
		var extensions []string
		for _, template := range game.Slots[0].StartingPoints() {
			extensions = append(extensions, template.Extension)
		}
		if extensions[0] != ".star" || !slices.Contains(extensions, ".js") || !slices.Contains(extensions, ".go") {
			t.Errorf("%s starts from %v", game.Title, extensions)
		}
	}
}

func TestStarters_OpenOnCodeAndMarkOneNumber(t *testing.T) {
	for _, game := range Games() {
		for _, slot := range game.Slots[:2] {
			for _, template := range slot.StartingPoints() {
				source := string(template.Data)
				code := slices.IndexFunc(strings.Split(source, "\n"), func(line string) bool { return !comment.MatchString(line) })
				if marked := len(tunable.FindAllString(source, -1)); template.Name == "starter" && (marked != 1 || code > 5) {
					t.Errorf("%s starter%s has %d tunable numbers, and code from line %d", game.ID, template.Extension, marked, code+1)
				}
			}
		}
	}
}

func TestStarters_PlayWithoutFaultsAndDraw(t *testing.T) {
	for _, game := range Games() {
		for _, template := range game.Slots[0].StartingPoints() {
			if template.Name != "starter" {
				continue
			}
			t.Run(game.ID+template.Extension, func(t *testing.T) {
				t.Parallel()
				setup := setupWith(t, game, botFile(t, "my"+template.Extension, string(template.Data)))
				if game.ID == "tactix" {
					// Two tokens side by side and two alone: it sees the win at once.
					setup = setup.With(2, game.Load(2, botFile(t, "b.pbm", "P1 6 1 110101")).Part)
				}
				seen := follow(t, matchtest.Start(t, game, setup), 60)
				if canDraw := template.Extension != ".asm"; len(seen.faults) > 0 || canDraw && seen.drawn == 0 {
					t.Errorf("it draws %d marks, with faults %v", seen.drawn, seen.faults)
				}
			})
		}
	}
}

func TestScriptChampions_ShowTheirPlanAndPlayTheSameUnseen(t *testing.T) {
	for id, name := range map[string]string{"sharedmem": "champion", "connect4": "lookahead", "lambdaman": "hunter", "life": "champion", "tactix": "nimmer"} {
		game := gameCalled(id)
		setup := setupWith(t, game, match.BuiltinPrefix+name)
		watched, unseen := matchtest.Start(t, game, setup), matchtest.Start(t, game, setup)
		seen := follow(t, watched, 9)
		for range seen.steps {
			if err := unseen.Step(match.WithoutDrawings(t.Context())); err != nil {
				t.Fatal(err)
			}
		}
		a, b := watched.State().(match.Scripts), unseen.State().(match.Scripts)
		if seen.drawn == 0 || len(seen.faults) > 0 || a.Script(0).Steps != b.Script(0).Steps || !slices.Equal(a.Moves(), b.Moves()) {
			t.Errorf("%s: %d marks, faults %v, %d steps watched and %d unseen", id, seen.drawn, seen.faults, a.Script(0).Steps, b.Script(0).Steps)
		}
		if drawing := unseen.State().(match.Drawings).Drawing(0); len(drawing.Marks)+len(drawing.Plots) > 0 {
			t.Errorf("%s keeps a drawing that nobody wants", id)
		}
	}
}
