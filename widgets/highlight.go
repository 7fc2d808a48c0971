package widgets

import (
	"image/color"
	"math"
	"strings"
	"sync"

	"github.com/alecthomas/chroma/v2"

	"botarcade/vm/text"
	"botarcade/widgets/internal/editing"
	"botarcade/widgets/paint"
)

// A lexer sees one line at a time, with its comments and strings blanked out.
// Chroma's own collection of lexers would add megabytes and start-up time.
func lexer(rules ...chroma.Rule) func() chroma.Lexer {
	return sync.OnceValue(func() chroma.Lexer {
		all := append(rules,
			chroma.Rule{Pattern: `[-+]?\d\w*`, Type: chroma.LiteralNumber},
			chroma.Rule{Pattern: `\w+|\s+|"+|.`, Type: chroma.Text},
		)
		return chroma.MustNewLexer(&chroma.Config{}, func() chroma.Rules { return chroma.Rules{"root": all} })
	})
}

func keywords(list string) chroma.Rule {
	return chroma.Rule{Pattern: chroma.Words(`\b`, `\b`, strings.Fields(list)...), Type: chroma.Keyword}
}

var (
	mnemonic = chroma.Rule{Pattern: `(?<=^\s*(\S+:\s*)?)[A-Za-z]+\b`, Type: chroma.Keyword}
	labelled = chroma.Rule{Pattern: `[\w.$-]+:`, Type: chroma.NameLabel}
	called   = chroma.Rule{Pattern: `[A-Za-z_]\w*(?=\()`, Type: chroma.NameLabel}

	tinyVMLexer = lexer(mnemonic,
		chroma.Rule{Pattern: `\.\w+`, Type: chroma.Keyword},
		chroma.Rule{Pattern: `_\w+`, Type: chroma.NameLabel},
		chroma.Rule{Pattern: `[rR]\d+\b`, Type: chroma.NameVariable})
	gccLexer    = lexer(labelled, mnemonic)
	pythonLexer = lexer(
		keywords("and as break class continue def elif else except finally for from global if import in is lambda load not or pass raise return try while with yield None True False"), called)
	braceLexer = lexer(
		keywords("break case const continue else for func function if import let package range return struct switch type var while"), called)

	lexers = map[string]func() chroma.Lexer{
		".asm": tinyVMLexer, ".segment": tinyVMLexer,
		".gcc": gccLexer,
		".ghc": lexer(labelled, mnemonic, chroma.Rule{Pattern: `(?i)([a-h]|pc)\b`, Type: chroma.NameVariable}),
		".lisp": lexer(
			chroma.Rule{Pattern: `(?<=\()(define[\w-]*|lambda|let[\w*-]*|if|cond|case|else|when|unless|and|or|not|set!|begin|quote|include|do)(?=[\s()]|$)`, Type: chroma.Keyword},
			chroma.Rule{Pattern: `(?<=\(define[\w-]* \(?)[^\s()]+`, Type: chroma.NameLabel},
			chroma.Rule{Pattern: `[A-Za-z][^\s();]*`, Type: chroma.Text}),
		".star": pythonLexer, ".py": pythonLexer,
		".js": braceLexer, ".mjs": braceLexer, ".cjs": braceLexer, ".go": braceLexer,
	}
)

// maxHighlighted keeps a line of a generated file from stalling the window.
const maxHighlighted = 400

// colorRun is a stretch of a line in one colour. It starts where the one before it ends.
type colorRun struct {
	end  int
	kind chroma.TokenType
}

// tokenCache holds the runs of code that has been drawn, by its text, so edits never outdate it.
type tokenCache map[string][]colorRun

// runs covers a whole line.
func (cache tokenCache) runs(file string, e *editing.Editor, line int) []colorRun {
	const maxCached = 2000
	code := e.Code(line)
	trimmed := strings.TrimRight(code, " ")
	if cache[trimmed] == nil {
		if len(cache) == maxCached {
			clear(cache)
		}
		cache[trimmed] = highlight(file, trimmed)
	}
	var runs []colorRun
	codeRuns := cache[trimmed]
	for _, span := range e.Spans(line) {
		for ; codeRuns[0].end < span.From; codeRuns = codeRuns[1:] {
			runs = append(runs, codeRuns[0])
		}
		kind := chroma.Comment
		if span.Kind == editing.String {
			kind = chroma.LiteralString
		}
		runs = append(runs, colorRun{span.From, codeRuns[0].kind}, colorRun{span.To, kind})
	}
	return append(runs, codeRuns...)
}

// highlight returns the runs of a line of code. The last one never ends.
func highlight(file, code string) []colorRun {
	var runs []colorRun
	if lexer := lexers[text.Ext(file)]; lexer != nil && len(code) <= maxHighlighted {
		tokens, _ := chroma.Tokenise(lexer(), nil, code) // if it fails, the line is plain
		end := 0
		for _, token := range tokens {
			end += len(token.Value)
			runs = append(runs, colorRun{end, token.Type})
		}
	}
	return append(runs, colorRun{math.MaxInt, chroma.Text})
}

func tokenColor(kind chroma.TokenType, p paint.Palette) color.NRGBA {
	pick := func(dark, light uint32) color.NRGBA {
		if p.Dark {
			return paint.RGB(dark)
		}
		return paint.RGB(light)
	}
	switch kind {
	case chroma.Comment:
		return pick(0x7f8aa0, 0x6b7588)
	case chroma.Keyword:
		return pick(0xc099f5, 0x7a35c4)
	case chroma.LiteralNumber:
		return pick(0xf0ab72, 0xad5200)
	case chroma.LiteralString:
		return pick(0x9bd383, 0x2b7a2b)
	case chroma.NameLabel:
		return pick(0x7cb4ff, 0x1859c4)
	case chroma.NameVariable:
		return pick(0x6fd3cc, 0x0a7570)
	}
	return p.Ink
}
