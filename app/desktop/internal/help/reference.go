package help

import (
	"slices"

	"botarcade/vm/text"
)

// section names a place in the manual. An empty page is the game's own, and an
// empty heading the top of the page.
type section struct{ page, heading string }

// Each list has the places that may describe a language's API, the best first.
var (
	scriptSections  = []section{{heading: "Script bots"}, {heading: "Writing a bot"}, {page: "starlark"}}
	programSections = []section{{heading: "Program bots"}, {page: "programs"}}
	archiveSections = []section{{heading: "Sources and archives"}}
	// sectionsByExtension lacks the programs, which may have any extension or none.
	sectionsByExtension = map[string][]section{
		".star":    scriptSections,
		".asm":     {{heading: "A first bot"}},
		".segment": {{heading: "The CPU"}},
		".lisp":    {{page: "lisp"}},
		".gcc":     {{heading: "Lambda-Man's program"}},
		".ghc":     {{heading: "Ghost programs"}},
		".zip":     archiveSections,
		".tar":     archiveSections,
		".tgz":     archiveSections,
		".gz":      archiveSections,
	}
)

// reference finds the API for a bot's file in a game. Failing that, it is the top of the game's page.
func reference(game, file string) place {
	extension := text.Ext(file)
	candidates, known := sectionsByExtension[extension]
	if !known {
		candidates = programSections
	}
	if game == "connect4" && extension == ".py" {
		candidates = slices.Insert(slices.Clone(candidates), 0, section{page: "connectx"})
	}
	for _, candidate := range candidates {
		if found, exists := candidate.find(game); exists {
			return found
		}
	}
	return place{page: pageNamed(game)}
}

func (s section) find(game string) (place, bool) {
	if s.page == "" {
		s.page = game
	}
	p := pageNamed(s.page)
	if p == nil {
		return place{}, false
	}
	for _, h := range p.headings {
		if h.title == s.heading || s.heading == "" {
			return place{p, h.offset}, true
		}
	}
	return place{}, false
}
