package seating

import (
	"cmp"
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"botarcade/vm"
)

// The reasons for which a turn fails. Replays store these words.
const (
	Illegal = "illegal-move"
	Timeout = "timeout"
	Crashed = "crashed"
)

// failureMark begins the action of a program that gave no move. A program's output
// is parsed and written anew, so it never passes for one of these:
//
//	!timeout TEXT             the reason, and what happened
//	!crashed:14 TEXT          with a line of the program's own file
//	!crashed:14:lib.py TEXT   with a line of a named file, escaped as in a URL's path
const failureMark = "!"

// scriptFailed begins the Text of an error in a script.
const scriptFailed = "failed: "

// Failure is a bot's turn that gave no legal move.
type Failure struct {
	Reason string
	// Text continues a sentence about the bot: "gave no answer within 1s".
	Text string
	// Pos may leave out the file, if that is the bot's own.
	Pos vm.Pos
}

// Cause is Text as a clause that can stand alone, after a colon.
func (f Failure) Cause() string {
	if message, ok := strings.CutPrefix(f.Text, scriptFailed); ok {
		return message
	}
	return "it " + f.Text
}

// Action writes the failure as an Outside part's answer.
func (f Failure) Action() string {
	head := failureMark + f.Reason
	if f.Pos.Line > 0 {
		head += ":" + strconv.Itoa(f.Pos.Line)
		if f.Pos.File != "" {
			head += ":" + url.PathEscape(f.Pos.File)
		}
	}
	return head + " " + f.Text
}

func parseFailure(action, ownFile string) (*Failure, error) {
	head, text, _ := strings.Cut(strings.TrimPrefix(action, failureMark), " ")
	reason, place, located := strings.Cut(head, ":")
	lineText, escaped, _ := strings.Cut(place, ":")
	file, err := url.PathUnescape(escaped)
	line := 0
	if located && err == nil {
		line, err = strconv.Atoi(lineText)
	}
	if err != nil || line < 0 || reason != Illegal && reason != Timeout && reason != Crashed {
		return nil, fmt.Errorf("%.60q is not a failure that a program can have", action)
	}
	return &Failure{Reason: reason, Text: text, Pos: vm.Pos{File: cmp.Or(file, ownFile), Line: line}}, nil
}
