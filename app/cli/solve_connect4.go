package cli

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"botarcade/engines/connect4/solver"
	"botarcade/vm"
	"botarcade/vm/text"
)

// maxPositionBytes bounds what is held at once: a line, a named file, or input in UTF-16 or UTF-32.
const maxPositionBytes = 64 << 20

// emptyBoard stands for the position with no moves.
const emptyBoard = "-"

type solveConnect4Command struct {
	File string `arg:"" optional:"" help:"Positions, one per line, as moves in columns 1 to 7, such as 4453. Standard input by default."`
}

func (c *solveConnect4Command) Run(env *environment) error {
	name, input := "<stdin>", env.stdin
	if c.File != "" && c.File != "-" {
		data, err := text.ReadFile(c.File, maxPositionBytes)
		if err != nil {
			return err
		}
		name, input = c.File, bytes.NewReader(data)
	}
	ctx, cancel := context.WithCancel(env.ctx)
	defer cancel()
	lines, ended := make(chan numberedLine), make(chan error, 1)
	// Reading a terminal cannot be interrupted, so Ctrl-C must not wait for it.
	go func() {
		send := func(line numberedLine) bool {
			select {
			case lines <- line:
				return true
			case <-ctx.Done():
				return false
			}
		}
		ended <- guarded(func() error { return streamLines(name, input, send) })
	}()

	s, bad := solver.New(), 0
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case err := <-ended:
			if err == nil && bad > 0 {
				err = fmt.Errorf("%s: lines that were not solved: %d", name, bad)
			}
			return errors.Join(err, ctx.Err())
		case line := <-lines:
			moves, position, err := parsePositionLine(line.text)
			if err != nil {
				bad++
				fmt.Fprintln(env.stderr, vm.Errorf(vm.Pos{File: name, Line: line.number}, "%v", err))
			} else if moves != "" {
				if err := printScore(ctx, env.stdout, s, moves, position); err != nil {
					return err
				}
			}
		}
	}
}

func printScore(ctx context.Context, w io.Writer, s *solver.Solver, moves string, position solver.Position) error {
	score, err := s.Score(ctx, position)
	if err == nil {
		_, err = fmt.Fprintln(w, moves, score)
	}
	return err
}

// parsePositionLine reads moves, and ignores a score or a comment after them. A line without any has no moves.
func parsePositionLine(line string) (moves string, position solver.Position, err error) {
	line, _, _ = strings.Cut(line, "#")
	separator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"`, r) }
	fields := 0
	for field := range strings.FieldsFuncSeq(line, separator) {
		fields++
		switch {
		case fields == 1 && field == emptyBoard:
			moves = field
		case fields == 1:
			moves = field
			position, err = solver.Parse(field)
		case fields == 2:
			if _, notNumber := strconv.ParseFloat(strings.Replace(field, "−", "-", 1), 64); notNumber != nil {
				err = fmt.Errorf("only a score may follow the moves, not %.20q", field)
			}
		default:
			err = errors.New("a line has at most moves and a score; write the moves with nothing between them, as in 4453")
		}
		if err != nil {
			return "", solver.Position{}, err
		}
	}
	return moves, position, nil
}

type numberedLine struct {
	number int
	text   string
}

// streamLines yields each line of decoded text as soon as it is complete, until yield returns false.
func streamLines(name string, r io.Reader, yield func(numberedLine) bool) error {
	input := bufio.NewReader(r)
	pieces := bufio.NewScanner(input)
	pieces.Buffer(nil, maxPositionBytes)
	// UTF-16 and UTF-32 cannot be cut at a byte, and nobody types them: they come as one piece.
	head, _ := input.Peek(2)
	wide := len(head) == 2 && (head[0] == 0 || head[1] == 0 || head[0] >= 0xfe && head[1] >= 0xfe)
	searched := 0
	pieces.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		if !wide {
			if at := bytes.IndexByte(data[searched:], '\n'); at >= 0 {
				end := searched + at + 1
				searched = 0
				return end, data[:end], nil
			}
		}
		searched = len(data)
		if atEOF && len(data) > 0 {
			searched = 0
			return len(data), data, nil
		}
		return 0, nil, nil
	})

	number := 0
	for pieces.Scan() {
		decoded, err := text.Decode(name, pieces.Bytes())
		if diagnostic, ok := errors.AsType[vm.Diagnostic](err); ok {
			diagnostic.Pos.Line += number
			return diagnostic
		} else if err != nil {
			return err
		}
		for line := range strings.Lines(decoded) {
			number++
			if !yield(numberedLine{number, line}) {
				return nil
			}
		}
	}
	if err := pieces.Err(); errors.Is(err, bufio.ErrTooLong) {
		return vm.Errorf(vm.Pos{File: name, Line: number + 1}, "no line ends within the limit of %d MiB", maxPositionBytes>>20)
	} else if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}
