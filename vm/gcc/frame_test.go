package gcc

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"botarcade/vm"
)

// Each of these took from minutes to hours while an instruction's time grew with its operand.
func TestMachine_LargeOperandsDoNotStallATurn(t *testing.T) {
	const deepChain = "LDC 200000|ST 0 0|LD 0 0|LDF grow|TAP 1|grow: LD 0 0|TSEL more loop|more: LD 0 0|LDC 1|SUB|LDF grow|TAP 1|"
	for _, source := range []string{
		"loop: LDF f|AP 0|LDC 1|TSEL loop loop|f: DUM 5000000|RTN",
		"loop: LDF f|AP 0|LDC 1|TSEL loop loop|f: DUM 100000|RTN",
		deepChain + "loop: LDF f|AP 0|LDC 1|TSEL loop loop|f: DUM 19000000|RTN",
		deepChain + "loop: LDF f|AP 0|LDC 1|TSEL loop loop|f: LD 200002 0|ST 150000 0|RTN",
	} {
		if m := runMain(t, source, 3_072_000); m.status != vm.OutOfTime {
			t.Errorf("%s: %s", source, outcome(m))
		}
	}
}

func TestMachine_IndirectFramesActAsOthersDo(t *testing.T) {
	const slots = 300
	// The waste uses up the allowance. get is made before the frame is filled, and reads it afterwards.
	source := fmt.Sprintf(`LDF waste|AP 0|DUM %d|LDF get|%sLDC 5|LDF body|RAP %d|RTN
		waste: DUM %d|RTN
		body: LD 0 299|LDC 2|CONS|ST 0 1|LD 0 0|AP 0|RTN
		get: LD 1 1|RTN`, slots, strings.Repeat("LDC 0|", slots-2), slots, directSlotAllowance)
	for source, want := range map[string]string{
		source: "(5, 2)",
		strings.Replace(source, "LD 0 299", "LD 0 300", 1):         "frame mismatch: LD 0 300 reaches a frame of size 300",
		strings.Replace(source, "LDC 5", "LD 0 0", 1):              "frame mismatch: LD 0 0 reaches a frame that RAP has not filled yet",
		strings.Replace(source, "RAP 300", "RAP 2", 1):             "frame mismatch: RAP 2 follows DUM 300",
		strings.Replace(source, "LD 0 299", "LDF get|RAP 0", 1):    "frame mismatch: RAP 0 needs the current frame to come from DUM",
		strings.Repeat("DUM 300|", 20) + "DUM 20000000|LDC 0|STOP": "out of memory: more than 10000000 cells are in use",
		strings.Repeat("DUM 1000000|", 21) + "LDC 0|STOP":          "out of memory: more than 10000000 cells are in use",
	} {
		m, random := New(assemble(t, source)), rand.New(rand.NewPCG(1, 1))
		for m.Start(Rules{Limit: 1000}); m.status == vm.Running; m = disturb(random, m) {
			m.Run(3)
		}
		if got, whole := outcome(m), outcome(runMain(t, source, 1000)); got != want || whole != want {
			t.Errorf("got %q and %q, want %q", got, whole, want)
		}
	}
}

func TestHeap_DistantAncestorAgreesWithAWalk(t *testing.T) {
	m, random := New(assemble(t, "RTN")), rand.New(rand.NewPCG(2, 2))
	for range 20_000 {
		m.newFrame(m.env, nil) // garbage, so that collections move the chain
		m.env = m.newFrame(m.ancestor(m.env, random.IntN(5)/3), nil)
		if random.IntN(500) == 0 {
			m.collectYoung()
		}
		if n := random.IntN(4000); n%10 == 0 && m.heap.distantAncestor(m.env, uint32(n)) != m.ancestor(m.env, n) {
			t.Fatalf("ancestor %d of frame %d differs", n, m.env)
		}
	}
}
