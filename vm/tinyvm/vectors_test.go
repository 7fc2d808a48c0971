package tinyvm

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"botarcade/vm"
)

func readTable(t testing.TB, name string) (rows [][]string) {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows[1:]
}

func hexWords(t *testing.T, text string) (words []uint16) {
	t.Helper()
	for field := range strings.FieldsSeq(text) {
		word, err := strconv.ParseUint(field, 16, 16)
		if err != nil {
			t.Fatal(err)
		}
		words = append(words, uint16(word))
	}
	return words
}

func nonZero[Word ~uint16](words []Word) string {
	var found []string
	for address, word := range words {
		if word != 0 {
			found = append(found, fmt.Sprintf("%04X=%04X", address, uint16(word)))
		}
	}
	if found == nil {
		return "-"
	}
	return strings.Join(found, " ")
}

// programOf lays words out from origin on, wrapping around the end of memory.
func programOf(origin uint16, words []uint16) *Program {
	code := new(codeMemory)
	for i, word := range words {
		code[origin+uint16(i)] = instruction(word)
	}
	return newProgram(code, &vm.Listing{Files: []vm.File{{Name: "test.asm"}}})
}

func mustAssemble(t testing.TB, source string) *Program {
	t.Helper()
	program, diagnostics := Assemble("test.asm", []byte(strings.ReplaceAll(source, "|", "\n")), RefuseStaleHash)
	if program == nil {
		t.Fatal(diagnostics)
	}
	return program
}

func stepTimes(c *CPU, n uint64) {
	for ; n > 0 && c.status == vm.Running; n-- {
		c.Step()
	}
}

func TestCPU_MatchesOriginal(t *testing.T) {
	stops := map[vm.Status]string{vm.Finished: "yield", vm.Faulted: "illegal", vm.OutOfTime: "budget"}
	for _, row := range readTable(t, "cpu.tsv") {
		program := programOf(0, hexWords(t, row[0]))
		budget, err := strconv.ParseUint(row[2], 10, 64)
		if err != nil {
			t.Fatal(err)
		}
		for way, run := range map[string]func(*CPU, uint64){"Step": stepTimes, "Run": (*CPU).Run} {
			c := New(program, 0)
			c.BeginTurn(budget, hexWords(t, row[1])...)
			run(c, budget)
			got := []string{
				stops[c.status], fmt.Sprintf("%04X", c.pc), fmt.Sprint(c.clock),
				strings.Trim(fmt.Sprintf("%04X", c.registers), "[]"), nonZero(c.data.flatten()),
			}
			if !slices.Equal(got, row[3:]) {
				t.Errorf("%s of %s:\n got %q\nwant %q", way, row[0], got, row[3:])
			}
		}
	}
}

func TestAssemble_MatchesOriginal(t *testing.T) {
	for _, row := range readTable(t, "assembler.tsv") {
		got := "error"
		program, diagnostics := Assemble("a.asm", []byte(strings.ReplaceAll(row[0], "|", "\n")), RefuseStaleHash)
		if program != nil {
			got = nonZero(program.code[:])
		}
		if got != row[1] || (program == nil) != (diagnostics.Err() != nil) {
			t.Errorf("%s: got %s, want %s; %v", row[0], got, row[1], diagnostics)
		}
	}
}
