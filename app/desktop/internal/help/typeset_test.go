package help

import (
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"botarcade/docs"
)

func TestTypeset_WrapsTextAndLinesUpTables(t *testing.T) {
	lines := typeset([]byte("# Title\n\none **two** `three` four five six\n\n| a | b |\n|---|---|\n| long cell | `x\\|y` |\n"), 120)
	var texts []string
	for _, line := range lines {
		text := ""
		for _, run := range line.runs {
			text += run.text
		}
		texts = append(texts, strings.TrimSpace(text))
	}
	if got, want := strings.Join(texts, "/"), "/Title//one two three/four five six//ab/long cellx|y/"; got != want {
		t.Fatalf("got %q, want %q", got, want)
	}
	if header, row := lines[6].runs[1].x, lines[7].runs[2].x; header != row {
		t.Errorf("the second column is at %v and at %v", header, row)
	}
}

func TestManual_LinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^)#:]+\.(?:md|png))[#)]`)
	pages, _ := fs.Glob(docs.Pages, "*.md")
	links := 0
	for _, page := range pages {
		text, _ := docs.Pages.ReadFile(page)
		for _, found := range link.FindAllSubmatch(text, -1) {
			links++
			if _, err := docs.Pages.Open(string(found[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
	if links == 0 {
		t.Error("no link was found")
	}
}
