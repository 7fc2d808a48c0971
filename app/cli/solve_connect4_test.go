package cli

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func solvePositions(t *testing.T, file string, stdin io.Reader) (stdout, stderr string, err error) {
	t.Helper()
	var out, diagnostics strings.Builder
	err = (&solveConnect4Command{File: file}).Run(&environment{ctx: t.Context(), stdin: stdin, stdout: &out, stderr: &diagnostics})
	return out.String(), diagnostics.String(), err
}

func TestSolveConnect4_ReadsEveryFormOfText(t *testing.T) {
	const plain, want = "-\n4\n121212\n", "- 1\n4 -1\n121212 18\n"
	inputs := []string{
		plain,
		"\ufeff-\r\n4\r\n121212",
		"-\r4\r121212\r\x1a",
		"# caf\xe9\n\n - 7\n4\t−1 # a comment\n\"121212\",\"0\"\n;\n",
	}
	for _, wide := range []encoding.Encoding{
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		encoded, _ := wide.NewEncoder().String(plain)
		inputs = append(inputs, encoded)
	}
	for _, input := range inputs {
		if got, _, err := solvePositions(t, "", iotest.OneByteReader(strings.NewReader(input))); got != want || err != nil {
			t.Errorf("%q gives %q, %v", input, got, err)
		}
	}
}

func TestSolveConnect4_ReportsBadLinesAndGoesOn(t *testing.T) {
	file := filepath.Join(t.TempDir(), "p.txt")
	if err := os.WriteFile(file, []byte("408\r\n\r\n4444444\n12121212\n4 4 5\n4 x\n4\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	stdout, stderr, err := solvePositions(t, file, nil)
	want := `:1: move 2 is '0', not a column from 1 to 7
:3: move 7, in column 4: the column is full
:4: move 8, in column 2: the game is already over
:5: a line has at most moves and a score; write the moves with nothing between them, as in 4453
:6: only a score may follow the moves, not "x"
`
	if stdout != "4 -1\n" || strings.ReplaceAll(stderr, file, "") != want || err == nil {
		t.Errorf("printed %q and\n%s%v", stdout, stderr, err)
	}
}

type endlessLine struct{}

func (endlessLine) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = '4'
	}
	return len(p), nil
}

func TestSolveConnect4_StopsAtWhatIsNotText(t *testing.T) {
	for want, rest := range map[string]io.Reader{
		"<stdin>:2: this is not a text file: it holds a NUL byte": strings.NewReader("4\x00x\n"),
		"<stdin>:2: no line ends within the limit of 64 MiB":      endlessLine{},
	} {
		stdout, _, err := solvePositions(t, "", io.MultiReader(strings.NewReader("4\n"), rest))
		if stdout != "4 -1\n" || err == nil || err.Error() != want {
			t.Errorf("printed %q and %v, want %s", stdout, err, want)
		}
	}
}

func TestSolveConnect4_AnswersWhileTheInputIsOpen(t *testing.T) {
	stdin, keyboard := io.Pipe()
	defer keyboard.Close()
	screen, stdout := io.Pipe()
	ctx, interrupt := context.WithCancel(t.Context())
	done := make(chan error)
	go func() {
		done <- (&solveConnect4Command{}).Run(&environment{ctx: ctx, stdin: stdin, stdout: stdout, stderr: io.Discard})
	}()
	answers := bufio.NewReader(screen)
	for typed, want := range map[string]string{"4\n": "4 -1\n", "1\n": "1 2\n"} {
		_, _ = io.WriteString(keyboard, typed)
		if got, _ := answers.ReadString('\n'); got != want {
			t.Errorf("%q gives %q, want %q", typed, got, want)
		}
	}
	interrupt()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("after Ctrl-C: %v", err)
	}
}

func FuzzPositionLines(f *testing.F) {
	f.Add("4453 -2\r\n- # empty\n")
	f.Add("\xff\xfe4\x00\n\x00")
	f.Fuzz(func(t *testing.T, input string) {
		previous := 0
		_ = streamLines("f", strings.NewReader(input), func(line numberedLine) bool {
			moves, position, err := parsePositionLine(line.text)
			previous++
			if line.number != previous || err == nil && moves != emptyBoard && position.Stones() != len(moves) {
				t.Errorf("line %d, %+v, gives %q and %+v", previous, line, moves, position)
			}
			return true
		})
	})
}
