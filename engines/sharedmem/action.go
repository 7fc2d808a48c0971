package sharedmem

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"botarcade/engines/internal/seating"
)

// An action is stored in replays. It is a seating.Failure's, or one of:
//
//	pass            no moves
//	0 1 5,8 9 12    moves: source, destination and amount
const passAction = "pass"

// The reasons for which a game ends.
const (
	reasonEliminated = "eliminated"
	reasonCells      = "cells"
	reasonValue      = "value"
	reasonTie        = "tie"
	reasonIllegal    = seating.Illegal
)

// forfeit is a bot's failure to give legal moves.
type forfeit struct {
	seating.Failure
	// violation is nil unless the bot gave moves, of which one broke a rule.
	violation *Violation
}

// Action writes moves as State.Act takes them.
func Action(moves []Move) string {
	if len(moves) == 0 {
		return passAction
	}
	action := make([]byte, 0, 10*len(moves))
	for _, move := range moves {
		action = append(strconv.AppendInt(action, int64(move.From), 10), ' ')
		action = append(strconv.AppendInt(action, int64(move.To), 10), ' ')
		action = append(strconv.AppendInt(action, int64(move.Amount), 10), ',')
	}
	return string(action[:len(action)-1])
}

func forfeitOf(failure *seating.Failure) *forfeit {
	if failure == nil {
		return nil
	}
	return &forfeit{Failure: *failure}
}

// appendMoves parses an action of at most limit moves, without allocating.
func appendMoves(moves []Move, action string, limit int) ([]Move, error) {
	if action == passAction {
		return moves, nil
	}
	for text := range strings.SplitSeq(action, ",") {
		move, rest, ok := cutMove(text)
		if !ok || rest != "" {
			return moves, fmt.Errorf("%s is not a move: expected a source, a destination and an amount", quote(text))
		}
		if len(moves) == limit {
			return moves, fmt.Errorf("there are more than %d moves", limit)
		}
		moves = append(moves, move)
	}
	return moves, nil
}

// cutMove reads three whole numbers that white space parts.
func cutMove(text string) (move Move, rest string, ok bool) {
	var numbers [3]int
	for i := range numbers {
		var field string
		field, text = cutField(text)
		n, err := strconv.ParseInt(field, 10, 32)
		if err != nil {
			return Move{}, "", false
		}
		numbers[i] = int(n)
	}
	return Move{From: numbers[0], To: numbers[1], Amount: numbers[2]}, text, true
}

func cutField(text string) (field, rest string) {
	start := 0
	for start < len(text) && isSpace(text[start]) {
		start++
	}
	end := start
	for end < len(text) && !isSpace(text[end]) {
		end++
	}
	return text[start:end], text[end:]
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }

// quote shows the start of a text that came from outside.
func quote(text string) string {
	const shown = 60
	if utf8.RuneCountInString(text) > shown {
		return fmt.Sprintf("%.*q…", shown, text)
	}
	return strconv.Quote(text)
}
