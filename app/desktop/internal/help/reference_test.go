package help

import (
	"regexp"
	"strings"
	"testing"

	"botarcade/engines"
)

// sectionAt returns the text from a place up to the next heading that is not below it.
func sectionAt(at place) string {
	level := at.page.headingAt(at.offset).level
	for _, h := range at.page.headings {
		if h.offset > at.offset && h.level <= level {
			return at.page.text[at.offset:h.offset]
		}
	}
	return at.page.text[at.offset:]
}

func TestReference_CoversEveryLanguageOfEveryGame(t *testing.T) {
	entryFunction := regexp.MustCompile(`(?m)^def (\w+\()\w+, memory\)`)
	telltales := map[string]string{".asm": "yield", ".lisp": "(define", ".gcc": "LDF", ".ghc": "INT", ".segment": "register"}
	for _, game := range engines.Games() {
		for _, slot := range game.Slots[:game.Seats()] {
			for _, starter := range slot.StartingPoints() {
				if found := entryFunction.FindAllSubmatch(starter.Data, -1); starter.Extension == ".star" && found != nil {
					telltales[".star"] = string(found[len(found)-1][1])
				}
			}
			for _, extension := range slot.Extensions {
				at := reference(game.ID, "my"+extension)
				if at.page.name == game.ID && at.offset == 0 {
					t.Errorf("%s has no section for %s", game.Title, extension)
				} else if !strings.Contains(sectionAt(at), telltales[extension]) {
					t.Errorf("%s, %s: %q does not mention %q", game.Title, extension, at.page.headingAt(at.offset).title, telltales[extension])
				}
			}
		}
	}
}
