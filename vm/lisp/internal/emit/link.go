package emit

import (
	"botarcade/vm"
	"botarcade/vm/gcc"
	"botarcade/vm/lisp/internal/ir"
)

// block is straight code. It ends with RTN, TAP or TSEL, or else goes on to next.
type block struct {
	code []instruction
	next *block
	// exit is the origin of the jump to next.
	exit    origin
	placed  bool
	address int
}

type origin struct {
	site  *ir.Site
	names *gcc.Scope
}

type instruction struct {
	gcc.Instruction
	// a and b, if set, stand for the addresses in A and B.
	a, b *block
	// repeats is the number of further copies.
	repeats int
	origin
}

func (g *generator) emit(site *ir.Site, op gcc.Op, a, b int) {
	if g.block.code == nil {
		const usualLength = 4
		g.block.code = make([]instruction, 0, usualLength)
	}
	g.block.code = append(g.block.code, instruction{
		Instruction: gcc.Instruction{Op: op, A: int32(a), B: int32(b)},
		origin:      origin{site, g.frame.names},
	})
}

func (g *generator) emitTo(site *ir.Site, op gcc.Op, a, b *block) {
	g.emit(site, op, 0, 0)
	last := &g.block.code[len(g.block.code)-1]
	last.a, last.b = a, b
}

func (g *generator) jump(site *ir.Site, to *block) {
	g.block.next, g.block.exit = to, origin{site, g.frame.names}
}

// linker gives blocks their addresses. TSEL names both of its targets, so
// their order matters only where one block goes on to another.
type linker struct {
	code []*instruction
	// branches and functions wait for a place.
	branches, functions []*block
}

func link(start *block, files []vm.File) (*gcc.Program, error) {
	l := linker{functions: []*block{start}}
	for i := 0; i < len(l.functions); i++ {
		for l.branches = append(l.branches, l.functions[i]); len(l.branches) > 0; {
			last := len(l.branches) - 1
			b := l.branches[last]
			l.branches = l.branches[:last]
			l.place(b)
		}
	}
	if len(l.code) > gcc.MaxInstructions {
		return nil, vm.Errorf(l.code[gcc.MaxInstructions].site.Pos,
			"the program needs more than the machine's %d instructions", gcc.MaxInstructions)
	}
	return l.program(files)
}

func (l *linker) place(b *block) {
	for !b.placed {
		b.placed, b.address = true, len(l.code)
		l.append(b.code...)
		if b.next == nil {
			return
		}
		if b.next.placed {
			l.goTo(b.next, b.exit)
		}
		b = b.next
	}
}

// goTo reaches a block that has its place. A jump costs two instructions, so a
// short target, such as the test at the top of a loop, is copied instead.
func (l *linker) goTo(target *block, from origin) {
	const maxCopied = 32
	size := 0
	for b := target; b != nil && size <= maxCopied; b = b.next {
		size += max(1, len(b.code))
	}
	if size > maxCopied {
		l.append(
			instruction{Instruction: gcc.Instruction{Op: gcc.LDC}, origin: from},
			instruction{Instruction: gcc.Instruction{Op: gcc.TSEL}, a: target, b: target, origin: from})
		return
	}
	for b := target; b != nil; b = b.next {
		l.append(b.code...)
	}
}

func (l *linker) append(code ...instruction) {
	for i := range code {
		in := &code[i]
		switch in.Op {
		case gcc.LDF:
			l.functions = append(l.functions, in.a)
		case gcc.TSEL:
			in.a, in.b = skipEmpty(in.a), skipEmpty(in.b)
			l.branches = append(l.branches, in.b, in.a)
		}
		for range min(1+in.repeats, gcc.MaxInstructions+1-len(l.code)) {
			l.code = append(l.code, in)
		}
	}
}

func skipEmpty(b *block) *block {
	const maxSkipped = 64 // empty blocks may form an endless loop
	for i := 0; i < maxSkipped && len(b.code) == 0; i++ {
		b = b.next
	}
	return b
}

func (l *linker) program(files []vm.File) (*gcc.Program, error) {
	code := make([]gcc.Instruction, len(l.code))
	scopes := make([]*gcc.Scope, len(l.code))
	listing := &vm.Listing{Files: files, Positions: make([]vm.Pos, len(l.code))}
	function := ""
	for address, in := range l.code {
		if in.a != nil {
			in.A = int32(in.a.address)
		}
		if in.b != nil {
			in.B = int32(in.b.address)
		}
		code[address], scopes[address], listing.Positions[address] = in.Instruction, in.names, in.site.Pos
		if in.site.Function != function {
			function = in.site.Function
			listing.Symbols = append(listing.Symbols, vm.Symbol{Name: function, Address: address})
		}
	}
	return gcc.NewProgram(code, listing, scopes)
}
