package editor

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"botarcade/docs"
	"botarcade/vm/text"
	"botarcade/widgets"
)

// The names that complete are read from the tables of the manual, so that the two cannot disagree.

// reference is a part of the manual. An empty page is the game's own, and an empty heading the whole page.
type reference struct{ page, heading string }

// vocabulary tells where a language's names are, and what one looks like. The first group of pattern is the name.
type vocabulary struct {
	references []reference
	pattern    *regexp.Regexp
	// key, if not empty, is the format in which a language reads a key of a program's JSON.
	key string
}

var (
	mnemonic   = regexp.MustCompile(`^(INT \d|\.?[A-Za-z_]+)( |$)`)
	identifier = regexp.MustCompile(`^([a-z_]+)$`)

	programReferences = []reference{{"", "Program bots"}}
	javaScript        = vocabulary{programReferences, identifier, "turn.%s"}
	// connectX is for Python in Connect4, where a bot is a Kaggle agent.
	connectX = vocabulary{references: []reference{{"connectx", ""}}, pattern: regexp.MustCompile(`^((?:obs|config)\.\w+)`)}

	vocabularies = map[string]vocabulary{
		".star": {
			references: []reference{{"", "Script bots"}, {"drawing", "In Starlark"}, {"starlark", ""}},
			pattern:    regexp.MustCompile(`^([a-z_]+(?:\.[a-z_]+)+|[A-Z_]{2,})(?:$|[(\[])|^([a-z_]+)\(`),
		},
		".py": {programReferences, identifier, `turn["%s"]`},
		".js": javaScript, ".mjs": javaScript, ".cjs": javaScript,
		".lisp": {references: []reference{{"lisp", ""}}, pattern: regexp.MustCompile(`^\(([^\s()]{2,})|^([^\s()']+)$`)},
		".asm":  {references: []reference{{"", "The CPU"}, {"", "The assembler"}}, pattern: mnemonic},
		".gcc":  {references: []reference{{"", "GCC instructions"}}, pattern: mnemonic},
		".ghc":  {references: []reference{{"", "Ghost programs"}}, pattern: mnemonic},
	}

	// codeSpan matches code, and a remark in brackets after it.
	codeSpan = regexp.MustCompile("`([^`]+)`( \\([^)`]+\\))?")
	link     = regexp.MustCompile(`\[([^\]]+)\]\([^)]+\)`)
	heading  = regexp.MustCompile(`^(#+) (.*)`)

	// listColumns head a last column that lists names, where other tables explain them.
	listColumns = []string{"Fields", "From 0", "Names"}
)

const (
	// foreignColumn heads the table of what Starlark lacks.
	foreignColumn   = "In Python"
	builtinSentence = "The built-in functions are "
	// familyPhrase is in the rows of instructions that stand for a family.
	familyPhrase = "= a function of"
)

// names returns what completes in a game's file, in the order of the manual.
func names(game, file string) []widgets.Completion {
	words := vocabularies[text.Ext(file)]
	if game == "connect4" && text.Ext(file) == ".py" {
		words = connectX
	}
	var found []widgets.Completion
	for _, r := range words.references {
		if r.page == "" {
			r.page = game
		}
		var header []string
		for _, line := range r.lines() {
			cells := tableCells(line)
			switch {
			case strings.HasPrefix(line, builtinSentence):
				found = append(found, builtins(line)...)
			case cells == nil && words.key != "" && len(found) > 0:
				return asKeys(game, words.key, found) // a later table has the keys of the answer
			case cells == nil || header == nil:
				header = cells
			case header[0] != foreignColumn && len(cells) == len(header):
				found = append(found, words.inRow(header, cells)...)
			}
		}
	}
	// A row on a whole family gives way to the row on the name itself. Otherwise a name with several forms gets the first.
	found = slices.DeleteFunc(found, func(c widgets.Completion) bool { return strings.Contains(c.Help, familyPhrase) })
	// The sentence on built-in functions also names modules, such as draw, which only their members stand for.
	seen := map[string]bool{}
	for _, c := range found {
		if module, _, dotted := strings.Cut(c.Name, "."); dotted {
			seen[module] = true
		}
	}
	return slices.DeleteFunc(found, func(c widgets.Completion) bool {
		repeated := seen[c.Name]
		seen[c.Name] = true
		return repeated
	})
}

// asKeys also takes over the help of a script's field, where the manual only points to it.
func asKeys(game, format string, keys []widgets.Completion) []widgets.Completion {
	fields := names(game, ".star")
	for i, key := range keys {
		same := slices.IndexFunc(fields, func(field widgets.Completion) bool { return strings.HasSuffix(field.Name, "."+key.Name) })
		if same >= 0 && strings.HasPrefix(strings.ToLower(key.Help), "as for a script") {
			key.Help = fields[same].Help
		}
		name := fmt.Sprintf(format, key.Name)
		keys[i] = widgets.Completion{Name: name, Usage: name, Help: key.Help}
	}
	return keys
}

// lines returns a section with its subsections, less its examples.
func (r reference) lines() []string {
	page, _ := docs.Pages.ReadFile(r.page + ".md") // a missing page has no names
	var lines []string
	depth, inExample := 0, false // depth is that of the heading, while inside its section
	for line := range strings.Lines(string(page)) {
		line = strings.TrimSpace(line)
		if strings.HasPrefix(line, "```") {
			inExample = !inExample
		}
		switch title := heading.FindStringSubmatch(line); {
		case inExample:
		case title != nil && title[2] == r.heading:
			depth = len(title[1])
		case title != nil && len(title[1]) <= depth:
			depth = 0
		case depth > 0 || r.heading == "":
			lines = append(lines, line)
		}
	}
	return lines
}

func tableCells(line string) []string {
	if !strings.HasPrefix(line, "|") {
		return nil
	}
	const escapedBar = "\x00"
	cells := strings.Split(strings.ReplaceAll(strings.TrimSuffix(line[1:], "|"), `\|`, escapedBar), "|")
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(strings.ReplaceAll(cell, escapedBar, "|"))
	}
	return cells
}

func plain(markdown string) string {
	return strings.NewReplacer("`", "", "**", "").Replace(link.ReplaceAllString(markdown, "$1"))
}

func (v vocabulary) inRow(header, cells []string) []widgets.Completion {
	last := len(cells) - 1
	named, help := strings.Join(cells[:last], " "), plain(cells[last])
	if slices.Contains(listColumns, header[last]) {
		named, help = cells[last], header[0]+": "+plain(cells[0])
	} else if strings.HasSuffix(header[last], "=") {
		help = header[last] + " " + help
	}
	var found []widgets.Completion
	for _, span := range codeSpan.FindAllStringSubmatch(named, -1) {
		if groups := v.pattern.FindStringSubmatch(span[1]); groups != nil {
			name := groups[1]
			if name == "" {
				name = groups[2]
			}
			found = append(found, widgets.Completion{Name: name, Usage: span[1], Help: help + span[2]})
		}
	}
	// A row that explains several names at once only makes sense with all of them.
	if len(found) > 1 && !slices.Contains(listColumns, header[last]) {
		var all []string
		for _, each := range found {
			all = append(all, each.Name)
		}
		for i := range found {
			found[i].Help += " (" + strings.Join(all, ", ") + ")"
		}
	}
	return found
}

func builtins(line string) []widgets.Completion {
	sentence, _, _ := strings.Cut(line, ". ")
	var found []widgets.Completion
	for _, span := range codeSpan.FindAllStringSubmatch(sentence, -1) {
		found = append(found, widgets.Completion{Name: span[1], Usage: span[1] + "(…)", Help: "a built-in function"})
	}
	return found
}
