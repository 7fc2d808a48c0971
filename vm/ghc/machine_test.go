package ghc

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"botarcade/vm"
)

// mixer is a host whose every answer depends on all that it is given.
type mixer struct{}

func (mixer) Interrupt(service uint8, p Ports) Ports {
	if service == 0 {
		return Ports{p.A, p.B, p.A}
	}
	return Ports{p.A*3 + service, p.B + p.A, p.Out}
}

// started takes "|" for a line end.
func started(t testing.TB, source string) *Machine {
	t.Helper()
	program, report := Assemble("t.ghc", []byte(strings.ReplaceAll(source, "|", "\n")))
	if program == nil {
		t.Fatal(report)
	}
	m := New(program)
	m.Start(mixer{}, 2)
	return &m
}

func TestMachine_Instructions(t *testing.T) {
	for source, want := range map[string]int64{
		"dec a":                                    255,
		"mov a,200|add a,100":                      44,
		"mov a,3|sub a,5":                          254,
		"mov a,20|mul a,20":                        144,
		"mov a,7|div a,2":                          3,
		"mov a,12|and a,10|or a,1|xor a,3":         10,
		"mov b,9|mov [b],4|inc [9]|mov a,[b]":      5,
		"inc b|inc b|mov a,pc":                     2,
		"jeq 0,0,0|inc a":                          1,
		"mov pc,pc|inc a":                          1,
		"mov b,3|mov pc,b|inc a|inc a":             1,
		"up: inc a|jlt up,a,200":                   200,
		"jgt 200,1,0|inc a":                        0,
		"inc a|hlt|inc a":                          1,
		"mov a,1|int 2":                            5,
		strings.Repeat("inc b|", 255) + "add a,10": 40,
	} {
		m := started(t, source)
		m.Run(TurnLimit)
		at, _ := m.Locate("a")
		if got, _ := m.Read(at); got != want {
			t.Errorf("%.40s: A is %d, want %d", source, got, want)
		}
	}
}

func TestMachine_HowTurnsEnd(t *testing.T) {
	const loop = "mov a,1|int 0|x: inc b|inc c|inc d|jlt x,b,255|"
	for source, want := range map[string]vm.Progress{
		"mov a,1|int 0|div a,b|hlt": {Status: vm.Faulted, PC: 2, Steps: 3},
		loop + "inc e|hlt":          {Status: vm.Finished, PC: 7, Steps: 1024},
		loop + "inc e|inc e|hlt":    {Status: vm.OutOfTime, PC: 7, Steps: 1024},
	} {
		m := started(t, source)
		m.Run(1 << 63)
		want.Limit = TurnLimit
		if m.Progress() != want || m.Out() != 1 || (m.Fault() == "") != (want.Status == vm.Finished) {
			t.Errorf("%s: %+v, %q, answer %d", source, m.Progress(), m.Fault(), m.Out())
		}
	}
}

func TestMachine_Inspect(t *testing.T) {
	m := started(t, "inc h|mov [16],h|int 8")
	m.Run(TurnLimit)
	m.Start(mixer{}, 0)
	if traps := []bool{m.Step(), m.Step(), m.Step()}; fmt.Sprint(traps) != "[false false true]" {
		t.Errorf("traps: %v", traps)
	}
	view := m.Inspect()
	if view.Registers[7] != (vm.Register{Name: "H", Value: 2, AtStart: 1}) || view.Memory[16] != 2 ||
		fmt.Sprint(view.Output) != "[PC=2 A=0 B=0 C=0 D=0 E=0 F=0 G=0 H=2]" {
		t.Errorf("got %+v", view)
	}
	for name, want := range map[string]string{"[0x10]": "2 true", "PC": "2 true", "out": "0 true", "[256]": "false", "[": "false", "i": "false"} {
		got := "false"
		if at, ok := m.Locate(name); ok {
			got = fmt.Sprint(m.Read(at))
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func randomSource(random *rand.Rand) string {
	size := []int{3, 20, 60, MaxInstructions}[random.IntN(4)]
	var out strings.Builder
	for range size {
		op := Op(random.IntN(int(opCount)))
		if (op == HLT || op == DIV) && random.IntN(4) > 0 {
			op = MOV
		}
		out.WriteString(syntax[op].name)
		for _, r := range syntax[op].roles {
			o := Operand{Mode(random.IntN(4)), uint8(random.IntN(8))}
			switch {
			case r == jumpTarget:
				o = Operand{Literal, uint8(random.IntN(size + 1))}
			case r == service:
				o = Operand{Literal, uint8(random.IntN(traceService + 1))}
			case r != destination && random.IntN(12) == 0:
				o = Operand{Register, pcRegister}
			case r != source && o.Mode == Constant:
				o.Mode = Register
			}
			fmt.Fprint(&out, " ", o)
		}
		out.WriteString("|")
	}
	return out.String()
}

func TestMachine_RunEqualsSteps(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		tuned := started(t, randomSource(random))
		plain := tuned.Clone().(*Machine)
		for range 3 {
			for tuned.status == vm.Running {
				n, earlier := random.Uint64N(1<<random.IntN(12)), tuned.Clone()
				tuned.Run(n)
				for range n {
					plain.Step()
				}
				earlier.Run(n)
				if !reflect.DeepEqual(tuned, plain) || !reflect.DeepEqual(earlier, plain) {
					t.Fatalf("seed %d, after Run(%d): %+v, want %+v", seed, n, tuned.Progress(), plain.Progress())
				}
			}
			tuned.Start(mixer{}, 0)
			plain.Start(mixer{}, 0)
		}
	}
}
