package pattern

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	headerStart = regexp.MustCompile(`^[xX]\s*=`)
	header      = regexp.MustCompile(`(?i)^x\s*=\s*(\d+)\s*,?\s*y\s*=\s*(\d+)\s*,?\s*(?:rule\s*=\s*(.*))?$`)
	// Any letter can be a cell, so words would pass for a pattern without a header.
	prose = regexp.MustCompile(`^[^!]*[ac-np-w]`)
	// A rule after #r or #R, as opposed to the position that #R may also give.
	ruleComment = regexp.MustCompile(`^[A-Za-z]|/`)
)

const worldTopology = "T512,512"

// rle is the state of a reader within run-length data.
type rle struct {
	*reader
	history  bool // the rule is LifeHistory, which has more states
	x, y     int
	count    int
	counting bool
	ended    bool
	walls    bool
}

func (r *reader) readRLE(source string) error {
	body := rle{reader: r}
	started := false
	for line := range r.lines(source) {
		var err error
		switch trimmed := strings.TrimSpace(line); {
		case trimmed == "":
		case trimmed[0] == '#':
			var history bool
			history, err = r.readComment(trimmed)
			body.history = body.history || history
		case !started && headerStart.MatchString(trimmed):
			started, err = true, body.readHeader(trimmed)
		case !started && prose.MatchString(trimmed):
			err = r.errorf(1, "this is not a pattern: it has no RLE header, and reads %q", shorten(trimmed))
		default:
			started, err = true, body.readRuns(line)
		}
		if err != nil {
			return err
		}
		if body.ended {
			break
		}
	}
	switch {
	case !started:
		return r.errorf(0, "the file has only comments")
	case body.counting:
		return r.errorf(0, "the file ends after a count: it seems to be cut short")
	case !body.ended && len(r.pattern.Cells) == 0 && r.pattern.Width <= MaxSide && r.pattern.Height <= MaxSide:
		return r.errorf(0, "the file has no cells and no closing !")
	case !body.ended:
		r.warnf("there is no closing !, so the pattern may be cut short")
	}
	if body.walls {
		r.warnf("the boundary cells of LifeHistory (F) are read as dead cells")
	}
	return r.finishBox()
}

// readComment takes a line that starts with #, and reports whether it names the rule LifeHistory.
func (r *reader) readComment(line string) (history bool, err error) {
	tag, rest, _ := strings.Cut(strings.ReplaceAll(line, "\t", " "), " ")
	rest = strings.TrimSpace(rest)
	switch {
	case tag == "#N":
		r.name(rest)
	case tag == "#C" || tag == "#c" || tag == "#D":
		r.comment(rest)
	case (tag == "#r" || tag == "#R") && ruleComment.MatchString(rest) && !strings.Contains(rest, " "):
		return r.checkRule(rest)
	}
	return false, nil
}

func (b *rle) readHeader(line string) (err error) {
	fields := header.FindStringSubmatch(line)
	if fields == nil {
		return b.errorf(1, "the header should read `x = WIDTH, y = HEIGHT, rule = B3/S23`, not %q", shorten(line))
	}
	if rule := fields[3]; rule != "" {
		if b.history, err = b.checkRule(rule); err != nil {
			return err
		}
	}
	width, errX := strconv.Atoi(fields[1])
	height, errY := strconv.Atoi(fields[2])
	if errX != nil || errY != nil {
		return b.errorf(0, "the pattern is %sx%s, larger than the %dx%d world", shorten(fields[1]), shorten(fields[2]), MaxSide, MaxSide)
	}
	b.pattern.Width, b.pattern.Height = width, height
	return b.checkSize(width, height)
}

// checkRule accepts the spellings of Conway's rule.
func (r *reader) checkRule(written string) (history bool, err error) {
	rule, topology, bounded := strings.Cut(strings.ToUpper(strings.Join(strings.Fields(written), "")), ":")
	rule, history = strings.CutSuffix(rule, "HISTORY")
	conway := []string{"B3/S23", "B3S23", "S23/B3", "S23B3", "23/3", "B3/S32", "32/3", "LIFE", "CONWAY", "CONWAYLIFE"}
	if !slices.Contains(conway, rule) {
		return false, r.errorf(0, "the pattern is for the rule %s, and this world plays B3/S23", shorten(written))
	}
	if bounded && topology != worldTopology && topology != "T512" {
		r.warnf("the pattern was made for the grid %s, and may behave otherwise on the 512x512 torus", shorten(topology))
	}
	return history, nil
}

func (b *rle) readRuns(line string) error {
	for i, c := range line {
		if c == ' ' || c == '\t' {
			continue
		}
		if c >= '0' && c <= '9' {
			if b.count >= maxCoordinate/10 {
				return b.errorf(i+1, "the count is too large for the %dx%d world", MaxSide, MaxSide)
			}
			b.count, b.counting = b.count*10+int(c-'0'), true
			continue
		}
		count := 1
		if b.counting {
			count = b.count
		}
		b.count, b.counting = 0, false
		b.ended = c == '!'
		if b.ended {
			return nil
		}
		if count == 0 {
			return b.errorf(i+1, "a count must be at least 1")
		}
		if err := b.readRun(c, count, i+1); err != nil {
			return err
		}
		if b.x > maxCoordinate || b.y > maxCoordinate {
			return b.errorf(i+1, "the counts are too large for the %dx%d world", MaxSide, MaxSide)
		}
	}
	return nil
}

func (b *rle) readRun(c rune, count, column int) error {
	switch {
	case c == '$':
		b.x, b.y = 0, b.y+count
		return nil
	case c == 'b' || c == '.':
	case c == 'A' || c >= 'a' && c <= 'z': // syntheses mark live cells with x, y and z
		b.add(b.x, b.y, count)
	case b.history && (c == 'C' || c == 'E'):
		b.add(b.x, b.y, count)
	case b.history && (c == 'B' || c == 'D' || c == 'F'):
		b.walls = b.walls || c == 'F'
	case c >= 'B' && c <= 'Z':
		return b.errorf(column, "%q is a state of another rule: RLE has b for dead and o for alive", c)
	default:
		return b.errorf(column, "%q does not belong in RLE, which has b for dead, o for alive, $ for a row's end and ! for the end", c)
	}
	b.x += count
	return nil
}

// RLE writes the pattern. One that fills the world is marked as a torus, for Golly.
func (p *Pattern) RLE() []byte {
	const lineLength = 70
	out := fmt.Appendf(nil, "#N %s\n", p.Name)
	if p.Comment != "" {
		out = fmt.Appendf(out, "#C %s\n", p.Comment)
	}
	out = fmt.Appendf(out, "x = %d, y = %d, rule = B3/S23", p.Width, p.Height)
	if p.Width == MaxSide && p.Height == MaxSide {
		out = append(out, ":"+worldTopology...)
	}
	out = append(out, '\n')

	lineStart := len(out)
	write := func(count int, tag string) {
		if count == 0 {
			return
		}
		if count > 1 {
			tag = strconv.Itoa(count) + tag
		}
		if len(out)-lineStart+len(tag) > lineLength {
			out = append(out, '\n')
			lineStart = len(out)
		}
		out = append(out, tag...)
	}
	x, y := 0, 0
	for rest := p.Cells; len(rest) > 0; {
		first, run := rest[0], 1
		for run < len(rest) && rest[run].Y == first.Y && rest[run].X == first.X+run {
			run++
		}
		if first.Y > y {
			write(first.Y-y, "$")
			x, y = 0, first.Y
		}
		write(first.X-x, "b")
		write(run, "o")
		x, rest = first.X+run, rest[run:]
	}
	write(1, "!")
	return append(out, '\n')
}
