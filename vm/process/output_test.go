package process

import (
	"errors"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func FuzzErrorLog(f *testing.F) {
	f.Add("Traceback:\n  File \"bot.py\", line 7, in <module>\n\x1b[31mValueError\x1b[0m: caf\xe9\r\n")
	f.Add("panic: no\n\t/home/bot.py:99999999999999999999 +0x1d")
	f.Fuzz(func(t *testing.T, output string) {
		log := newErrorLog(newPlaces("bot.py", "", nil), Options{Log: func(line string) {
			if !utf8.ValidString(line) || strings.ContainsFunc(line, unicode.IsControl) || utf8.RuneCountInString(line) > maxLogLineBytes+1 {
				t.Errorf("%q reaches the log", line)
			}
		}})
		log.drain(strings.NewReader(output))
		<-log.logged
	})
}

func FuzzGoDiagnostics(f *testing.F) {
	f.Add("# command-line-arguments\n./bot.go:3:2: undefined: x\n\tmore\nmain.go:1: first\n")
	f.Fuzz(func(t *testing.T, complaints string) {
		if goDiagnostics("bot.go", "main.go", complaints, errors.New("exit status 1")).Err() == nil {
			t.Errorf("%q gives no error", complaints)
		}
	})
}
