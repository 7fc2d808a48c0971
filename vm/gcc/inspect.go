package gcc

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"botarcade/vm"
	"botarcade/vm/phrase"
)

const (
	// rowsAtOnce is how many children a node shows before a row that opens onto the rest.
	rowsAtOnce = 100
	// exactCountWords is the largest heap whose cells Inspect counts rather than bounds.
	exactCountWords = 1 << 21
)

// Inspect lays out the stacks, the frames and the kept values.
func (m *Machine) Inspect() vm.Inspection {
	view := vm.Inspection{
		WordBits: 32,
		Registers: []vm.Register{
			{Name: "%c", Value: int64(m.pc), AtStart: int64(m.entry)},
			{Name: "%s", Value: int64(len(m.stack))},
			{Name: "%d", Value: int64(m.depth())},
		},
		Facts:       []vm.Fact{{Name: "Cells in use", Value: m.cellsInUse()}},
		MemoryBytes: m.BytesBeyond(nil),
	}
	for _, k := range m.kept {
		view.Trees = append(view.Trees, m.valueNode(k.name, k.name, k.value))
	}
	// The host keeps first what matters most; the rest goes below the machine's own state.
	view.Trees = slices.Insert(view.Trees, min(1, len(m.kept)),
		vm.Node{Label: "Frames", Text: m.program.functionAt(m.pc), Children: m.chain(m.env, m.program.scopeAt(m.pc), 0, true)},
		vm.Node{Label: "Data stack", Text: phrase.Plural(len(m.stack), "value"), Children: rows(0, len(m.stack), m.stackNode)},
		vm.Node{Label: "Control stack", Text: phrase.Plural(m.depth(), "call"), Children: rows(0, len(m.control), m.linkNode)},
	)
	for _, t := range m.traces {
		view.Output = append(view.Output, t.Text)
	}
	if m.unrecorded > 0 {
		view.Output = append(view.Output, fmt.Sprintf("… and %d more", m.unrecorded))
	}
	return view
}

func (m *Machine) cellsInUse() string {
	if m.heap.top > exactCountWords {
		return "at most " + phrase.Count(m.heap.cellBound()+m.stackCells()) + " of " + phrase.Count(m.capacity)
	}
	return phrase.Count(m.liveCells()) + " of " + phrase.Count(m.capacity)
}

// rows opens onto the rows numbered from start up to end.
func rows(start, end int, row func(int) vm.Node) func() []vm.Node {
	if start >= end {
		return nil
	}
	return func() []vm.Node {
		var nodes []vm.Node
		stop := min(end, start+rowsAtOnce)
		for i := start; i < stop; i++ {
			nodes = append(nodes, row(i))
		}
		if stop < end {
			nodes = append(nodes, vm.Node{Label: "…", Text: fmt.Sprintf("%d more", end-stop), Children: rows(stop, end, row)})
		}
		return nodes
	}
}

// stackNode and linkNode count from the top.
func (m *Machine) stackNode(i int) vm.Node {
	index := len(m.stack) - 1 - i
	return m.valueNode(stackName(index), stackName(index), m.stack[index])
}

func (m *Machine) linkNode(i int) vm.Node {
	l := m.control[len(m.control)-1-i]
	if l == stopLink {
		return vm.Node{Label: "stop", Text: "the end of the turn"}
	}
	// The instruction before the return address is the one that a person knows.
	origin := l.code() - 1
	node := vm.Node{Label: "join", Text: m.program.functionAt(origin), Pos: m.program.listing.PosAt(origin)}
	if l.isReturn() {
		node.Label, node.Children = "return", m.chain(l.frame(), m.program.scopeAt(l.code()), 0, false)
	}
	return node
}

// chain opens onto frame and its ancestors. Only the current chain's slots can be located.
func (m *Machine) chain(frame uint32, scope *Scope, depth int, current bool) func() []vm.Node {
	if frame == noFrame {
		return nil
	}
	return func() []vm.Node {
		var nodes []vm.Node
		frame, scope := frame, scope
		for ; frame != noFrame && len(nodes) < rowsAtOnce; frame = m.heap.word(frame).address() {
			nodes = append(nodes, m.frameNode(frame, scope, depth+len(nodes), current))
			if scope != nil {
				scope = scope.Parent
			}
		}
		if frame != noFrame {
			nodes = append(nodes, vm.Node{Label: "…", Text: "outer frames", Children: m.chain(frame, scope, depth+len(nodes), current)})
		}
		return nodes
	}
}

func (m *Machine) frameNode(frame uint32, scope *Scope, depth int, current bool) vm.Node {
	view := m.viewFrame(frame)
	node := vm.Node{Label: fmt.Sprintf("frame %d", depth), Text: phrase.Plural(int(view.slots), "slot"), Open: current && depth < 2}
	if scope != nil && scope.Name != "" {
		node.Label = scope.Name
	}
	if !view.filled {
		node.Text += ", not filled yet"
		return node
	}
	isNamed := func(slot int) bool { return scope != nil && slot < len(scope.Slots) && scope.Slots[slot] != "" }
	slotNode := func(slot int) vm.Node {
		label, name := strconv.Itoa(slot), slotName(depth, slot)
		if isNamed(slot) {
			label, name = scope.Slots[slot], scope.Slots[slot]
		}
		if !current {
			name = ""
		}
		return m.valueNode(label, name, m.heap.word(view.first+uint32(slot)))
	}
	if m.program.language == nil {
		node.Children = rows(0, int(view.slots), slotNode)
		return node
	}
	// A compiler's other slots hold its own temporaries, or variables that are out of scope.
	var named []int
	for slot := range int(view.slots) {
		if isNamed(slot) {
			named = append(named, slot)
		}
	}
	node.Text = phrase.Plural(len(named), "variable")
	node.Children = rows(0, len(named), func(i int) vm.Node { return slotNode(named[i]) })
	return node
}

func (m *Machine) valueNode(label, name string, v Value) vm.Node {
	node := m.partNode(label, label, v)
	node.Name = name
	return node
}

// partNode shows a value. holder is the name by which the language may know its structure.
func (m *Machine) partNode(label, holder string, v Value) vm.Node {
	node := vm.Node{Label: label, Text: m.describe(holder, v)}
	switch s, isStructure := m.structure(holder, v); {
	case isStructure:
		node.Children = rows(0, s.Count, func(i int) vm.Node {
			part := s.Part(i)
			return m.partNode(cmp.Or(part.Label, strconv.Itoa(i)), part.Name, part.Value)
		})
	case v.isPair():
		node.Children = m.elements(v, 0)
	case v.IsClosure():
		node.Pos = m.program.listing.PosAt(v.code())
		var outer *Scope
		if scope := m.program.scopeAt(v.code()); scope != nil {
			outer = scope.Parent
		}
		node.Children = m.chain(m.heap.word(v.address()).address(), outer, 1, false)
	}
	return node
}

// elements opens onto the members of a list or a tuple, numbered from first.
func (m *Machine) elements(v Value, first int) func() []vm.Node {
	return func() []vm.Node {
		var nodes []vm.Node
		rest := v
		for rest.isPair() && len(nodes) < rowsAtOnce {
			car, cdr, _ := m.Pair(rest)
			nodes, rest = append(nodes, m.valueNode(strconv.Itoa(first+len(nodes)), "", car)), cdr
			if _, isTable := m.structure("", rest); isTable {
				return append(nodes, m.valueNode(strconv.Itoa(first+len(nodes)), "", rest))
			}
		}
		switch next := first + len(nodes); {
		case rest.isPair():
			nodes = append(nodes, vm.Node{Label: "…", Text: m.Format(rest), Children: m.elements(rest, next)})
		case rest != 0:
			nodes = append(nodes, m.valueNode(strconv.Itoa(next), "", rest))
		}
		return nodes
	}
}
