package seating

import (
	"fmt"
	"image"
	"strconv"
	"strings"
	"sync"

	"botarcade/engines/match"
)

// commandPrefix begins a line of standard error that draws: "draw cell 3 4 red".
const commandPrefix = "draw "

const (
	maxCommandBytes = 200
	// maxDrawnBytes bounds the commands of one run of a program, since its record keeps them all.
	maxDrawnBytes = 32 << 20
)

// Pad collects the drawing commands that one run of a program writes to standard error.
// Its methods may be called from several goroutines.
type Pad struct {
	log func(line string)

	mu       sync.Mutex
	commands []byte
	// checked has this turn's commands so far, to hold them to the limits.
	checked sheet
	total   int
	warned  bool
}

// NewPad returns an empty pad. log is told of the first command that draws nothing.
func NewPad(log func(line string)) *Pad { return &Pad{log: log} }

// Take keeps a line of standard error if it is a drawing command, and reports whether it is.
func (p *Pad) Take(line string) bool {
	command, ok := strings.CutPrefix(strings.TrimSpace(line), commandPrefix)
	verb, _ := cutWord(command)
	if _, isMark := kindOf(verb); !ok || !isMark && verb != plotVerb {
		return false
	}
	if err := p.keep(command[:min(len(command), maxCommandBytes)]); err != nil {
		p.log(fmt.Sprintf("warning: `%s` drew nothing: %v", shorten(strings.TrimSpace(line), shownRunes), err))
	}
	return true
}

// keep returns an error only for the first command that fails.
func (p *Pad) keep(command string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	var err error
	if p.total >= maxDrawnBytes {
		err = fmt.Errorf("a program may draw %d MiB of commands in one game", maxDrawnBytes>>20)
	} else {
		err = p.checked.runCommand(command)
	}
	if err == nil {
		p.commands = append(append(p.commands, command...), '\n')
		p.total += len(command) + 1
	}
	if err == nil || p.warned {
		return nil
	}
	p.warned = true
	return err
}

// Drawn hands over the commands since the last call, as match.DrawingAgent asks.
func (p *Pad) Drawn() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	drawn := string(p.commands)
	p.commands, p.checked.Marks, p.checked.Plots = p.commands[:0], p.checked.Marks[:0], p.checked.Plots[:0]
	return drawn
}

// drawnText is a program's recorded commands, which are read only if somebody looks.
type drawnText struct {
	commands string
	once     sync.Once
	sheet    sheet
}

func (d *drawnText) drawing() match.Drawing {
	d.once.Do(func() {
		for command := range strings.Lines(d.commands) {
			_ = d.sheet.runCommand(command) // only a damaged replay has a bad one, and loses that mark
		}
	})
	return d.sheet.Drawing
}

func kindOf(verb string) (match.MarkKind, bool) {
	for kind := range verbs {
		if verbs[kind].name == verb {
			return match.MarkKind(kind), true
		}
	}
	return 0, false
}

func cutWord(text string) (word, rest string) {
	word, rest, _ = strings.Cut(strings.TrimSpace(text), " ")
	return word, strings.TrimSpace(rest)
}

// runCommand draws a command, which has no commandPrefix.
func (s *sheet) runCommand(command string) error {
	verb, rest := cutWord(command)
	if verb == plotVerb {
		end := strings.LastIndexByte(rest, ' ') + 1
		value, err := strconv.ParseFloat(rest[end:], 64)
		if err != nil {
			return errPlotUsage
		}
		return s.plot(strings.TrimSpace(rest[:end]), value)
	}
	kind, ok := kindOf(verb)
	if !ok {
		return fmt.Errorf("there is no command %q", verb)
	}
	mark, err := parseMark(kind, rest)
	if err != nil {
		return err
	}
	return s.add(mark)
}

func parseMark(kind match.MarkKind, text string) (match.Mark, error) {
	var numbers [4]int
	var err error
	for i := range verbs[kind].coordinates {
		var word string
		word, text = cutWord(text)
		if numbers[i], err = strconv.Atoi(word); err != nil {
			return match.Mark{}, usageError(kind)
		}
	}
	mark := match.Mark{Kind: kind, At: image.Pt(numbers[0], numbers[1]), To: image.Pt(numbers[2], numbers[3])}
	switch kind {
	case match.MarkLabel:
		mark.Text = text
	case match.MarkHeat:
		if mark.Value, err = strconv.ParseFloat(text, 64); err != nil {
			return match.Mark{}, usageError(kind)
		}
	default:
		mark.Colour, err = parseColour(text)
	}
	return mark, err
}
