package gcc

import (
	"slices"
	"strings"
	"testing"

	"botarcade/vm"
)

// open follows labels down from the roots of an inspection.
func open(t *testing.T, m *Machine, labels ...string) vm.Node {
	t.Helper()
	node := vm.Node{Children: func() []vm.Node { return m.Inspect().Trees }}
	for _, label := range labels {
		children := node.Children()
		i := slices.IndexFunc(children, func(n vm.Node) bool { return n.Label == label })
		if i < 0 {
			t.Fatalf("no %q on the way to %q", label, labels)
		}
		node = children[i]
	}
	return node
}

func read(t *testing.T, m *Machine, name string) func() (int64, bool) {
	t.Helper()
	at, ok := m.Locate(name)
	if !ok {
		t.Fatalf("cannot locate %q", name)
	}
	return func() (int64, bool) { return m.Read(at) }
}

// nested is main(x, y) calling inner(x), with both functions' variables named.
func nested(t *testing.T) *Machine {
	source := assemble(t, "main: LDC 3|LDF inner|AP 1|RTN|inner: LDC 9|ST 1 1|BRK|LD 0 0|RTN")
	outer := &Scope{Name: "main", Slots: []string{"x", "y"}}
	inner := &Scope{Name: "inner", Slots: []string{"x"}, Parent: outer}
	program, err := NewProgram(source.code, source.listing, []*Scope{outer, outer, outer, outer, inner, inner, inner, inner, inner})
	if err != nil {
		t.Fatal(err)
	}
	m := New(program)
	m.Start(Rules{Limit: 100}, Int(7), Int(8))
	return m
}

func TestMachine_LocationsKeepTheirMeaning(t *testing.T) {
	m := nested(t)
	outerX, y, slot := read(t, m, "x"), read(t, m, "y"), read(t, m, "[0 1]")
	for !m.Step() {
	}
	innerX := read(t, m, "x")
	for name, c := range map[string]struct {
		read func() (int64, bool)
		want int64
	}{"outer x": {outerX, 7}, "inner x": {innerX, 3}, "y": {y, 9}, "slot": {slot, 9}, "depth": {read(t, m, "%d"), 1}} {
		if got, ok := c.read(); !ok || got != c.want {
			t.Errorf("%s is %d, %v; want %d", name, got, ok, c.want)
		}
	}
	m.Run(2)
	if got, ok := innerX(); ok {
		t.Errorf("after its function returned, the inner x is %d", got)
	}
	if got, _ := read(t, m, "top")(); got != 3 {
		t.Errorf("the top of the stack is %d", got)
	}
	for _, name := range []string{"", "z", "[0]", "[0 1] x", "[-1 0]", "stack[99999999999]"} {
		if _, ok := m.Locate(name); ok {
			t.Errorf("located %q", name)
		}
	}
}

func TestMachine_InspectNamesVariablesAndCallers(t *testing.T) {
	m := nested(t)
	m.Run(5)
	m = m.Copy()
	if node := open(t, m, "Frames", "main", "y"); node.Text != "9" || node.Name != "y" {
		t.Errorf("y is %+v", node)
	}
	if node := open(t, m, "Control stack", "return"); node.Text != "main" || node.Pos.Line != 3 {
		t.Errorf("the caller is %+v", node)
	}
	if got := m.Inspect().Facts[0].Value; got != "6 of 10,000,000" {
		t.Errorf("cells in use: %s", got)
	}
}

func TestMachine_InspectsDeepAndCyclicValues(t *testing.T) {
	m := New(assemble(t, "LDF 0|ST 0 0|LD 0 1|DBUG|LD 0 0|RTN"))
	deep, long := Int(0), Int(0)
	for i := range int32(300_000) {
		deep, long = m.Cons(deep, deep), m.Cons(Int(i), long)
	}
	m.Keep("long", long)
	m.Start(Rules{Limit: 10}, Int(0), deep)
	finish(t, m)
	if output := m.Inspect().Output; len(output) != 1 || len(output[0]) > formatLimit+len("…") {
		t.Errorf("DBUG gave %q", output)
	}
	if got := open(t, m, "Data stack", "stack[0]", "frame 1", "0", "frame 1", "0").Text; got != "<main>" {
		t.Errorf("the closure that holds itself is %q", got)
	}
	if got := open(t, m, "long").Text; !strings.HasPrefix(got, "[299999, 299998, ") || !strings.HasSuffix(got, "…") {
		t.Errorf("the list is %q", got)
	}
	if got := open(t, m, "long", "…", "150").Text; got != "299849" {
		t.Errorf("member 150 is %q", got)
	}
}
