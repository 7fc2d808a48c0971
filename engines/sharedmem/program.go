package sharedmem

import (
	"fmt"
	"strconv"
	"strings"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

// protocol is that of the original competition.
type protocol struct {
	// greeting goes before the first chip.
	greeting []byte
}

func newProtocol(seat int, setup match.Setup) seating.Protocol {
	return &protocol{greeting: fmt.Appendf(nil, "%d %d\n", setup.Options.Number(sizeOption), seat+1)}
}

func (p *protocol) Ask(state match.State) ([]byte, seating.Answer) {
	chip := state.(*State).chip
	request := chip.appendText(p.greeting)
	p.greeting = nil
	return request, &answerReader{limit: mostMoves(chip.size)}
}

// appendText writes the chip as programs read it: thread 2's cells are negative for both.
func (c chip) appendText(text []byte) []byte {
	for i, cell := range c.cells {
		value, separator := int64(cell.Value), byte(' ')
		if cell.Owner == 2 {
			value = -value
		}
		if (i+1)%c.size == 0 {
			separator = '\n'
		}
		text = append(strconv.AppendInt(text, value, 10), separator)
	}
	return text
}

// answerReader collects a program's lines up to the empty one.
type answerReader struct {
	limit int
	moves []Move
	// garbage is the line that was no move.
	garbage string
}

// plainSpaces also drops the byte-order mark that some runtimes put before their first output.
var plainSpaces = strings.NewReplacer("\ufeff", "", "\u00a0", " ")

func (r *answerReader) Take(line string) (last bool) {
	line = strings.TrimSpace(plainSpaces.Replace(line))
	if line == "" {
		return true
	}
	fields := line
	if word, rest := cutField(line); strings.EqualFold(word, "MOV") {
		fields = rest
	}
	// The original ignores whatever follows the third field.
	move, _, ok := cutMove(fields)
	if !ok {
		r.garbage = line
		return true
	}
	r.moves = append(r.moves, move)
	return len(r.moves) == r.limit
}

func (r *answerReader) Action() string {
	if r.garbage != "" {
		text := fmt.Sprintf("wrote %s, which is not a move (a move is three whole numbers; other output belongs on standard error)", quote(r.garbage))
		return seating.Failure{Reason: reasonIllegal, Text: text}.Action()
	}
	return Action(r.moves)
}
