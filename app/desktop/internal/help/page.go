package help

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unicode"

	"botarcade/docs"
)

// readingOrder lists the pages that come first in the index.
var readingOrder = strings.Fields(`tutorial window editor shortcuts sharedmem connect4 connectx connect4-analysis lambdaman life tactix
	starlark programs lisp drawing debugger verdicts tournaments tuning command-line files installing`)

// span is a stretch of a page's text, in bytes.
type span struct{ from, to int }

func (s span) empty() bool { return s.from >= s.to }

func (s span) has(offset int) bool { return offset >= s.from && offset < s.to }

// page is a Markdown file as plain text. Searches and selections are spans of
// that text, so they do not depend on where the lines break.
type page struct {
	// name is the file's, less its extension.
	name     string
	text     string
	headings []heading
	examples []span
}

type heading struct {
	title  string
	level  int
	offset int
}

// anchor is the name by which a link refers to the heading, as on GitHub.
func (h heading) anchor() string {
	return strings.Map(func(char rune) rune {
		switch {
		case char == ' ':
			return '-'
		case char == '-' || char == '_' || unicode.IsLetter(char) || unicode.IsDigit(char):
			return unicode.ToLower(char)
		}
		return -1
	}, h.title)
}

func (p *page) title() string {
	if len(p.headings) == 0 {
		return p.name
	}
	return p.headings[0].title
}

// headingAt returns the heading of the section that an offset is in.
func (p *page) headingAt(offset int) heading {
	found := heading{title: p.name}
	for _, h := range p.headings {
		if h.offset <= offset {
			found = h
		}
	}
	return found
}

func (p *page) source() []byte {
	data, _ := docs.Pages.ReadFile(p.name + ".md") // it was listed
	return data
}

// allPages returns the manual in reading order. Any goroutine may call it.
var allPages = sync.OnceValue(func() []*page {
	files, _ := fs.Glob(docs.Pages, "*.md") // fails only for a bad pattern
	pages := make([]*page, len(files))
	for i, file := range files {
		pages[i] = &page{name: strings.TrimSuffix(file, ".md")}
		pages[i].read(pages[i].source())
	}
	// A page that is not named has index -1, and so comes last.
	rank := func(p *page) uint { return uint(slices.Index(readingOrder, p.name)) }
	slices.SortStableFunc(pages, func(a, b *page) int { return cmp.Compare(rank(a), rank(b)) })
	return pages
})

// pageNamed returns nil if there is no such page.
func pageNamed(name string) *page {
	for _, p := range allPages() {
		if p.name == name {
			return p
		}
	}
	return nil
}

// place is where the manual is open.
type place struct {
	page   *page
	offset int
}

// follow resolves a link such as "life.md#rules" or "#rules".
func (p *page) follow(link string) (place, bool) {
	file, anchor, _ := strings.Cut(link, "#")
	target := p
	if file != "" {
		target = pageNamed(strings.TrimSuffix(file, ".md"))
	}
	if target == nil {
		return place{}, false
	}
	for _, h := range target.headings {
		if h.anchor() == anchor {
			return place{target, h.offset}, true
		}
	}
	return place{page: target}, true
}
