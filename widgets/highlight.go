package widgets

import (
	"image/color"
	"strings"
	"sync"

	"github.com/alecthomas/chroma/v2"

	"botarcade/vm/text"
	"botarcade/widgets/paint"
)

// Every rule ends within its line, so a line is highlighted only when it comes
// into view. Chroma's own collection of lexers would add megabytes and start-up time.
func lexer(comment string, rules ...chroma.Rule) func() chroma.Lexer {
	return sync.OnceValue(func() chroma.Lexer {
		all := append([]chroma.Rule{{Pattern: comment + `.*`, Type: chroma.Comment}}, rules...)
		all = append(all,
			chroma.Rule{Pattern: `"(\\.|[^"\\])*"`, Type: chroma.LiteralString},
			chroma.Rule{Pattern: `[-+]?\d\w*`, Type: chroma.LiteralNumber},
			chroma.Rule{Pattern: `\w+|\s+|.`, Type: chroma.Text},
		)
		return chroma.MustNewLexer(&chroma.Config{}, func() chroma.Rules { return chroma.Rules{"root": all} })
	})
}

func keywords(list string) chroma.Rule {
	return chroma.Rule{Pattern: chroma.Words(`\b`, `\b`, strings.Fields(list)...), Type: chroma.Keyword}
}

var (
	mnemonic     = chroma.Rule{Pattern: `(?<=^\s*(\S+:\s*)?)[A-Za-z]+\b`, Type: chroma.Keyword}
	labelled     = chroma.Rule{Pattern: `[\w.$-]+:`, Type: chroma.NameLabel}
	called       = chroma.Rule{Pattern: `[A-Za-z_]\w*(?=\()`, Type: chroma.NameLabel}
	singleQuoted = chroma.Rule{Pattern: `'(\\.|[^'\\])*'`, Type: chroma.LiteralString}

	tinyVMLexer = lexer(`#`, mnemonic,
		chroma.Rule{Pattern: `\.\w+`, Type: chroma.Keyword},
		chroma.Rule{Pattern: `_\w+`, Type: chroma.NameLabel},
		chroma.Rule{Pattern: `[rR]\d+\b`, Type: chroma.NameVariable})
	gccLexer    = lexer(`;`, labelled, mnemonic)
	pythonLexer = lexer(`#`, singleQuoted,
		keywords("and as break class continue def elif else except for from if import in is lambda not or pass return try while with None True False"), called)
	braceLexer = lexer(`//`, singleQuoted,
		keywords("break case const continue else for func function if import let package range return struct switch type var while"), called)

	lexers = map[string]func() chroma.Lexer{
		".asm": tinyVMLexer, ".segment": tinyVMLexer,
		".gcc": gccLexer,
		".ghc": lexer(`;`, labelled, mnemonic, chroma.Rule{Pattern: `(?i)([a-h]|pc)\b`, Type: chroma.NameVariable}),
		".lisp": lexer(`;`,
			chroma.Rule{Pattern: `(?<=\()(define[\w-]*|lambda|let[\w*-]*|if|cond|case|else|when|unless|and|or|not|set!|begin|quote|include|do)(?=[\s()]|$)`, Type: chroma.Keyword},
			chroma.Rule{Pattern: `(?<=\(define[\w-]* \(?)[^\s()]+`, Type: chroma.NameLabel},
			chroma.Rule{Pattern: `[A-Za-z][^\s();]*`, Type: chroma.Text}),
		".star": pythonLexer, ".py": pythonLexer,
		".js": braceLexer, ".go": braceLexer,
	}
)

// maxHighlighted keeps a line of a generated file from stalling the window.
const maxHighlighted = 400

func highlight(file, line string) []chroma.Token {
	plain := []chroma.Token{{Type: chroma.Text, Value: line}}
	lexer := lexers[text.Ext(file)]
	if lexer == nil || len(line) > maxHighlighted {
		return plain
	}
	tokens, err := chroma.Tokenise(lexer(), nil, line)
	if err != nil {
		return plain
	}
	return tokens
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
