package gcc

import (
	"context"
	"strings"
	"testing"

	"botarcade/vm"
)

// assemble takes "|" for a line end.
func assemble(t testing.TB, source string) *Program {
	t.Helper()
	program, report := Assemble("test.gcc", []byte(strings.ReplaceAll(source, "|", "\n")))
	if program == nil {
		t.Fatal(report)
	}
	return program
}

func finish(t testing.TB, m *Machine) {
	t.Helper()
	if err := m.Finish(context.Background()); err != nil {
		t.Fatal(err)
	}
}

func runMain(t testing.TB, source string, limit uint64) *Machine {
	t.Helper()
	m := New(assemble(t, source))
	m.Start(Rules{Limit: limit}, Int(7), Int(8))
	finish(t, m)
	return m
}

// outcome is the result, or else the fault.
func outcome(m *Machine) string {
	if v, ok := m.Result(); ok {
		return m.Format(v)
	}
	return m.Fault()
}

func TestMachine_Instructions(t *testing.T) {
	for source, want := range map[string]string{
		"LDC 21|LDF body|AP 1|RTN|body: LD 0 0|LD 0 0|ADD|RTN":  "42",
		"LD 0 0|LD 0 1|SUB|RTN":                                 "-1",
		"LDC 2147483647|LDC 1|ADD|RTN":                          "-2147483648",
		"LDC 65536|LDC 65537|MUL|RTN":                           "65536",
		"LDC -7|LDC 2|DIV|RTN":                                  "-4",
		"LDC 7|LDC -2|DIV|RTN":                                  "-4",
		"LDC -8|LDC -2|DIV|RTN":                                 "4",
		"LDC -2147483648|LDC -1|DIV|RTN":                        "-2147483648",
		"LDC -1|LDC 1|CGT|LDC 1|LDC 1|CGTE|CONS|RTN":            "(0, 1)",
		"LDF 0|ATOM|LDC 3|ATOM|LDC 0|CONS|CONS|RTN":             "[0, 1]",
		"LDC 0|SEL a b|RTN|a: LDC 1|JOIN|b: LDC 2|JOIN":         "2",
		"LDC 5|ST 0 1|LD 0 1|LDC 9|BRK|DBUG|STOP":               "5",
		"LDC 1|LDC 2|LDF f|TAP 2|f: LD 0 0|LD 1 1|CONS|RTN":     "(1, 8)",
		"DUM 2|LDC 1|LDC 2|LDF f|TRAP 2|f: LD 0 1|RTN":          "2",
		"DUM 1|LDC 1|LDF f|RAP 1|LD 0 0|CONS|RTN|f: LD 0 0|RTN": "(1, 7)",
		"LDC 1|TSEL 2 99|LDF f|RTN|f: RTN":                      "<f>",
		"LDC 1|LDC 0|DIV":                                       "division by zero",
		"LDC 1|CAR":                                             "tag mismatch: CAR needs a pair, not an integer: 1",
		"LDC 1|LDC 2|CONS|LDC 1|CEQ":                            "tag mismatch: CEQ needs an integer, not a pair: (1, 2)",
		"LDC 1|AP 0":                                            "tag mismatch: AP 0 needs a closure, not an integer: 1",
		"LDC 1|CONS":                                            "empty stack: CONS takes 2 from the data stack, which holds 1",
		"RTN":                                                   "empty stack: the program stopped without a result",
		"LD 0 2":                                                "frame mismatch: LD 0 2 reaches a frame of size 2",
		"LD 1 0":                                                "frame mismatch: LD 1 0 goes beyond the outermost frame",
		"DUM 1|LD 0 0":                                          "frame mismatch: LD 0 0 reaches a frame that RAP has not filled yet",
		"LDF 0|RAP 0":                                           "frame mismatch: RAP 0 needs the current frame to come from DUM",
		"DUM 1|LDF 0|RAP 0":                                     "frame mismatch: RAP 0 follows DUM 1",
		"LDF 0|DUM 0|RAP 0":                                     "frame mismatch: the closure of RAP 0 was not made in the current frame",
		"JOIN":                                                  "control mismatch: JOIN has no SEL to go back to",
		"LDC 1|SEL 2 2|RTN":                                     "control mismatch: RTN inside a SEL that has had no JOIN",
		"LDC 1":                                                 "bad address: LDC 1 leads outside the program",
		"LDF -1|AP 0":                                           "bad address: AP 0 leads outside the program",
		"DUM 2147483647":                                        "out of memory: more than 10000000 cells are in use",
		"LDC 1|TSEL 0 0":                                        "out of time: no result after 100 instructions",
	} {
		if got := outcome(runMain(t, source, 100)); got != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestMachine_LimitIncludesTheLastInstruction(t *testing.T) {
	const source = "LDC 1|LDC 2|ADD|RTN"
	if got := runMain(t, source, 4).Progress(); got != (vm.Progress{Status: vm.Finished, PC: 3, Steps: 4, Limit: 4}) {
		t.Errorf("with 4 allowed: %+v", got)
	}
	if got := runMain(t, source, 3).Progress(); got != (vm.Progress{Status: vm.OutOfTime, PC: 2, Steps: 3, Limit: 3}) {
		t.Errorf("with 3 allowed: %+v", got)
	}
}

func TestMachine_EndlessRecursionRunsOutOfMemory(t *testing.T) {
	m := runMain(t, `DUM 2|LDF go|LDF to|LDF main|RAP 2|RTN
		main: LDC 1|LD 0 0|AP 1|RTN
		to: LD 0 0|LDC 1|SUB|LD 1 0|AP 1|RTN
		go: LD 0 0|LDC 1|ADD|LD 1 1|AP 1|RTN`, 184_320_000)
	// Five instructions take three cells: a frame and two entries of the control stack.
	const want = (MaxCells*5/3/auditInterval + 1) * auditInterval
	if !strings.HasPrefix(m.Fault(), "out of memory") || m.steps != want {
		t.Errorf("%q after %d instructions, want out of memory after %d", m.Fault(), m.steps, want)
	}
}
