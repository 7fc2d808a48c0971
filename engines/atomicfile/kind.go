package atomicfile

import (
	"bytes"
	"compress/gzip"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// headBytes is how much of a file is read to tell its kind.
const headBytes = 4096

// kind is a kind of file that the programs write.
type kind struct {
	name string
	// extensions has the usual one first.
	extensions []string
	// signature matches the beginning of such a file, whatever it is called.
	signature string
	// test takes the place of a signature for a binary file that has none.
	test func(existingFile) bool
	// source, if not empty, matches a file with this extension that a person
	// wrote, which a build's output must not replace.
	source string
}

// The patterns see each byte as one character. They are compiled when needed, to keep start-up short.
var kinds = []kind{
	{name: "a replay", extensions: []string{".replay"}, signature: `^\W*format\W+botarcade-replay"`},
	{name: "a Life world", extensions: []string{".lifeworld"}, signature: `^\W*format\W+botarcade-life-world"`},
	{name: "a tournament log", extensions: []string{".jsonl"}, signature: `^\W*format\W+botarcade-tournament"`},
	{name: "a CSV file", extensions: []string{".csv"}, signature: `^\W*rank,name,elo,`},
	{name: "a profile", extensions: []string{".pprof", ".prof", ".pb.gz"}, test: isProfile},
	{name: "a PNG image", extensions: []string{".png"}, signature: `^\x89PNG\r\n`},
	{name: "a PBM board", extensions: []string{".pbm"}, signature: `^P[14]\s`},
	{name: "an RLE pattern", extensions: []string{".rle"}, signature: `^(#.*\n)*x = \d+, y = \d+`},
	{name: "a TinyVM segment", extensions: []string{".segment"}, test: isSegment},
	{name: "a disassembly", extensions: []string{".asm"}, signature: `^# Disassembled\.`, source: `\S`},
	{
		name: "strict GCC code", extensions: []string{".gcc"}, source: `[;:]`,
		signature: `^((LD[CF]?|ST|ADD|SUB|MUL|DIV|CEQ|CGTE?|ATOM|CONS|C[AD]R|T?SEL|JOIN|T?R?AP|RTN|DUM|STOP|DBUG|BRK)( -?\d+)*\n)+[A-Z\d -]*$`,
	},
	{
		name: "strict GHC code", extensions: []string{".ghc"}, source: `[;:]`,
		signature: `(?i)^((mov|inc|dec|add|sub|mul|div|and|or|xor|jlt|jeq|jgt|int|hlt)( [][a-hp\d,]+)?\n)+[][a-z\d, ]*$`,
	},
}

// kindOf also gives a kind for an extension that the table lacks, such as a bot's.
func kindOf(extension string) kind {
	extension = strings.ToLower(extension)
	for _, k := range kinds {
		if slices.Contains(k.extensions, extension) {
			return k
		}
	}
	return kind{name: "a " + extension + " file", extensions: []string{extension}}
}

// existingFile is a file that an output would replace.
type existingFile struct {
	path string
	size int64
	head []byte
}

func (f existingFile) matches(pattern string) bool {
	characters := make([]rune, len(f.head))
	for i, b := range f.head {
		characters[i] = rune(b)
	}
	return pattern != "" && regexp.MustCompile(pattern).MatchString(string(characters))
}

func (k kind) names(path string) bool {
	name := strings.ToLower(filepath.Base(path))
	return slices.ContainsFunc(k.extensions, func(extension string) bool { return strings.HasSuffix(name, extension) })
}

func (k kind) recognizes(f existingFile) bool {
	if k.test != nil {
		return k.test(f)
	}
	return f.matches(k.signature)
}

func isSegment(f existingFile) bool { return f.size == 128<<10 && slices.Contains(f.head, 0) }

// isProfile looks for a gzipped protocol buffer whose first field is a sample type.
func isProfile(f existingFile) bool {
	unpacked, err := gzip.NewReader(bytes.NewReader(f.head))
	if err != nil {
		return false
	}
	start := make([]byte, 3)
	_, err = io.ReadFull(unpacked, start)
	return err == nil && start[0] == 0x0a && start[2] == 0x08
}

// refusal says why a file of this kind must not replace f, or is empty.
func (k kind) refusal(f existingFile) string {
	if k.recognizes(f) {
		return ""
	}
	for _, other := range kinds {
		if other.recognizes(f) {
			return "it is " + other.name + ", not " + k.name
		}
	}
	switch {
	case !k.names(f.path):
		return "it exists and is not " + k.name
	case f.matches(k.source):
		return "it is source code, not " + k.name
	}
	return ""
}
