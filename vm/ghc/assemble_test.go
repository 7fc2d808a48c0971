package ghc

import (
	"bytes"
	"strings"
	"testing"
)

func TestAssemble_WritesTheStrictForm(t *testing.T) {
	m := started(t, "; comment\r|a: Mov [ b ] , 0x10|jeq a,a,[7]|mov c end|mov pc,End|end:|int 8|hlt")
	if got := string(m.program.Strict()); got != "MOV [B],16\nJEQ 0,A,[7]\nMOV C,4\nMOV PC,4\nINT 8\nHLT\n" {
		t.Errorf("got %q", got)
	}
}

func TestAssemble_Diagnostics(t *testing.T) {
	for source, want := range map[string]string{
		"hlt\nnop":                   `t.ghc:2:1: unknown instruction "nop"`,
		"mov a":                      "t.ghc:1:1: MOV takes 2 operands",
		"mov a,256":                  `t.ghc:1:7: "256" is not a number from 0 to 255`,
		"mov a,-1":                   `t.ghc:1:7: "-1" is not a number from 0 to 255`,
		"mov a,i":                    `t.ghc:1:7: no register or label "i"`,
		"mov 1,a":                    "t.ghc:1:5: a constant cannot be a destination; [1] is memory",
		"inc pc":                     "t.ghc:1:5: only MOV can write to PC",
		"inc [pc]":                   "t.ghc:1:6: PC cannot be used as an address",
		"inc [a":                     `t.ghc:1:5: "[a" lacks its closing bracket`,
		"int 9":                      "t.ghc:1:5: an interrupt must be a number from 0 to 8",
		"int a":                      "t.ghc:1:5: an interrupt must be a number from 0 to 8",
		"jeq b,0,0":                  "t.ghc:1:5: a jump target must be a number or a label; MOV PC,B jumps to a computed address",
		strings.Repeat("hlt\n", 257): "t.ghc:257:1: a ghost program holds at most 256 instructions and 4096 labels",
	} {
		if _, report := Assemble("t.ghc", []byte(source)); report.Error() != want {
			t.Errorf("%.20q: got %q, want %q", source, report, want)
		}
	}
}

func FuzzAssemble(f *testing.F) {
	f.Add([]byte("top: mov [a],pc ; x\r\ndiv b,[0x2]\njlt top,a,3\nint 8\nhlt"))
	f.Fuzz(func(t *testing.T, data []byte) {
		program, report := Assemble("f.ghc", data)
		if (program == nil) != (report.Err() != nil) {
			t.Fatalf("program %v with %v", program, report)
		}
		if program == nil {
			return
		}
		if again, _ := Assemble("f.ghc", program.Strict()); again == nil || !bytes.Equal(again.Strict(), program.Strict()) {
			t.Fatal("the strict form does not read back")
		}
		m := New(program)
		m.Start(mixer{}, 0)
		m.Run(TurnLimit)
	})
}
