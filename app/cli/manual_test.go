package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"botarcade/docs"
	"botarcade/engines"
)

var flagPattern = regexp.MustCompile(`--[a-z][a-z-]*`)

// manualSections returns the text of command-line.md by heading. The introduction has an empty one.
func manualSections(t *testing.T) map[string]string {
	page, err := docs.Pages.ReadFile("command-line.md")
	if err != nil {
		t.Fatal(err)
	}
	parts := strings.Split(string(page), "\n## ")
	sections := map[string]string{"": parts[0]}
	for _, part := range parts[1:] {
		heading, body, _ := strings.Cut(part, "\n")
		sections[strings.TrimSpace(heading)] = body
	}
	return sections
}

// optionRows returns a game's rows of the table of options.
func optionRows(table, game string) string {
	rows := regexp.MustCompile(`(?m)^\| \[?` + game + `\b.*$`)
	return strings.Join(rows.FindAllString(table, -1), "\n")
}

func TestManual_HasEveryCommandAndFlagAndNoOthers(t *testing.T) {
	parser, err := newParser(&grammar{}, gameGroups(engines.Games()))
	if err != nil {
		t.Fatal(err)
	}
	sections := manualSections(t)
	existing := map[string]bool{}
	for _, leaf := range parser.Model.Leaves(true) {
		words := strings.Fields(leaf.Path())
		command := words[0]
		if !strings.Contains(sections[""], "\narcade "+command+" ") || sections[command] == "" {
			t.Errorf("arcade %s lacks a usage line or a section", command)
		}
		text := sections["Flags of every command"] + sections[command]
		if len(words) > 1 {
			if !strings.Contains(sections[""], "`"+words[1]+"`") {
				t.Errorf("the introduction does not name %s", words[1])
			}
			text += optionRows(sections["Game options"], words[1])
		}
		documented := flagPattern.FindAllString(text, -1)
		for _, flag := range slices.Concat(leaf.AllFlags(true)...) {
			name := "--" + flag.Name
			existing[name] = true
			if !slices.Contains(documented, name) {
				t.Errorf("arcade %s: %s is not documented", leaf.Path(), name)
			}
		}
	}
	delete(sections, "The window's arguments")
	for heading, text := range sections {
		for _, name := range flagPattern.FindAllString(text, -1) {
			if !existing[name] {
				t.Errorf("section %q has %s, which no command takes", heading, name)
			}
		}
	}
}

// The tutorial names lines of the starter and promises results, so it must change when they do.
func TestTutorial_TurnsALosingStarterIntoAWinner(t *testing.T) {
	page, err := docs.Pages.ReadFile("tutorial.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := regexp.MustCompile("(?s)```python\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if len(examples) != 3 {
		t.Fatalf("the tutorial has %d examples", len(examples))
	}
	bot := filepath.Join(t.TempDir(), "my-bot.star")
	callArcade(t, 0, "new", "connect4", bot)
	starter, err := os.ReadFile(bot)
	if err != nil {
		t.Fatal(err)
	}
	lines := slices.Collect(strings.Lines(string(starter)))
	expect := func(result string) {
		t.Helper()
		putFile(t, bot, strings.Join(lines, ""))
		if stdout, _ := callArcade(t, 0, "play", "connect4", bot, "builtin:careful"); !strings.HasPrefix(stdout, result) {
			t.Errorf("got %q, want %q", stdout, result)
		}
	}
	expect("Yellow wins")

	lines = slices.Insert(lines, 24, strings.Replace(examples[0][1], "colum)", "column)", 1))
	expect("Yellow wins: four in a row on move 42")

	lines = slices.Insert(lines, 10, examples[1][1])
	lines[len(lines)-1] = examples[2][1]
	lines[5] = strings.Replace(lines[5], "MIDDLE = 1 ", "MIDDLE = 15 ", 1)
	expect("Red wins")
}
