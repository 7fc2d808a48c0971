package gcc

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"botarcade/vm"
)

// hoarder makes a frame of the given size, and then returns a list made amid garbage.
func hoarder(slots, pairs int) string {
	return fmt.Sprintf(`DUM %d|LDC %d|LDC 0|LDF loop|TAP 2
		loop: LD 0 0|TSEL more done
		more: LDC 1|LD 0 1|CONS|LDC 1|CONS|CAR|ST 0 1|LD 0 0|LDC 1|SUB|ST 0 0|LDC 1|TSEL loop loop
		done: LD 0 1|RTN`, slots, pairs)
}

const smallCapacity = 100_000

func smallMachine(t *testing.T, source string) *Machine {
	m := New(assemble(t, source))
	m.capacity = smallCapacity
	m.Start(Rules{Limit: 1e7}, Int(0), Int(0))
	return m
}

func TestMachine_MemoryLimitIsExactAtTheEndOfATurn(t *testing.T) {
	// Besides the hoard there are two frames of two cells, the result and the stop entry.
	const fitting = smallCapacity - 50_001 - 6
	for pairs, want := range map[int]string{fitting: "", fitting + 1: "out of memory: more than 100000 cells are in use"} {
		m := smallMachine(t, hoarder(100_000, pairs))
		finish(t, m)
		if m.Fault() != want {
			t.Errorf("%d pairs: %q", pairs, m.Fault())
		}
	}
}

func TestMachine_MemoryFaultIgnoresHowItWasRun(t *testing.T) {
	plain := smallMachine(t, hoarder(1000, 1e6))
	for plain.status == vm.Running {
		plain.Step()
	}
	if !strings.HasPrefix(plain.Fault(), "out of memory") {
		t.Fatal(plain.Fault())
	}
	for seed := range uint64(5) {
		m, random := smallMachine(t, hoarder(1000, 1e6)), rand.New(rand.NewPCG(seed, 3))
		for m.status == vm.Running {
			m = disturb(random, m)
			m.Run(random.Uint64N(100_000))
		}
		if m.Progress() != plain.Progress() {
			t.Errorf("seed %d ends at %+v, but plain steps at %+v", seed, m.Progress(), plain.Progress())
		}
	}
}

func TestMachine_GarbageIsFree(t *testing.T) {
	m := runMain(t, "DUM 250|LDF 0|DBUG|LDC 0|STOP", 100)
	if got := m.liveCells(); got != 2+126+1+1 {
		t.Errorf("%d cells", got)
	}
	// Each round drops a frame of 126 cells: 12.6 million in all.
	m = runMain(t, `LDC 100000|ST 0 0|loop: LDF waste|AP 0|LD 0 0|LDC 1|SUB|ST 0 0|LD 0 0|TSEL loop done
		done: LDC 42|RTN|waste: DUM 250|RTN`, 1e7)
	if got := outcome(m); got != "42" || m.BytesBeyond(nil) > 8<<10 {
		t.Errorf("got %s in %d bytes", got, m.BytesBeyond(nil))
	}
}

func TestMachine_ClonesSharePages(t *testing.T) {
	m := runMain(t, hoarder(0, 100_000), 1e7)
	list, _ := m.Result()
	m.Keep("list", list)
	m.Reset()
	first := m.Copy()
	m.Start(Rules{Limit: 1000})
	finish(t, m)
	var clones [4]*Machine
	var group sync.WaitGroup
	for i := range clones {
		group.Go(func() { clones[i] = m.Copy().Copy() })
	}
	group.Wait()
	for _, clone := range clones {
		if own, all := clone.BytesBeyond(first), clone.BytesBeyond(nil); own > all/20 {
			t.Errorf("a clone has %d bytes of its own, out of %d", own, all)
		}
	}
}

// A large, lasting structure with a few holes stays shared through collections,
// while the slots of an old frame go on pointing at data that moves.
func TestMachine_CollectionsKeepSettledPages(t *testing.T) {
	m := runMain(t, "LDF step|RTN|step: LD 0 0|LD 0 0|CONS|ST 1 1|LD 1 1|RTN", 10)
	step, _ := m.Result()
	m.Keep("step", step)
	for i := range int32(30_000) {
		m.Keep("list", m.Cons(Int(i), m.Kept("list")))
		if i%16 == 0 {
			m.Keep("holes", m.Cons(m.Kept("list"), m.Kept("holes")))
		}
	}
	m.Reset()
	first := m.Copy()
	m.Keep("holes", Int(0))
	for turn := range int32(6) {
		for range 300 {
			m.Keep("litter", m.Cons(Int(turn), m.Kept("litter")))
		}
		m.Call(m.Kept("step"), Rules{Limit: 10}, Int(turn))
		finish(t, m)
		m.Reset()
		m.Copy()
		m.Keep("litter", Int(0))
		want := dump(m)
		[]func(){m.collectOld, func() { m.collectAll() }}[turn%2]()
		clone := m.Copy()
		if dump(m) != want || dump(clone) != want {
			t.Fatalf("turn %d: a collection changed the data", turn)
		}
		if own, all := clone.BytesBeyond(first), clone.BytesBeyond(nil); own > all/10 {
			t.Fatalf("turn %d: a clone has %d bytes of its own, out of %d", turn, own, all)
		}
	}
}

func TestMachine_FinishEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	m := New(assemble(t, "LDC 1|TSEL 0 0"))
	m.Start(Rules{Limit: 1 << 60})
	if err := m.Finish(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}

func TestPage_KeepsEveryWord(t *testing.T) {
	const start = 20 * pageWords
	var words []Value
	for _, n := range []int32{0, 1, -1, codeLimit - 1, codeLimit, -codeLimit, -codeLimit - 1, 1 << 16} {
		words = append(words, Int(n))
		words = append(words, pairAt(start+uint32(len(words))-uint32(n)), closureAt(3, start), header(2, start)|dummyMark)
	}
	p := pack(words, start)
	for i, want := range words {
		if got := p.word(start + uint32(i)); got != want {
			t.Errorf("word %d is %#x, want %#x", i, got, want)
		}
	}
}
