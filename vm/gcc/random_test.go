package gcc

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"botarcade/vm"
)

// dump writes all that a program could observe, numbering objects as it meets them.
func dump(m *Machine) string {
	var out strings.Builder
	numbers := map[uint32]int{}
	var queue []Value
	name := func(v Value) {
		if v.isInt() {
			fmt.Fprint(&out, int32(v), " ")
			return
		}
		if _, seen := numbers[v.address()]; !seen {
			numbers[v.address()] = len(numbers)
			queue = append(queue, v)
		}
		fmt.Fprintf(&out, "%d#%d ", v.tag(), numbers[v.address()])
	}
	fmt.Fprintln(&out, m.Progress(), m.fault, m.traces, m.unrecorded, m.liveCells())
	for _, v := range m.stack {
		name(v)
	}
	for _, k := range m.kept {
		if k.name != "ballast" {
			name(k.value)
		}
	}
	for _, l := range m.control {
		fmt.Fprint(&out, l>>32, ":")
		name(closureAt(0, l.frame()))
	}
	name(closureAt(0, m.env))
	for ; len(queue) > 0; queue = queue[1:] {
		if car, cdr, ok := m.Pair(queue[0]); ok {
			name(car)
			name(cdr)
			continue
		}
		frame := queue[0].address()
		head := m.heap.word(frame)
		fmt.Fprint(&out, "{", head.tag(), " ")
		name(closureAt(0, head.address()))
		for slot := range head.slots() {
			name(m.heap.word(frame + 1 + slot))
		}
	}
	return out.String()
}

// writer makes programs that mostly keep to the rules, so that they run for long.
// Every frame is (integer, tree, function), where a tree is an integer or a pair of trees.
type writer struct {
	*rand.Rand
	later  strings.Builder
	labels int
}

func (w *writer) pick(options ...string) string { return options[w.IntN(len(options))] }

// block puts code out of line, and returns its label.
func (w *writer) block(code string) string {
	w.labels++
	fmt.Fprintf(&w.later, "l%d: %s|", w.labels, code)
	return fmt.Sprint("l", w.labels)
}

func (w *writer) slot(i int) string { return fmt.Sprintf("%s %d|", w.pick("0", "0", "1"), i) }

func (w *writer) constant() string {
	return fmt.Sprintf("LDC %d|", []int{0, 1, -1, 2, 3, 7, w.IntN(1000), math.MinInt32, math.MaxInt32}[w.IntN(9)])
}

func (w *writer) integer(size int) string {
	switch w.IntN(min(8, 2+2*size)) {
	case 0:
		return w.constant()
	case 1:
		return "LD " + w.slot(0)
	case 2:
		return w.integer(size-1) + w.integer(size/2) + w.pick("ADD|", "SUB|", "MUL|", "CEQ|", "CGT|", "CGTE|")
	case 3:
		return w.integer(size-1) + w.constant() + w.pick("ADD|", "SUB|", "CEQ|", "CGT|", "CGTE|")
	case 4:
		return w.tree(size-1) + "ATOM|"
	case 5:
		return w.integer(size-1) + w.pick("LDC 3|", "LDC -2|", "LDC -1|") + "DIV|"
	case 6:
		return w.tree(size-1) + w.pick("ST "+w.slot(1), "ST "+w.slot(1), "DBUG|BRK|") + w.integer(size-1)
	}
	return w.choice(size, "SEL", func() string { return w.integer(size-1) + "JOIN" })
}

func (w *writer) choice(size int, op string, arm func() string) string {
	return fmt.Sprintf("%s%s %s %s|", w.integer(size-1), op, w.block(arm()), w.block(arm()))
}

func (w *writer) tree(size int) string {
	switch w.IntN(min(7, 2+2*size)) {
	case 0:
		return "LD " + w.slot(1)
	case 1:
		return w.integer(size)
	case 2, 3:
		return w.tree(size-1) + w.tree(size-1) + "CONS|"
	case 4:
		at, take := w.slot(1), w.pick("CAR|", "CDR|")
		twice := fmt.Sprintf("LD %s%sATOM|TSEL %s %s", at, take, w.block("LD "+at+take+"JOIN"), w.block("LD "+at+take+w.pick("CAR", "CDR")+"|JOIN"))
		return fmt.Sprintf("LD %sATOM|SEL %s %s|", at, w.block("LDC 0|JOIN"), w.block(twice))
	case 5:
		return w.tree(size-1) + w.tree(size-1) + "CONS|" + w.pick("CAR|", "CDR|", "LDC 0|CONS|CAR|CDR|")
	}
	return w.call(size, "AP", "RAP")
}

func (w *writer) function(size int) string {
	if w.IntN(3) == 0 {
		return "LD " + w.slot(2)
	}
	return "LDF " + w.block(w.tail(size-1)) + "|"
}

func (w *writer) call(size int, apply, fill string) string {
	if w.IntN(4) == 0 {
		return fmt.Sprintf("DUM 3|%sLD 1 1|LD 1 2|LDF %s|%s%s 3|", w.constant(), w.block(w.tail(size-1)), w.pick("", "", "BRK|"), fill)
	}
	return w.integer(size-1) + w.tree(size-1) + w.function(size) + w.function(size) + w.pick("", "", "BRK|") + apply + " 3|"
}

func (w *writer) tail(size int) string {
	switch w.IntN(min(3, 1+max(0, size))) {
	case 0:
		return w.tree(max(0, size)) + "RTN"
	case 1:
		return w.call(size, "TAP", "TRAP")
	}
	return w.choice(size, "TSEL", func() string { return w.tail(size - 1) })
}

// randomProgram's main returns a step function of (integer, tree), which loops.
func randomProgram(t testing.TB, random *rand.Rand) *Program {
	w := &writer{Rand: random}
	body := w.tree(4) + "ST 0 1|" + w.tree(3) + "ST 1 1|"
	program := assemble(t, `LDC 5|LDC 6|LDF leaf|LDF globals|TAP 3|globals: LDF step|RTN|leaf: LD 0 1|RTN
		step: DUM 3|LD 1 0|LD 1 1|LDF leaf|LDF outer|TRAP 3
		outer: LD 2 1|LD 0 1|CONS|ST 2 1|LD 0 0|LD 2 1|LD 0 2|LDF loop|AP 3|ST 2 1|LD 2 1|RTN
		loop: `+body+"LD 0 0|LDC 1|SUB|ST 0 0|LD 0 0|TSEL loop done|done: LD 0 1|RTN|"+w.later.String())
	// A few slips, so that every fault is met in the midst of fused code.
	code := program.code
	for range random.IntN(4) {
		op := Op(random.IntN(int(opCount)))
		slip := Instruction{op, random.Int32N(5), random.Int32N(5)}
		if syntax[op].kind == addressOperand {
			slip.A, slip.B = random.Int32N(int32(len(code))+9), random.Int32N(int32(len(code))+9)
		}
		code[len(code)-1-random.IntN(len(code)-7)] = slip
	}
	program, err := NewProgram(code, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestMachine_RunEqualsSteps(t *testing.T) {
	used := map[action]bool{}
	for seed := range uint64(240) {
		random := rand.New(rand.NewPCG(seed, 1))
		program := randomProgram(t, random)
		tuned := New(program)
		tuned.Start(Rules{Limit: 100})
		finish(t, tuned)
		step, _ := tuned.Result()
		tuned.Keep("step", step)
		// With ballast the program's globals settle, and are then written.
		ballast := 1500 * int(seed%2)
		for range ballast {
			tuned.Keep("ballast", tuned.Cons(Int(0), tuned.Kept("ballast")))
		}
		if seed%8 < 2 {
			tuned.capacity = ballast + 10 + random.IntN(100)
		}
		plain := tuned.Copy()
		for range 4 {
			rules, rounds := Rules{Limit: 1 + random.Uint64N(6000)}, 1+random.Int32N(60)
			var before string
			for _, m := range []*Machine{tuned, plain} {
				m.Reset()
				if m == tuned {
					m.collectOld()
				}
				before = dump(m)
				m.Call(m.Kept("step"), rules, Int(rounds), m.Cons(Int(1), Int(2)))
			}
			for tuned.status == vm.Running {
				n := random.Uint64N(1 << random.IntN(13))
				tuned.Run(n)
				for range n {
					used[program.fused[plain.pc].action] = true
					plain.Step()
				}
				if got, want := dump(tuned), dump(plain); got != want {
					t.Fatalf("seed %d, after Run(%d):\n got %.300s\nwant %.300s", seed, n, got, want)
				}
				tuned = disturb(random, tuned)
			}
			undone := tuned.Copy()
			if tuned.status != vm.Finished {
				undone.Reset()
				if dump(undone) != before {
					t.Fatalf("seed %d: %q was not undone", seed, tuned.fault)
				}
			}
		}
	}
	for a := range patterns {
		if !used[action(a)] {
			t.Errorf("no program reached action %d", a)
		}
	}
}

// disturb does something that must make no difference.
func disturb(random *rand.Rand, m *Machine) *Machine {
	m.heap.thaw()
	switch random.IntN(6) {
	case 0:
		return m.Copy()
	case 1:
		m.Copy()
	case 2:
		m.collectYoung()
	case 3:
		m.collectAll()
	case 4:
		m.heap.words = m.heap.words[:min(len(m.heap.words), int(m.heap.top)+random.IntN(50))]
	}
	return m
}

func TestMachine_StepBackEqualsFewerSteps(t *testing.T) {
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 2))
		m := New(randomProgram(t, random))
		m.Start(Rules{Limit: 100})
		finish(t, m)
		step, _ := m.Result()
		m.Keep("step", step)
		m.Reset()
		m.Call(m.Kept("step"), Rules{Limit: 5000}, Int(100), Int(0))
		var clones []*Machine
		var want []string
		for range 5 {
			clones, want = append(clones, m.Copy()), append(want, dump(m))
			m.Run(200)
		}
		for i := range 4 {
			if dump(clones[i]) != want[i] {
				t.Fatalf("seed %d: clone %d changed", seed, i)
			}
			clones[i].Run(200)
			if dump(clones[i]) != want[i+1] {
				t.Fatalf("seed %d: clone %d went another way", seed, i)
			}
		}
	}
}
