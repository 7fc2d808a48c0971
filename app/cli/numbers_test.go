package cli

import (
	"strings"
	"testing"
)

func TestNumbers_AreDecimal(t *testing.T) {
	const play, tournament = "play connect4 builtin:random builtin:random --json ", "tournament connect4 builtin:random builtin:greedy --json "
	for padded, plain := range map[string]string{
		play + "--seed 010":      play + "--seed 10",
		play + "--seed 08":       play + "--seed 8",
		play + "--variation 012": play + "--variation 12",
		tournament + "--games 010 --workers 08 --seed 011 --width 08": tournament + "--games 10 --seed 11 --width 8",
	} {
		got, _ := callArcade(t, 0, strings.Fields(padded)...)
		if want, _ := callArcade(t, 0, strings.Fields(plain)...); got != want {
			t.Errorf("%s prints %s, want %s", padded, got, want)
		}
	}
	for _, call := range []string{play + "--seed 0x10", play + "--seed=-1", play + "--seed 99999999999999999999", "solve tactix --memory 0x1p30"} {
		callArcade(t, exitWrongCall, strings.Fields(call)...)
	}
}
