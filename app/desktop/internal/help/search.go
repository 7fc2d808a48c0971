package help

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// maxHits bounds the list for a query such as "e".
	maxHits = 500
	// snippetLead is about how many bytes before a hit its snippet begins.
	snippetLead = 14
)

// hit is one place where the query occurs.
type hit struct {
	page *page
	span
}

// search finds a phrase in all pages, whatever its case and spacing. The hits in the page first come first.
func search(query string, first *page) []hit {
	words := strings.Fields(strings.ToValidUTF8(query, ""))
	for i, word := range words {
		words[i] = regexp.QuoteMeta(word)
	}
	pattern, err := regexp.Compile(`(?i)` + strings.Join(words, `\s+`))
	if len(words) == 0 || err != nil { // only a query of megabytes does not compile
		return nil
	}
	others := slices.DeleteFunc(slices.Clone(allPages()), func(p *page) bool { return p == first })
	var hits []hit
	for _, p := range append([]*page{first}, others...) {
		for _, found := range pattern.FindAllStringIndex(p.text, maxHits-len(hits)) {
			hits = append(hits, hit{p, span{found[0], found[1]}})
		}
	}
	return hits
}

// snippet returns the hit's line from a little before it.
func (h hit) snippet() (before, match, after string) {
	before = h.page.text[:h.from]
	before = strings.TrimLeft(before[strings.LastIndexByte(before, '\n')+1:], " \t")
	if start := len(before) - snippetLead; start > 0 {
		for !utf8.RuneStart(before[start]) {
			start--
		}
		before = "…" + before[start:]
	}
	after, _, _ = strings.Cut(h.page.text[h.to:], "\n")
	return before, h.page.text[h.from:h.to], after
}

// where names the hit's page and section.
func (h hit) where() string {
	if section := h.page.headingAt(h.from); section.level > 1 {
		return h.page.title() + " › " + section.title
	}
	return h.page.title()
}
