package gcc

import (
	"fmt"
	"slices"
	"strings"

	"botarcade/vm"
)

// The kinds of place.
const (
	atPC = iota
	atDepth
	atStackSize
	atTop
	atStack    // index counts from the bottom
	atKept     // index is into Machine.kept
	atSlot     // "LD outward index", as seen by the call whose control stack is owner long
	atVariable // index and owner are into names: the variable's, and its scope's
)

// place is a vm.Location taken apart.
type place struct{ kind, outward, index, owner int }

const (
	maxOutward = 1<<13 - 1
	maxIndex   = 1<<24 - 1
	// anyOwner stands for whichever call or scope is current.
	anyOwner = maxIndex
)

func (p place) location() vm.Location {
	return vm.Location(p.kind)<<61 | vm.Location(p.outward)<<48 | vm.Location(p.index)<<24 | vm.Location(p.owner)
}

func placeOf(at vm.Location) place {
	return place{int(at >> 61), int(at >> 48 & maxOutward), int(at >> 24 & maxIndex), int(at & maxIndex)}
}

var registerLocations = map[string]int{"%c": atPC, "%d": atDepth, "%s": atStackSize, "pc": atPC, "top": atTop}

// names numbers the names of a program's scopes and variables.
type names struct {
	list      []string
	index     map[string]int
	variables map[string]bool
}

func (n *names) add(name string) {
	if _, known := n.index[name]; !known {
		n.index[name] = len(n.list)
		n.list = append(n.list, name)
	}
}

func namesIn(scopes []*Scope) names {
	all := names{index: map[string]int{}, variables: map[string]bool{}}
	seen := map[*Scope]bool{}
	for _, scope := range scopes {
		for ; scope != nil && !seen[scope]; scope = scope.Parent {
			seen[scope] = true
			all.add(scope.Name)
			for _, name := range scope.Slots {
				all.add(name)
				all.variables[name] = name != ""
			}
		}
	}
	return all
}

func slotName(frame, slot int) string { return fmt.Sprintf("[%d %d]", frame, slot) }
func stackName(index int) string      { return fmt.Sprintf("stack[%d]", index) }

// Locate resolves a variable, the name of a kept value, "[n i]" for the slot
// that "LD n i" reads, "stack[n]" from the bottom, "top", or a register: "%c" or
// "pc", "%s" for the size of the data stack, "%d" for the depth of calls.
//
// A variable stays that of the function in which it was found. A slot stays that
// of the present depth of calls, as an address on a stack would.
func (m *Machine) Locate(name string) (vm.Location, bool) {
	p, ok := m.place(strings.TrimSpace(name))
	return p.location(), ok
}

func (m *Machine) place(name string) (place, bool) {
	if names := &m.program.names; names.variables[name] {
		p := place{kind: atVariable, index: names.index[name], owner: anyOwner}
		if scope, _, _ := m.findVariable(p); scope != nil {
			p.owner = names.index[scope.Name]
		}
		return p, true
	}
	if index := slices.IndexFunc(m.kept, func(k keptValue) bool { return k.name == name }); index >= 0 {
		return place{kind: atKept, index: index}, true
	}
	if kind, ok := registerLocations[strings.ToLower(name)]; ok {
		return place{kind: kind}, true
	}
	var outward, index uint
	if _, err := fmt.Sscanf(name+"\n", "[%d %d]\n", &outward, &index); err == nil {
		owner := len(m.control)
		for owner > 0 && m.control[owner-1].isJoin() {
			owner--
		}
		return place{atSlot, int(outward), int(index), min(owner, anyOwner)}, outward <= maxOutward && index <= maxIndex
	}
	_, err := fmt.Sscanf(name+"\n", "stack[%d]\n", &index)
	return place{kind: atStack, index: int(index)}, err == nil && index <= maxIndex
}

// Read returns an integer as it is. For a pair or a closure it returns a
// fingerprint of its first few parts, which no integer equals.
func (m *Machine) Read(at vm.Location) (int64, bool) {
	switch p := placeOf(at); p.kind {
	case atPC:
		return int64(m.pc), true
	case atDepth:
		return int64(m.depth()), true
	case atStackSize:
		return int64(len(m.stack)), true
	case atTop:
		return m.readStack(len(m.stack) - 1)
	case atStack:
		return m.readStack(p.index)
	case atKept:
		if p.index < len(m.kept) {
			return m.number(m.kept[p.index].value), true
		}
	case atSlot:
		return m.readSlot(m.ancestor(m.frameOfCall(p.owner), p.outward), p.index)
	case atVariable:
		if scope, outward, slot := m.findVariable(p); scope != nil {
			return m.readSlot(m.ancestor(m.env, outward), slot)
		}
	}
	return 0, false
}

func (m *Machine) readStack(index int) (int64, bool) {
	if index < 0 || index >= len(m.stack) {
		return 0, false
	}
	return m.number(m.stack[index]), true
}

func (m *Machine) readSlot(frame uint32, slot int) (int64, bool) {
	view := m.viewFrame(frame)
	if !view.filled || uint32(slot) >= view.slots {
		return 0, false
	}
	return m.number(m.heap.word(view.first + uint32(slot))), true
}

// frameOfCall returns the frame of the call that began with a control stack of
// that length: the one that it saved, if it has called another since.
func (m *Machine) frameOfCall(length int) uint32 {
	switch {
	case length == anyOwner:
		return m.env
	case length > len(m.control):
		return noFrame
	}
	if i := slices.IndexFunc(m.control[length:], link.isReturn); i >= 0 {
		return m.control[length+i].frame()
	}
	return m.env
}

// findVariable returns a nil scope if the variable is out of reach.
func (m *Machine) findVariable(p place) (scope *Scope, outward, slot int) {
	names := m.program.names.list
	if p.index >= len(names) || p.owner != anyOwner && p.owner >= len(names) {
		return nil, 0, 0
	}
	for scope = m.program.scopeAt(m.pc); scope != nil; outward, scope = outward+1, scope.Parent {
		slot = slices.Index(scope.Slots, names[p.index])
		if slot >= 0 && (p.owner == anyOwner || scope.Name == names[p.owner]) {
			break
		}
	}
	return scope, outward, slot
}

// number depends on no address, since the collector moves things at any time.
func (m *Machine) number(v Value) int64 {
	if n, ok := v.Int(); ok {
		return int64(n)
	}
	const parts, prime = 33, 1099511628211
	queue := append(make([]Value, 0, parts), v)
	hash := uint64(0)
	for i := 0; i < len(queue); i++ {
		part := queue[i]
		if car, cdr, ok := m.Pair(part); ok && len(queue)+2 <= parts {
			queue = append(queue, car, cdr)
		}
		if !part.isInt() {
			part = part >> 32 << 32
		}
		hash = (hash ^ hash>>29 ^ uint64(part)) * prime
	}
	return int64(hash>>2 | 1<<62)
}
