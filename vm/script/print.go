package script

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const (
	maxPrintedLines = 100
	maxLineBytes    = 500
)

// printer keeps the first lines that a turn prints, and counts the rest.
type printer struct {
	kept    []string
	dropped int
}

func (p *printer) print(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		if len(p.kept) < maxPrintedLines {
			p.kept = append(p.kept, oneLine(line))
		} else {
			p.dropped++
		}
	}
}

func (p *printer) lines() []string {
	if p.dropped > 0 {
		return append(slices.Clip(p.kept), fmt.Sprintf("(%d more lines left out)", p.dropped))
	}
	return p.kept
}

// oneLine returns a short copy of text, in UTF-8 that cannot steer a terminal.
func oneLine(text string) string {
	if len(text) > maxLineBytes {
		text = strings.ToValidUTF8(text[:maxLineBytes], "") + "…"
	}
	return strings.Clone(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
}
