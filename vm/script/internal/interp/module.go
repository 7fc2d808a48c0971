package interp

import (
	"context"
	"maps"
	"unsafe"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"botarcade/vm"
)

// maxFrozenDepth bounds the nesting of a global, since freezing recurses.
const maxFrozenDepth = 10_000

// Program is a script with the files that it loads. Once their top levels have run
// nothing in it changes, so any number of runs may use it at once.
type Program struct {
	// Listing has an address for each statement. Its Files are left to the caller.
	Listing vm.Listing

	version1 bool
	// builtins holds the universal names and the host's.
	builtins map[string]Value
	// pool holds the constants and the globals of all files.
	pool        []Value
	strings     map[string]Value
	sharedLoads int
}

// Module is one file of a program.
type Module struct {
	program *Program
	file    string
	// base is the index in the pool of the first global.
	base     int
	globals  []*resolve.Binding
	byName   map[string]int
	topLevel *Function
	loads    map[*syntax.LoadStmt]*Module
}

// NewProgram returns a program without files. Besides the host's builtins it has
// the module random. version1 selects the language of version 1 replays.
func NewProgram(builtins starlark.StringDict, version1 bool) (*Program, error) {
	p := &Program{version1: version1, builtins: maps.Clone(universe), pool: []Value{{}}}
	r := NewRun(context.Background(), p, enormous)
	return p, r.do(func() {
		p.builtins["random"] = r.load(randomModule())
		for name, value := range builtins {
			p.builtins[name] = r.load(value)
		}
		for _, m := range r.mirrors {
			r.freezeContainer(m.ours)
		}
	})
}

// IsPredeclared reports whether a name is the host's, or random.
func (p *Program) IsPredeclared(name string) bool { return p.builtins[name] != universe[name] }

// Compile adds a resolved file. loads has the module of each of its load
// statements, in which each name that it loads is Defined.
func (p *Program) Compile(file *syntax.File, loads map[*syntax.LoadStmt]*Module) *Module {
	resolved := file.Module.(*resolve.Module)
	m := &Module{program: p, file: file.Path, base: len(p.pool), globals: resolved.Globals, byName: map[string]int{}, loads: loads}
	p.pool = append(p.pool, make([]Value, len(m.globals))...)
	for i, global := range m.globals {
		m.byName[global.First.Name] = m.base + i
	}
	c := &compiler{run: NewRun(context.Background(), p, enormous), module: m}
	m.topLevel = &Function{code: c.function(&resolve.Function{Name: "<top level>", Body: file.Stmts, Locals: resolved.Locals})}
	m.loads = nil
	return m
}

// Defines reports whether the file has a global of a name.
func (m *Module) Defines(name string) bool { return m.byName[name] != 0 }

// Global returns the zero Value if the file has not set a global of that name.
func (m *Module) Global(name string) Value { return m.program.pool[m.byName[name]] }

// Function returns nil unless the value is a function of a script.
func (v Value) Function() *Function {
	if v.is(kindFunction) {
		return v.function()
	}
	return nil
}

func (c *compiler) load(s *syntax.LoadStmt) {
	from, targets := c.module.loads[s], make([]target, len(s.To))
	for i, name := range s.To {
		targets[i] = c.target(name)
	}
	c.emit(opAct).act = func(r *Run) {
		for i, name := range s.From {
			value := from.Global(name.Name)
			if !value.bound() {
				r.fail("%s has not set %s", from.file, name.Name)
			}
			targets[i](r, value)
		}
	}
}

// Exec runs the top level of a file, and freezes its globals. The run is made after
// the last Compile, and goes through the files so that each follows those that it loads.
func (r *Run) Exec(m *Module) error {
	return r.do(func() {
		r.call(pointerValue(kindFunction, m.topLevel), nil, nil)
		// A failure is put on the global, in the frame that the top level has left.
		r.depth++
		f := freezer{Run: r, seen: map[unsafe.Pointer]bool{}}
		for i, global := range m.globals {
			if value := m.program.pool[m.base+i]; value.bound() {
				r.at = placeOf(global.First.NamePos)
				f.freeze(value, 0)
			}
		}
	})
}

type freezer struct {
	*Run
	seen map[unsafe.Pointer]bool
}

// freeze pays for a tuple each time that it meets it.
func (f freezer) freeze(value Value, depth int) {
	f.spend(1)
	if depth > maxFrozenDepth {
		f.fail("%w: a global is nested more than %d deep", ErrMemory, maxFrozenDepth)
	}
	k := value.kind()
	if k.isMutable() || k == kindFunction {
		if f.seen[value.p] {
			return
		}
		f.seen[value.p] = true
	}
	visit := func(inner Value) { f.freeze(inner, depth+1) }
	switch k {
	case kindTuple, kindHostTuple, kindList, kindSet:
		f.each(value, visit)
	case kindDict:
		for e := range value.table().all {
			visit(e.key)
			visit(e.value)
		}
	case kindFunction:
		fn := value.function()
		fn.heap = nil
		for _, held := range fn.defaults {
			if held.bound() {
				visit(held)
			}
		}
		for _, shared := range fn.free {
			if shared.bound() {
				visit(*shared)
			}
		}
	case kindBuiltin:
		if value.builtin().heap != nil {
			value.builtin().heap = nil
		}
		if value.builtin().steps == methodSteps {
			visit(value.builtin().receiver)
		}
	case kindHost:
		if hostIs[*starlark.Builtin](value) {
			visit(Value{})
		}
		value.host().Freeze()
	}
	if k.isMutable() {
		f.freezeContainer(value)
	}
}

// freezeContainer freezes a list, dict or set, but not its items.
func (r *Run) freezeContainer(value Value) {
	*guardOf(value) = frozen
	if value.is(kindList) {
		return
	}
	t := value.table()
	if t.load != nil && t.load.shared {
		return
	}
	t.load, t.tally = nil, nil
	if t.live >= largeTable {
		t.load = r.newBucketCounts(t.live)
		t.load.join(t)
		t.tally = t.load
		t.load.room, t.load.shared, t.load.index = 0, true, r.program.sharedLoads
		r.program.sharedLoads++
	}
}
