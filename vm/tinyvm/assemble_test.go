package tinyvm

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"botarcade/vm"
)

func diagnose(source string) string {
	_, diagnostics := Assemble("a", []byte(strings.ReplaceAll(source, "|", "\n")), RefuseStaleHash)
	return strings.ReplaceAll(diagnostics.Error(), "\n", "|")
}

func TestAssemble_AcceptsOtherSpellings(t *testing.T) {
	for source, want := range map[string]string{
		"\tADD\tR1 \t r2\r\nYield # é":       "0000=6012 0001=102A",
		"lw r+1,r 02":                        "0000=2121",
		"lw r1 , 0X_f|lw r2, -0_0":           "0000=310F 0001=3200",
		"lw r٣, ٤٢":                          "0000=332A",
		".label _a,b-é|nop|j _a,b-é":         "0000=5F00 0001=A800",
		"j _a 0xFFFF|nop|nop|.label _a":      "0000=A000 0001=5F00 0002=5F00",
		"la r1, _a|.offset 0xFF80|.label _a": "0000=3180",
		"j _a|.offset 0xFFFF|.label _a":      "0000=A800",
		"lhi r1, 0|jhi r2 0":                 "0000=4100 0001=C200",
		"beq r1 r1 +2":                       "0000=8411 0001=9100",
		"lb r1 +2":                           "0000=8411 0001=9100 0002=A000",
	} {
		if got := nonZero(mustAssemble(t, source).code[:]); got != want {
			t.Errorf("%q: got %s, want %s", source, got, want)
		}
	}
}

func TestAssemble_Diagnoses(t *testing.T) {
	for source, want := range map[string]string{
		"  yiedl":                   `a:1:3: no instruction "yiedl"; did you mean yield?`,
		"_loop:":                    `a:1:1: a label is declared as ".label _loop"`,
		"# nothing":                 "a:1: warning: the program has no instructions",
		"; hello":                   "a:1:1: comments start with #, not ;",
		"bgez r1 +2":                `a:1:1: no instruction "bgez": an unsigned word is never below zero; bgesz compares a signed one`,
		"add r1, r2":                "a:1:5: separate these operands with a space: a comma is for instructions that write their left operand",
		"add r1,r2":                 `a:1:1: write this as "add r1 r2"`,
		"lw r1 5":                   `a:1:1: write this as "lw r1, r2"`,
		"yield r0":                  `a:1:1: write this as "yield"`,
		"incr r1,":                  `a:1:9: expected a register from r0 to r15, not ""`,
		"incr r1 r2":                `a:1:6: separate these operands with a comma: it marks an instruction that writes its left operand`,
		"lw r1, 010":                `a:1:8: "010" has a leading zero: drop it for decimal, or write 0o for octal`,
		"lw r1, -0x8001":            `a:1:8: "-0x8001" does not fit a word: numbers go from -0x8000 to 0xFFFF`,
		"lw r1, 1__0":               `a:1:8: "1__0" is not a number such as 42, -7, 0xABCD or 0b101`,
		".label _loop|nop|j _lop":   "a:3:3: no label _lop; did you mean _loop?",
		".label _é|j _é 1x":         `a:2:6: "1x" is not a number such as 42, -7, 0xABCD or 0b101`,
		".label _a(":                `a:1:8: a label cannot hold any of $%&()='"[]`,
		".offset _a|.label _a":      "a:1:9: .offset needs a label that is declared above it, and _a is not",
		"nop|.offset 0|lw r1, 1000": "a:3:1: address 0x0000 is already taken by line 1",
		"b r1 0xFFFF":               "a:1:6: this reaches from -128 to +129 words, not +65535; use the long form, which starts with lb",
		".assert_hash 12":           "a:1:14: a hash is 64 hexadecimal digits",
		".label _idle|yield":        "a:1:8: warning: label _idle is never used",
		"lbeqz r1 +9":               "a:1:10: warning: a plain branch would reach these +9 words; drop the l",
		"j _x|bad|lw r1, 1e3|j _y": "a:1:3: no label _x|" + `a:2:1: no instruction "bad"|` +
			`a:3:8: "1e3" is not a number such as 42, -7, 0xABCD or 0b101|a:4:3: no label _y`,
		// A faulty statement keeps its place, so the jump over it is still sound.
		"j _a|lw r1|.label _a": `a:2:1: write this as "lw r1, r2"`,
	} {
		if got := diagnose(source); got != want {
			t.Errorf("%q:\n got %s\nwant %s", source, got, want)
		}
	}
}

func TestAssemble_Limits(t *testing.T) {
	for source, want := range map[string]string{
		strings.Repeat("#", maxSourceBytes+1): "larger than the limit of 16 MiB",
		strings.Repeat("x|", 10_000):          "too many errors",
		strings.Repeat("j _x|", 10_000):       "too many errors",
		strings.Repeat("nop|", memoryWords+1): "a:65537:1: address 0x0000 is already taken by line 1",
		strings.Repeat("x", 1<<20):            "no instruction",
	} {
		if got := diagnose(source); !strings.Contains(got, want) || len(got) > 10_000 {
			t.Errorf("%.20s...: got %d bytes, %.200s", source, len(got), got)
		}
	}
}

func TestAssemble_Listing(t *testing.T) {
	listing := mustAssemble(t, "j _late|.offset 8|.label _late|  lw r1, 1000|.offset 2|.label _early|j _early +9").Listing()
	for address, want := range map[int]string{0: "test.asm:1:1", 1: "", 2: "test.asm:7:1", 8: "test.asm:4:3", 9: "test.asm:4:3", 10: ""} {
		if got := listing.PosAt(address).String(); got != want {
			t.Errorf("address %d is at %q, want %q", address, got, want)
		}
	}
	if want := []vm.Symbol{{Name: "_early", Address: 2}, {Name: "_late", Address: 8}}; !slices.Equal(listing.Symbols, want) {
		t.Errorf("symbols %v", listing.Symbols)
	}
}

func checkReassembles(t *testing.T, segment []byte) {
	t.Helper()
	program, err := ReadSegment("a.segment", segment)
	if err != nil {
		t.Fatal(err)
	}
	file := program.Listing().Files[0]
	again, diagnostics := Assemble(file.Name, []byte(file.Text), RefuseStaleHash)
	if again == nil || len(diagnostics) > 0 && program.code.length() > 0 {
		t.Fatal(diagnostics)
	}
	if !bytes.Equal(again.Segment(), segment) || !slices.Equal(again.listing.Positions, program.listing.Positions) {
		t.Fatal("the disassembly assembles to other words or lines")
	}
}

func TestReadSegment_EveryWordReassembles(t *testing.T) {
	code := new(codeMemory)
	checkReassembles(t, code.segment())
	for address, word := range rand.New(rand.NewPCG(1, 1)).Perm(memoryWords) {
		code[address] = instruction(word)
	}
	checkReassembles(t, code.segment())
}

func FuzzAssemble(f *testing.F) {
	for i, row := range readTable(f, "assembler.tsv") {
		if i%4 == 0 || strings.Contains(row[0], "|") {
			f.Add([]byte(strings.ReplaceAll(row[0], "|", "\n")))
		}
	}
	f.Fuzz(func(t *testing.T, source []byte) {
		program, diagnostics := Assemble("a.asm", source, WarnOfStaleHash)
		if (program == nil) != (diagnostics.Err() != nil) {
			t.Fatalf("program %v with %v", program != nil, diagnostics)
		}
		for _, d := range diagnostics {
			if d.Pos.File != "a.asm" || d.Pos.Line == 0 {
				t.Fatalf("no place: %v", d)
			}
		}
	})
}

// FuzzSegment takes the start of a segment, since the rest is mostly zero.
func FuzzSegment(f *testing.F) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 10 {
		f.Add(programOf(0, randomCode(random)).Segment()[:100])
	}
	f.Fuzz(func(t *testing.T, start []byte) {
		segment := make([]byte, segmentBytes)
		copy(segment, start)
		checkReassembles(t, segment)
		program, _ := ReadSegment("a.segment", segment)
		fast, plain := New(program, 1), New(program, 1)
		fast.BeginTurn(2000)
		plain.BeginTurn(2000)
		fast.Run(2000)
		stepTimes(plain, 2000)
		if !sameState(fast, plain) {
			t.Fatalf(" Run: %s\nStep: %s", describe(fast), describe(plain))
		}
	})
}

func BenchmarkAssemble(b *testing.B) {
	for _, lines := range []int{600, 6000, 60000} {
		var source []byte
		for i := range lines / 3 {
			source = fmt.Appendf(source, ".label _loop%d\n    add r1 r2 # a comment\n    blt r2 r3 _loop%d\n", i, i)
		}
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if program, diagnostics := Assemble("a.asm", source, RefuseStaleHash); program == nil {
					b.Fatal(diagnostics)
				}
			}
		})
	}
}
