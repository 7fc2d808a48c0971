// Package clues tells from a program's text which game it is written for.
// Every game takes the same extensions, and a program is never run to find out.
package clues

import (
	"regexp"
	"strings"
	"sync"

	"botarcade/engines/match"
	"botarcade/vm/process"
	"botarcade/vm/text"
)

const (
	// decisive is the weight of a clue that is enough by itself; the others weigh 1.
	decisive = 3
	// enough is the least weight that names a game.
	enough = 2
	// maxScanned bytes from each end of a file are read: a large one is mostly a table of data.
	maxScanned = 256 << 10
)

type clue struct {
	game    string
	weight  int
	pattern func() *regexp.Regexp
	// needsJSON marks a key of the JSON-lines protocols, which any program might have as a name of its own.
	needsJSON bool
}

// lazily compiles on first use, so that a command that opens no program starts no slower.
func lazily(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func answerKey(game, name string) clue {
	pattern := `["']` + name + `\\?["',]|[{,]\s*` + name + `\s*[:}]|dict\(` + name + `=`
	return clue{game, decisive, lazily(pattern), true}
}

func requestKey(game, names string) clue {
	return clue{game, 1, lazily(`["'.](` + names + `)\b`), true}
}

func phrase(game string, weight int, pattern string) clue {
	return clue{game, weight, lazily(pattern), false}
}

var (
	connectX = []clue{
		phrase("connect4", decisive, `\b(obs|observation)\w*(\.|\[["']|\.get\(["'])(board|mark)\b`),
		phrase("connect4", decisive, `\binarow\b`),
		phrase("connect4", enough, `\bdef \w+\(\s*(obs|observation)\b`),
		phrase("connect4", 1, `(\.|\[["'])(mark|columns)\b`),
	}
	others = []clue{
		answerKey("connect4", "column"), requestKey("connect4", "heights|history"), phrase("connect4", enough, `(?i)\bconnect[ -]?(x|4|four)\b`),
		answerKey("tactix", "take"), phrase("tactix", enough, `(?i)\btactix\b`),
		answerKey("lambdaman", "direction"), requestKey("lambdaman", "ghosts|eaten|tick"), phrase("lambdaman", enough, `(?i)\blambda-?man\b`),
		answerKey("life", "(place|stamp)"), requestKey("life", "generation|balance"), phrase("life", enough, `\bLife\b`),
		phrase("sharedmem", enough, `(?i)\bsharedmem\b`), phrase("sharedmem", 1, `\bchip\b|\bMOV\b`),
	}

	readsInput   = lazily(`\b[sS]tdin\b|\binput\(\)|\bopen\(0\b|\bread(File)?Sync\(0\b|\bfmt\.Scan`)
	usesJSON     = lazily(`json|JSON|["'\x60]\{+\\?"`)
	lastFunction = lazily(`(?s).*(?:^|\n)def \w+\(\s*(\w*)`)
)

func scanned(data []byte) string {
	if len(data) <= 2*maxScanned {
		return string(data)
	}
	return string(data[:maxScanned]) + "\n" + string(data[len(data)-maxScanned:])
}

func sourceText(src match.Source) string {
	decoded, _ := text.Decode(src.Name, src.Data) // what is not text has no clues
	return scanned([]byte(decoded))
}

// Games returns the IDs of the games that a program is most likely for: one if
// its text is clear, several if that points two ways, and none if it says nothing.
func Games(src match.Source) []string {
	source, python := sourceText(src), text.Ext(src.Name) == ".py"
	if games := weigh(source, python); len(games) > 0 {
		return games
	}
	for _, data := range process.Modules(process.Source{Name: src.Name, Path: src.Path, Data: src.Data, Include: match.NewIncluder(&src).Read}) {
		source += "\n" + scanned(data)
	}
	return weigh(source, python)
}

func weigh(source string, python bool) []string {
	hasJSON := usesJSON().MatchString(source)
	weights := map[string]int{}
	add := func(clues []clue) {
		for _, c := range clues {
			if (hasJSON || !c.needsJSON) && c.pattern().MatchString(source) {
				weights[c.game] += c.weight
			}
		}
	}
	add(others)
	if python {
		add(connectX)
	}
	if !hasJSON && readsInput().MatchString(source) {
		weights["sharedmem"] += decisive // the one protocol that is not JSON
	}
	most := enough
	for _, weight := range weights {
		most = max(most, weight)
	}
	var games []string
	for game, weight := range weights {
		if weight == most {
			games = append(games, game)
		}
	}
	return games
}

// IsAgent reports whether a Python file ends in a function that takes a ConnectX observation.
func IsAgent(src match.Source) bool {
	found := lastFunction().FindStringSubmatch(sourceText(src))
	return found != nil && strings.HasPrefix(found[1], "obs")
}

// ReadsInput reports whether a program reads standard input, as every bot but a ConnectX agent must.
func ReadsInput(src match.Source) bool { return readsInput().MatchString(sourceText(src)) }
