package gcc

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

func TestAssemble_WritesTheStrictForm(t *testing.T) {
	const source = "\ufeff; comment\r\nStart:\r\n\tldc +3 ; three\r\n1: LDC 0x10\r\na: b: ld 0,1\r\nDebug\r\nsel start, B\r\nLDC 4294967297"
	program, report := Assemble("t.gcc", []byte(source))
	if want := "t.gcc:8:5: warning: 4294967297 does not fit in 32 bits, and wraps to 1"; report.Error() != want {
		t.Fatalf("got %q", report)
	}
	if got := string(program.Strict()); got != "LDC 3\nLDC 16\nLD 0 1\nDBUG\nSEL 0 2\nLDC 1\n" {
		t.Errorf("got %q", got)
	}
	if got := program.Listing().PosAt(2).String(); got != "t.gcc:5:7" {
		t.Errorf("address 2 is at %s", got)
	}
}

func TestAssemble_Diagnostics(t *testing.T) {
	for source, want := range map[string]string{
		"; nothing":         "t.gcc:1: the program has no instructions",
		"RTN\n  LDX 1":      `t.gcc:2:3: unknown instruction "LDX"`,
		"LD 1":              "t.gcc:1:1: LD takes 2 operands",
		"RTN 1":             "t.gcc:1:1: RTN takes 0 operands",
		"LDC 1.5":           `t.gcc:1:5: "1.5" is not a number`,
		"LDC -":             `t.gcc:1:5: "-" is not a number`,
		"AP -1":             "t.gcc:1:4: this operand cannot be negative",
		"LDF lop\na:\na:":   "t.gcc:1:5: no label lop\nt.gcc:3:1: label a is already defined on line 2",
		"ab: AB: LDF Ab":    "t.gcc:1:13: no label Ab",
		"5: RTN":            "t.gcc:1:1: label 5 is a number, but not this address, 0",
		": RTN":             "t.gcc:1:1: a label needs a name before its colon",
		"LDF 1":             "t.gcc:1:5: warning: address 1 is outside the program, which ends at 0",
		"RTN\nRTN\x00RTN\n": "t.gcc:2: this is not a text file: it holds a NUL byte",
	} {
		if _, report := Assemble("t.gcc", []byte(source)); report.Error() != want {
			t.Errorf("%q: got %q, want %q", source, report, want)
		}
	}
}

func TestAssemble_SizeLimit(t *testing.T) {
	full := strings.Repeat("LDC 1\n", MaxInstructions-1) + "RTN\n"
	if m := runMain(t, full, 2e6); outcome(m) != "1" || m.steps != MaxInstructions {
		t.Errorf("a full program gave %s in %d instructions", outcome(m), m.steps)
	}
	if _, report := Assemble("t.gcc", []byte(full+"RTN")); !strings.HasPrefix(report.Error(), "t.gcc:1048577:1: a program holds at most") {
		t.Errorf("got %q", report)
	}
}

// FuzzAssemble also runs what it can assemble, both ways.
func FuzzAssemble(f *testing.F) {
	f.Add([]byte("DUM 1\nLDF f\nLDF m\nRAP 1\nRTN\nm: LDC 9\nLD 0 0\nTAP 1\nf: LD 0 0\nSEL a b\nRTN\na: LD 0 0\nLDC 1\nSUB\nLD 1 0\nAP 1\nLD 0 0\nCONS\nJOIN\nb: LDC 0\nJOIN"))
	f.Add([]byte("ld 0,1 ; x\r\nst 0 0x0\r\nLDC -1\r\nATOM\r\nTSEL 0 0"))
	f.Fuzz(func(t *testing.T, data []byte) {
		program, report := Assemble("f.gcc", data)
		if (program == nil) != (report.Err() != nil) {
			t.Fatalf("program %v with %v", program, report)
		}
		if program == nil {
			return
		}
		if again, _ := Assemble("f.gcc", program.Strict()); again == nil || !bytes.Equal(again.Strict(), program.Strict()) {
			t.Fatal("the strict form does not read back")
		}
		for _, in := range program.code {
			if in.Op == DUM && in.A > 1000 {
				return // too slow to dump
			}
		}
		tuned, plain := New(program), New(program)
		for _, m := range []*Machine{tuned, plain} {
			m.Start(Rules{Limit: 300}, Int(1), m.Cons(Int(2), Int(3)))
		}
		tuned.Run(300)
		for range 300 {
			plain.Step()
		}
		if dump(tuned) != dump(plain) {
			t.Fatal("Run and Step disagree")
		}
	})
}

func BenchmarkAssemble(b *testing.B) {
	for _, lines := range []int{36_000, 360_000} {
		var source bytes.Buffer
		for i := range lines / 6 {
			fmt.Fprintf(&source, "f%d:\n  LD 0 1 ; a comment\n  CAR\n  LDC 12\n  LDF f%d\n  AP 2\n  RTN\n", i, i/2)
		}
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			for b.Loop() {
				if program, report := Assemble("b.gcc", source.Bytes()); program == nil {
					b.Fatal(report)
				}
			}
		})
	}
}
