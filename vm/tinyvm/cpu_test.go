package tinyvm

import (
	"slices"
	"sync"
	"testing"

	"botarcade/vm"
)

func TestCPU_StepTrapsAtDebug(t *testing.T) {
	c := New(mustAssemble(t, "nop|debug|yield|ill"), 0)
	c.BeginTurn(10)
	if traps := []bool{c.Step(), c.Step(), c.Step(), c.Step()}; !slices.Equal(traps, []bool{false, true, false, false}) {
		t.Errorf("traps %v", traps)
	}
	if got, want := c.Progress(), (vm.Progress{Status: vm.Finished, PC: 2, Steps: 3, Limit: 10}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	c.BeginTurn(10)
	c.Run(10)
	if got, want := c.Progress(), (vm.Progress{Status: vm.Faulted, PC: 3, Steps: 1, Limit: 10}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCPU_LocateAndRead(t *testing.T) {
	c := New(mustAssemble(t, "lw r1, -2|lw r15, 77|sw r1, r15|yield"), 0)
	c.BeginTurn(10, 5, 6)
	c.Run(3)
	for name, want := range map[string]int64{"r0": 5, " R15": 77, "r1": 0xFFFE, "[0xFFFE]": 77, "[-2]": 77, "[ 0 ]": 0, "pc": 3, "time": 3} {
		at, found := c.Locate(name)
		if got, ok := c.Read(at); !found || !ok || got != want {
			t.Errorf("%q is %d (%v, %v), want %d", name, got, found, ok, want)
		}
	}
	for _, name := range []string{"", "r16", "r", "[", "[]", "[65536]", "x"} {
		if _, found := c.Locate(name); found {
			t.Errorf("%q was located", name)
		}
	}
	if view := c.Inspect(); view.Registers[1] != (vm.Register{Name: "r1", Value: 0xFFFE, AtStart: 6}) || view.Memory[0xFFFE] != 77 {
		t.Errorf("r1 is %+v", view.Registers[1])
	}
}

func TestCPU_StoreLeavesTheImageAlone(t *testing.T) {
	image := NewImage(map[uint16]uint16{0xFFFD: 7, 0xFFFF: 9})
	first, second := New(mustAssemble(t, ""), 0), New(mustAssemble(t, ""), 0)
	first.Map(image, nil)
	first.Store(0xFFFF, []uint16{1, 2})
	second.Map(image, nil)
	if got := nonZero(first.data.flatten()) + ", " + nonZero(second.data.flatten()); got != "0000=0002 FFFD=0007 FFFF=0001, FFFD=0007 FFFF=0009" {
		t.Error(got)
	}
}

func TestCPU_ForksRunSideBySide(t *testing.T) {
	c := New(mustAssemble(t, "lw r2, 1|.label _a|lw r1, r2|incr r1|sw r2, r1|j _a"), 0)
	c.BeginTurn(1000)
	c.Run(41)
	var forks sync.WaitGroup
	for range 4 {
		forks.Go(func() {
			fork := c.Fork()
			fork.Run(400)
			if fork.data.load(1) != 110 || c.data.load(1) != 10 {
				t.Errorf("the fork counted %d, its original %d", fork.data.load(1), c.data.load(1))
			}
		})
	}
	forks.Wait()
}

func TestRNG_IsUniformAndInclusive(t *testing.T) {
	var d rng
	var counts [7]int
	for range 70_000 {
		counts[d.upTo(6)]++
	}
	if slices.Min(counts[:]) < 9600 || slices.Max(counts[:]) > 10_400 || d.upTo(0) != 0 {
		t.Errorf("counts %v", counts)
	}
}
