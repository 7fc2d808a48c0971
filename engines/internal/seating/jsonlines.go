package seating

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"unicode"

	starlarkjson "go.starlark.net/lib/json"
	"go.starlark.net/starlark"

	"botarcade/engines/match"
)

const (
	// maxBlankLines may come before an answer.
	maxBlankLines = 100
	// shownRunes is how much of a bad answer a message repeats.
	shownRunes = 100
)

// Conversation is a game's side of the JSON-lines protocol, with one run of a program.
// A new one knows nothing of the game so far, so its first line has the whole picture.
type Conversation interface {
	// Ask writes what the program sees, and returns how its reply becomes an action. The
	// error of read completes "wrote LINE, but". read must not touch the state. If read is
	// nil the seat has no turn after all, and its action is NoTurn.
	Ask(state match.State, line *Line) (read func(Reply) (action string, err error))
}

// NoTurn is the action of a program that did not have to be asked.
const NoTurn = "none"

// JSONLines makes the protocol in which a program reads one line of JSON for each turn,
// and writes one. example is an answer, for the messages about a bad one.
func JSONLines(game, example string, begin func(seat int) Conversation) func(int, match.Setup) Protocol {
	return func(seat int, setup match.Setup) Protocol {
		seed := rand.NewPCG(setup.Seed, uint64(seat)).Uint64() >> 33
		return &jsonProtocol{head: fmt.Sprintf(`{"game":%q,"seed":%d`, game, seed), example: example, conversation: begin(seat)}
	}
}

type jsonProtocol struct {
	head, example string
	conversation  Conversation
}

func (p *jsonProtocol) Ask(state match.State) ([]byte, Answer) {
	line := Line{text: append(make([]byte, 0, 512), p.head...)}
	answer := &jsonAnswer{example: p.example, read: p.conversation.Ask(state, &line)}
	if answer.read == nil {
		return nil, answer
	}
	return append(line.text, "}\n"...), answer
}

// Line is the JSON object that a program reads for one turn.
type Line struct{ text []byte }

// Add writes a value as a script sees it. Tuples become arrays, records objects, and None null.
func (l *Line) Add(key string, value starlark.Value) {
	encoded, err := callJSON("encode", value)
	if err != nil {
		panic(fmt.Sprintf("the field %s has no form in JSON: %v", key, err)) // fields are the game's own
	}
	l.key(key)
	l.text = append(l.text, encoded.(starlark.String)...)
}

// AddRows writes an array of arrays of numbers, which may be large. It keeps no row.
func (l *Line) AddRows(key string, rows func(yield func(row []int))) {
	l.key(key)
	l.text = append(l.text, '[')
	separator := ""
	rows(func(row []int) {
		l.text = append(append(l.text, separator...), '[')
		for i, n := range row {
			if i > 0 {
				l.text = append(l.text, ',')
			}
			l.text = strconv.AppendInt(l.text, int64(n), 10)
		}
		l.text, separator = append(l.text, ']'), ","
	})
	l.text = append(l.text, ']')
}

// AddGrid writes rows from the top, each of width numbers.
func (l *Line) AddGrid(key string, width, height int, at func(x, y int) int) {
	l.AddRows(key, func(yield func([]int)) {
		row := make([]int, width)
		for y := range height {
			for x := range row {
				row[x] = at(x, y)
			}
			yield(row)
		}
	})
}

func (l *Line) key(key string) { l.text = append(append(append(l.text, `,"`...), key...), `":`...) }

func callJSON(function string, argument starlark.Value) (starlark.Value, error) {
	return starlark.Call(new(starlark.Thread), starlarkjson.Module.Members[function], starlark.Tuple{argument}, nil)
}

// Reply is the JSON object that a program wrote.
type Reply struct {
	values  map[string]json.RawMessage
	example string
}

// Optional returns a key's value as a script would have given it, or None if it is missing.
func (r Reply) Optional(key string) starlark.Value {
	raw, ok := r.values[key]
	if !ok {
		return starlark.None
	}
	value, err := callJSON("decode", starlark.String(raw))
	if err != nil {
		// A number beyond any float, which no game takes.
		return starlark.String(raw)
	}
	return value
}

// Required is Optional for a key that every answer must have.
func (r Reply) Required(key string) (starlark.Value, error) {
	if _, ok := r.values[key]; !ok {
		return nil, fmt.Errorf("an answer needs the key %q, as in %s", key, r.example)
	}
	return r.Optional(key), nil
}

type jsonAnswer struct {
	example string
	read    func(Reply) (string, error)
	line    string
	blanks  int
}

// Take also drops the byte-order mark that some runtimes put before their first output.
func (a *jsonAnswer) Take(line string) (last bool) {
	a.line = strings.TrimSpace(strings.TrimPrefix(line, "\ufeff"))
	a.blanks++
	return a.line != "" || a.blanks > maxBlankLines
}

func (a *jsonAnswer) Action() string {
	if a.read == nil {
		return NoTurn
	}
	reply := Reply{example: a.example}
	if err := json.Unmarshal([]byte(a.line), &reply.values); err != nil || reply.values == nil {
		return a.reject(fmt.Sprintf("an answer is one JSON object such as %s; other output belongs on standard error", a.example))
	}
	action, err := a.read(reply)
	if err != nil {
		return a.reject(err.Error())
	}
	return action
}

func (a *jsonAnswer) reject(why string) string {
	shown := "only empty lines"
	if a.line != "" {
		shown = "`" + shorten(a.line, shownRunes) + "`"
	}
	return Failure{Reason: Illegal, Text: fmt.Sprintf("wrote %s, but %s", shown, why)}.Action()
}

// shorten returns a copy of the start of a bot's text, in UTF-8 that cannot steer a terminal.
func shorten(text string, runes int) string {
	var short strings.Builder
	for _, r := range text {
		if runes == 0 {
			short.WriteRune('…')
			break
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		short.WriteRune(r)
		runes--
	}
	return short.String()
}
