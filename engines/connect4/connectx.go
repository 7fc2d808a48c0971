package connect4

import (
	"cmp"
	_ "embed"
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm"
)

// connectXDriver loads an agent and calls it as Kaggle does. For each move it reads
//
//	MARK COLUMNS ROWS SECONDS BANK CELLS
//
// where CELLS has a digit a slot, from the top. It answers with fields between tabs:
//
//	column N
//	none
//	invalid FILE LINE TEXT
//	error FILE LINE TEXT
//
//go:embed connectx.py
var connectXDriver string

const (
	connectXMoveTime = 2 * time.Second
	// connectXBank pays for all that an agent's moves take beyond their time.
	connectXBank = 60 * time.Second
)

var _ seating.Clock = (*connectX)(nil)

// connectX is the conversation with a Kaggle ConnectX agent.
type connectX struct {
	log func(string)
	// moveTime is 0 if there is no limit.
	moveTime, bank time.Duration
	answer         string
	warned         bool
}

func newConnectX(setup match.Setup, log func(string)) seating.Protocol {
	return &connectX{log: log, moveTime: seating.AnswerLimit(setup), bank: connectXBank}
}

func (c *connectX) Ask(state match.State) ([]byte, seating.Answer) {
	s := state.(*State)
	v := s.boardView()
	seconds := cmp.Or(c.moveTime, connectXMoveTime).Seconds()
	request := fmt.Appendf(nil, "%d %d %d %g %g ", s.turn()+1, v.width, v.height, seconds, c.bank.Seconds())
	for y := v.height - 1; y >= 0; y-- {
		for x := range v.width {
			request = append(request, '0'+byte(v.owner(x, y)))
		}
	}
	return append(request, '\n'), c
}

func (c *connectX) Take(line string) (last bool) {
	// An error's message is the agent's own text, and must not steer a terminal.
	c.answer = strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return ' '
		}
		return r
	}, line)
	return true
}

func (c *connectX) Action() string {
	fields := strings.SplitN(c.answer, "\t", 4)
	switch {
	case fields[0] == "column" && len(fields) == 2:
		return fields[1]
	case fields[0] == "none":
		if !c.warned {
			c.log("warning: the agent returned None, which Kaggle plays as column 0")
		}
		c.warned = true
		return "0"
	case len(fields) < 4:
		return seating.Failure{Reason: seating.Crashed, Text: "wrote to a file descriptor that is not its own"}.Action()
	}
	failure := seating.Failure{Reason: seating.Crashed, Text: fields[3], Pos: vm.Pos{File: fields[1]}}
	failure.Pos.Line, _ = strconv.Atoi(fields[2]) // 0 is an unknown line
	if fields[0] == "invalid" {
		failure.Reason = seating.Illegal
	}
	return failure.Action()
}

func (c *connectX) Limit() time.Duration {
	if c.moveTime == 0 {
		return 0
	}
	return c.moveTime + c.bank
}

func (c *connectX) Charge(used time.Duration) *seating.Failure {
	if c.moveTime == 0 {
		return nil
	}
	if used > c.Limit() {
		text := fmt.Sprintf("ran out of time: a move has %v, and its overage time of %g s is used up", c.moveTime, connectXBank.Seconds())
		return &seating.Failure{Reason: seating.Timeout, Text: text}
	}
	c.bank -= max(used-c.moveTime, 0)
	return nil
}
