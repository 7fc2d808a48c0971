package gcc

import (
	"slices"
	"unsafe"
)

// stackRoom is the least free space that each stack has when runFast begins.
const stackRoom = 2048

// advance executes at least one instruction and at most n. Step takes the last
// before any limit or audit, and so is the only one that has to know of them.
func (m *Machine) advance(n uint64) {
	m.stack, m.control = slices.Grow(m.stack, stackRoom), slices.Grow(m.control, stackRoom)
	// No instruction pushes more than one entry, so this budget also guards both stacks.
	room := min(cap(m.stack)-len(m.stack), cap(m.control)-len(m.control))
	budget := min(n, uint64(room), m.rules.Limit-m.steps, auditInterval-m.steps%auditInterval)
	if budget > 1 {
		m.runFast(int(budget - 1))
	}
	m.Step()
}

// memory is the heap without bounds checks. The tags of its words are what keeps addresses valid.
type memory struct{ base unsafe.Pointer }

func (h memory) at(address uint) *Value { return (*Value)(unsafe.Add(h.base, address*8)) }

// local returns the address of a slot, if the frame is filled and has that slot.
func (h memory) local(frame uint, slot int32) (address uint, ok bool) {
	return frame + uint(uint32(slot)), slot < int32(*h.at(frame)>>32)
}

func (h memory) variable(frame uint, f *fused) (address uint, ok bool) {
	for n := f.depth; n > 0; n-- {
		frame = uint(uint32(*h.at(frame)))
	}
	return h.local(frame, f.slot)
}

func (h memory) field(pair Value, which uint8) Value { return *h.at(uint(uint32(pair)) + uint(which)) }

// cursor points just past the top of a stack.
type cursor[T Value | link] struct{ p unsafe.Pointer }

func (c cursor[T]) at(n int) *T           { return (*T)(unsafe.Add(c.p, n*8)) }
func (c cursor[T]) moved(n int) cursor[T] { return cursor[T]{unsafe.Add(c.p, n*8)} }
func (c cursor[T]) above(base cursor[T]) int {
	return int(uintptr(c.p)-uintptr(base.p)) >> 3
}

func bottomOf[T Value | link](stack []T) cursor[T] {
	return cursor[T]{unsafe.Pointer(unsafe.SliceData(stack))}
}

func (f *fused) skip(n int) *fused {
	return (*fused)(unsafe.Add(unsafe.Pointer(f), n*int(unsafe.Sizeof(*f))))
}

// runFast executes up to budget instructions. It stops short, with nothing half
// done, at any action that would fault or needs a collection or an undo record.
//
// It is one function without calls because that keeps the machine's registers in
// the processor's. Each case either continues with the next action or goes to a
// shared tail; a break leaves the loop.
//
//go:nocheckptr
func (m *Machine) runFast(budget int) {
	var (
		heap   = memory{unsafe.Pointer(unsafe.SliceData(m.heap.words))}
		top    = uint(m.heap.top)
		env    = uint(m.env)
		sp     = bottomOf(m.stack).moved(len(m.stack))
		cp     = bottomOf(m.control).moved(len(m.control))
		left   = budget
		f      *fused
		target = uint(m.pc)
		// The operands of the shared tails.
		x     Value
		home  uint
		holds bool
	)

arrive:
	f = unsafe.SliceData(m.program.fused).skip(int(target))
	left -= int(f.rest)
	if left < 0 || sp.above(bottomOf(m.stack)) < int(f.needs) {
		goto leave
	}
	for {
		switch f.action {
		case doConstant:
			*sp.at(0) = Int(f.n)
			sp, f = sp.moved(1), f.skip(1)
			continue
		case doLocal:
			if a, ok := heap.local(env, f.slot); ok {
				*sp.at(0) = *heap.at(a)
				sp, f = sp.moved(1), f.skip(1)
				continue
			}
		case doVariable:
			if a, ok := heap.variable(env, f); ok {
				*sp.at(0) = *heap.at(a)
				sp, f = sp.moved(1), f.skip(1)
				continue
			}
		case doLocalLocal:
			if a, ok := heap.local(env, f.slot); ok {
				if b, ok := heap.local(env, f.n); ok {
					*sp.at(0), *sp.at(1) = *heap.at(a), *heap.at(b)
					sp, f = sp.moved(2), f.skip(2)
					continue
				}
			}
		case doVariableLocal:
			if a, ok := heap.variable(env, f); ok {
				if b, ok := heap.local(env, f.n); ok {
					*sp.at(0), *sp.at(1) = *heap.at(a), *heap.at(b)
					sp, f = sp.moved(2), f.skip(2)
					continue
				}
			}
		case doLocalField:
			if a, ok := heap.local(env, f.slot); ok && heap.at(a).isPair() {
				*sp.at(0) = heap.field(*heap.at(a), f.fields[0])
				sp, f = sp.moved(1), f.skip(2)
				continue
			}
		case doVariableField:
			if a, ok := heap.variable(env, f); ok && heap.at(a).isPair() {
				*sp.at(0) = heap.field(*heap.at(a), f.fields[0])
				sp, f = sp.moved(1), f.skip(2)
				continue
			}
		case doLocalFieldField:
			if a, ok := heap.local(env, f.slot); ok && heap.at(a).isPair() {
				if v := heap.field(*heap.at(a), f.fields[0]); v.isPair() {
					*sp.at(0) = heap.field(v, f.fields[1])
					sp, f = sp.moved(1), f.skip(3)
					continue
				}
			}
		case doField:
			if v := *sp.at(-1); v.isPair() {
				*sp.at(-1) = heap.field(v, f.fields[0])
				f = f.skip(1)
				continue
			}
		case doFieldField:
			if v := *sp.at(-1); v.isPair() {
				v = heap.field(v, f.fields[0])
				if v.isPair() {
					*sp.at(-1) = heap.field(v, f.fields[1])
					f = f.skip(2)
					continue
				}
			}
		case doStore:
			if a, ok := heap.variable(env, f); ok && (uint32(a) >= m.heap.old || m.heap.isLogged(uint32(a))) {
				*heap.at(a) = *sp.at(-1)
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}

		case doAdd:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				*sp.at(-2) = Int(int32(a) + int32(b))
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}
		case doSubtract:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				*sp.at(-2) = Int(int32(a) - int32(b))
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}
		case doMultiply:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				*sp.at(-2) = Int(int32(a) * int32(b))
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}
		case doDivide:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() && int32(b) != 0 {
				*sp.at(-2) = Int(floorDivide(int32(a), int32(b)))
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}
		case doEqual:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				*sp.at(-2) = truth(a == b)
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}
		case doGreater:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				*sp.at(-2) = truth(int32(a) > int32(b))
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}
		case doAtLeast:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				*sp.at(-2) = truth(int32(a) >= int32(b))
				sp, f = sp.moved(-1), f.skip(1)
				continue
			}
		case doAddConstant:
			if v := *sp.at(-1); v.isInt() {
				*sp.at(-1) = Int(int32(v) + f.n)
				f = f.skip(2)
				continue
			}
		case doVariableAddConstant:
			if a, ok := heap.variable(env, f); ok && heap.at(a).isInt() {
				*sp.at(0) = Int(int32(*heap.at(a)) + f.n)
				sp, f = sp.moved(1), f.skip(3)
				continue
			}
		case doAtom:
			*sp.at(-1) = truth(sp.at(-1).isInt())
			f = f.skip(1)
			continue

		case doCons:
			if top+2 <= uint(len(m.heap.words)) {
				*heap.at(top), *heap.at(top + 1) = *sp.at(-2), *sp.at(-1)
				*sp.at(-2) = pairAt(uint32(top))
				top, sp, f = top+2, sp.moved(-1), f.skip(1)
				continue
			}
		case doClosure:
			if top < uint(len(m.heap.words)) {
				*heap.at(top), *sp.at(0) = header(0, uint32(env)), closureAt(f.yes, uint32(top))
				top, sp, f = top+1, sp.moved(1), f.skip(1)
				continue
			}
		case doDummy:
			if end := top + 1 + uint(f.n); end <= uint(len(m.heap.words)) {
				*heap.at(top) = header(uint32(f.n), uint32(env)) | dummyMark
				for env, top = top, top+1; top < end; top++ {
					*heap.at(top) = 0
				}
				f = f.skip(1)
				continue
			}

		case doJump:
			holds = true
			goto branch
		case doBranch:
			if v := *sp.at(-1); v.isInt() {
				holds, sp = v != 0, sp.moved(-1)
				goto branch
			}
		case doVariableBranch:
			if a, ok := heap.variable(env, f); ok && heap.at(a).isInt() {
				holds = *heap.at(a) != 0
				goto branch
			}
		case doAtomBranch:
			holds, sp = sp.at(-1).isInt(), sp.moved(-1)
			goto branch
		case doVariableAtomBranch:
			if a, ok := heap.variable(env, f); ok {
				holds = heap.at(a).isInt()
				goto branch
			}
		case doEqualBranch:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				holds, sp = a == b, sp.moved(-2)
				goto branch
			}
		case doGreaterBranch:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				holds, sp = int32(a) > int32(b), sp.moved(-2)
				goto branch
			}
		case doAtLeastBranch:
			if a, b := *sp.at(-2), *sp.at(-1); (a | b).isInt() {
				holds, sp = int32(a) >= int32(b), sp.moved(-2)
				goto branch
			}
		case doConstantBranch:
			if v := *sp.at(-1); v.isInt() {
				holds, sp = uint32(v)-uint32(f.n) <= f.span, sp.moved(-1)
				goto branch
			}
		case doVariableConstantBranch:
			if a, ok := heap.variable(env, f); ok && heap.at(a).isInt() {
				holds = uint32(*heap.at(a))-uint32(f.n) <= f.span
				goto branch
			}
		case doJoin:
			if l := *cp.at(-1); l.isJoin() && l.code() < len(m.program.code) {
				target, cp = uint(l.code()), cp.moved(-1)
				m.joins--
				goto arrive
			}

		case doReturn:
			if m.canReturn(*cp.at(-1)) {
				goto giveBack
			}
		case doVariableReturn:
			if a, ok := heap.variable(env, f); ok && m.canReturn(*cp.at(-1)) {
				*sp.at(0) = *heap.at(a)
				sp = sp.moved(1)
				goto giveBack
			}
		case doFieldReturn:
			if v := *sp.at(-1); v.isPair() && m.canReturn(*cp.at(-1)) {
				*sp.at(-1) = heap.field(v, f.fields[0])
				goto giveBack
			}
		case doConsReturn:
			if top+2 <= uint(len(m.heap.words)) && m.canReturn(*cp.at(-1)) {
				*heap.at(top), *heap.at(top + 1) = *sp.at(-2), *sp.at(-1)
				*sp.at(-2) = pairAt(uint32(top))
				top, sp = top+2, sp.moved(-1)
				goto giveBack
			}

		case doCall:
			x = *sp.at(-1)
			if m.canCall(x) && top+uint(f.n) < uint(len(m.heap.words)) {
				sp = sp.moved(-1)
				goto callClosure
			}
		case doVariableCall:
			if a, ok := heap.variable(env, f); ok {
				x = *heap.at(a)
				if m.canCall(x) && top+uint(f.n) < uint(len(m.heap.words)) {
					goto callClosure
				}
			}
		case doCodeCall:
			if top+uint(f.n) < uint(len(m.heap.words)) {
				target, home = uint(f.yes), env
				goto call
			}
		case doCodeFill:
			if head := *heap.at(env) ^ dummyMark; head.tag() == uint32(f.n)+1 {
				if f.back != 0 {
					*cp.at(0) = returnLink(f.back, head.address())
					cp = cp.moved(1)
				}
				*heap.at(env), target = head, uint(f.yes)
				goto fill
			}
		}
		goto leave
	}

branch:
	if f.back != 0 {
		*cp.at(0) = joinLink(f.back)
		cp = cp.moved(1)
		m.joins++
	}
	target = uint(f.no)
	if holds {
		target = uint(f.yes)
	}
	goto arrive

giveBack:
	cp = cp.moved(-1)
	target, env = uint(*cp.at(0)>>32), uint(cp.at(0).frame())
	goto arrive

callClosure:
	target, home = uint(x.code()), uint(heap.at(uint(x.address())).address())
call:
	if f.back != 0 {
		*cp.at(0) = returnLink(f.back, uint32(env))
		cp = cp.moved(1)
	}
	*heap.at(top) = header(uint32(f.n), uint32(home))
	env, top = top, top+1+uint(f.n)
fill:
	for slot := uint(f.n); slot > 0; slot-- {
		sp = sp.moved(-1)
		*heap.at(env + slot) = *sp.at(0)
	}
	goto arrive

leave:
	m.pc = int((uintptr(unsafe.Pointer(f)) - uintptr(unsafe.Pointer(unsafe.SliceData(m.program.fused)))) / unsafe.Sizeof(*f))
	m.steps += uint64(budget - left - int(f.rest))
	m.stack, m.control = m.stack[:sp.above(bottomOf(m.stack))], m.control[:cp.above(bottomOf(m.control))]
	m.heap.top, m.env = uint32(top), uint32(env)
}

// canReturn and canCall each test a tag and an address in one comparison.
func (m *Machine) canReturn(l link) bool { return uint(l>>32) < uint(len(m.program.code)) }
func (m *Machine) canCall(v Value) bool  { return uint(v.tag()-closureTag) < uint(len(m.program.code)) }
