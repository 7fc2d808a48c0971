package gcc

import (
	"fmt"
	"slices"
	"strings"

	"botarcade/vm"
)

// A location is one of these kinds in its top byte, and two 28-bit numbers.
const (
	atPC = iota
	atDepth
	atStackSize
	atStack    // index from the bottom
	atTop      // of the data stack
	atSlot     // frame and slot, as LD counts them
	atVariable // index into variables.names
	atKept     // index into Machine.kept
)

const locationMask = 1<<28 - 1

func location(kind, a, b int) vm.Location {
	return vm.Location(kind)<<56 | vm.Location(a)<<28 | vm.Location(b)
}

var registerLocations = map[string]int{"%c": atPC, "%d": atDepth, "%s": atStackSize, "pc": atPC, "top": atTop}

// variables numbers the names that a program's scopes use.
type variables struct {
	names []string
	index map[string]int
}

func indexVariables(scopes []*Scope) variables {
	all := variables{index: map[string]int{}}
	seen := map[*Scope]bool{}
	for _, scope := range scopes {
		for ; scope != nil && !seen[scope]; scope = scope.Parent {
			seen[scope] = true
			for _, name := range scope.Slots {
				if _, known := all.index[name]; !known && name != "" {
					all.index[name] = len(all.names)
					all.names = append(all.names, name)
				}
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
func (m *Machine) Locate(name string) (vm.Location, bool) {
	name = strings.TrimSpace(name)
	if index, ok := m.program.variables.index[name]; ok {
		return location(atVariable, index, 0), true
	}
	if index := slices.IndexFunc(m.kept, func(k keptValue) bool { return k.name == name }); index >= 0 {
		return location(atKept, index, 0), true
	}
	if kind, ok := registerLocations[strings.ToLower(name)]; ok {
		return location(kind, 0, 0), true
	}
	var a, b uint32
	if _, err := fmt.Sscanf(name+"\n", "[%d %d]\n", &a, &b); err == nil && a|b <= locationMask {
		return location(atSlot, int(a), int(b)), true
	}
	if _, err := fmt.Sscanf(name+"\n", "stack[%d]\n", &a); err == nil && a <= locationMask {
		return location(atStack, int(a), 0), true
	}
	return 0, false
}

// Read returns an integer as it is. For a pair or a closure it returns a
// fingerprint of its first few parts, which no integer equals.
func (m *Machine) Read(at vm.Location) (int64, bool) {
	a, b := int(at>>28&locationMask), int(at&locationMask)
	switch at >> 56 {
	case atPC:
		return int64(m.pc), true
	case atDepth:
		return int64(m.depth()), true
	case atStackSize:
		return int64(len(m.stack)), true
	case atTop:
		return m.readStack(len(m.stack) - 1)
	case atStack:
		return m.readStack(a)
	case atSlot:
		return m.readSlot(a, b)
	case atVariable:
		return m.readVariable(a)
	case atKept:
		if a < len(m.kept) {
			return m.number(m.kept[a].value), true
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

func (m *Machine) readSlot(depth, slot int) (int64, bool) {
	frame := m.ancestor(m.env, depth)
	if head := m.heap.word(frame); head.isDummy() || uint32(slot) >= head.slots() {
		return 0, false
	}
	return m.number(m.heap.word(frame + 1 + uint32(slot))), true
}

func (m *Machine) readVariable(index int) (int64, bool) {
	if index >= len(m.program.variables.names) {
		return 0, false
	}
	name := m.program.variables.names[index]
	for depth, scope := 0, m.program.scopeAt(m.pc); scope != nil; depth, scope = depth+1, scope.Parent {
		if slot := slices.Index(scope.Slots, name); slot >= 0 {
			return m.readSlot(depth, slot)
		}
	}
	return 0, false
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
