package tinyvm

import (
	"errors"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// token is a piece of a source line, with the byte at which it starts.
type token struct {
	text string
	at   int
}

// isSpace includes the ASCII separators, as the original assembler does.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r >= 0x1c && r <= 0x1f }

func (t token) from(i int) token { return token{t.text[i:], t.at + i} }

func (t token) trimmed() token {
	t = t.from(len(t.text) - len(strings.TrimLeftFunc(t.text, isSpace)))
	return token{strings.TrimRightFunc(t.text, isSpace), t.at}
}

// firstWord splits a trimmed token at its first space.
func (t token) firstWord() (word, rest token) {
	end := strings.IndexFunc(t.text, isSpace)
	if end < 0 {
		end = len(t.text)
	}
	return token{t.text[:end], t.at}, t.from(end).trimmed()
}

// maxOperands is one more than any statement takes: enough to see that there are too many.
const maxOperands = 4

func (t token) splitAtSpaces() (operands []token) {
	for t.text != "" && len(operands) < maxOperands {
		var word token
		word, t = t.firstWord()
		operands = append(operands, word)
	}
	return operands
}

func (t token) splitAtCommas() (operands []token) {
	if t.text == "" {
		return nil
	}
	at := t.at
	for _, part := range strings.SplitN(t.text, ",", maxOperands) {
		operands = append(operands, token{part, at}.trimmed())
		at += len(part) + 1
	}
	return operands
}

// String quotes the token for a message, cut short if it is long.
func (t token) String() string { return strconv.Quote(clip(t.text)) }

func clip(text string) string {
	end := 60
	if len(text) <= end {
		return text
	}
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "..."
}

func parseRegister(text string) (uint8, bool) {
	if text == "" || text[0] != 'r' && text[0] != 'R' {
		return 0, false
	}
	index, err := strconv.Atoi(asciiDigits(strings.TrimLeftFunc(text[1:], isSpace)))
	return uint8(index), err == nil && index >= 0 && index < registerCount
}

var (
	errNotNumber   = errors.New("is not a number such as 42, -7, 0xABCD or 0b101")
	errLeadingZero = errors.New("has a leading zero: drop it for decimal, or write 0o for octal")
	errNumberRange = errors.New("does not fit a word: numbers go from -0x8000 to 0xFFFF")
)

func parseNumber(text string) (int, error) {
	text = asciiDigits(text)
	value, err := strconv.ParseInt(text, 0, 32)
	digits := strings.TrimLeft(text, "+-")
	switch {
	case strings.HasPrefix(digits, "0") && strings.Trim(digits, "0123456789_") == "" && strings.Trim(digits, "0_") != "":
		return 0, errLeadingZero
	case errors.Is(err, strconv.ErrSyntax):
		return 0, errNotNumber
	case err != nil || value < -0x8000 || value > 0xFFFF:
		return 0, errNumberRange
	}
	return int(value), nil
}

// asciiDigits replaces the decimal digits of other scripts, which the original
// assembler reads too. Unicode lays them out in runs of ten.
func asciiDigits(text string) string {
	return strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf || !unicode.IsDigit(r) {
			return r
		}
		zero := r
		for unicode.IsDigit(zero - 1) {
			zero--
		}
		return '0' + (r-zero)%10
	}, text)
}
