package diff

import (
	"strings"
	"testing"
)

func TestMerge_TakesBothUnlessTheyClash(t *testing.T) {
	const clash = "!"
	// Each letter is a line, and the base is abcd.
	for _, c := range []struct{ one, other, want string }{
		{"abcd", "abcd", "abcd"},
		{"Xbcd", "abcdY", "XbcdY"},
		{"aXcd", "abYd", "aXYd"},
		{"aXbcd", "aYcd", "aXYcd"},
		{"acd", "abc", "ac"},
		{"aXcd", "aXcY", "aXcY"},
		{"aXcd", "aYcd", clash},
		{"aXcd", "acd", clash},
		{"abXcd", "abYcd", clash},
		{"ad", "abXcd", clash},
	} {
		for _, sides := range [][2]string{{c.one, c.other}, {c.other, c.one}} {
			lines, ok := Merge(strings.Split("abcd", ""), strings.Split(sides[0], ""), strings.Split(sides[1], ""))
			got := strings.Join(lines, "")
			if !ok {
				got = clash
			}
			if got != c.want {
				t.Errorf("%v give %s, want %s", sides, got, c.want)
			}
		}
	}
}
