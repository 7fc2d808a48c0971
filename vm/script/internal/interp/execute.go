package interp

import "unsafe"

type opcode uint8

// What an instruction does, apart from paying its steps and going on to next.
const (
	opPass       opcode = iota
	opEvaluate          // evaluate x
	opStore             // put x in slot
	opAssign            // give x to assign
	opSetIndex          // x[y] = z
	opAct               // call act
	opUnpack            // put the items of x in slots
	opIf                // go to other unless x is true
	opIfEqual           // go to other unless x == y
	opIfLess            // go to other unless x < y
	opIfGreater         // go to other unless x > y
	opIfIn              // go to other unless x is in y
	opFor               // open the cursor over x
	opForAll            // the same, and make room in the list or dict in slot for an item for each pass
	opNext              // put the cursor's next item in slot; at its end close it and go to other
	opNextUnpack        // the same, but put the item's items in slots
	opNextAssign        // the same, but give the item to assign
	opBreak             // close the cursor
	opAppend            // append x to the list in slot
	opReturn            // close the cursors, and return x
	opEnd               // return x
)

// noAddress is the address of an instruction that does not start a statement.
const noAddress = -1

type instruction struct {
	code opcode
	// steps is 0 if the instruction carries on a statement or a pass of a loop.
	// Otherwise start becomes the run's place.
	steps       int
	start       place
	next, other *instruction
	operands
	z      operand
	slot   slot
	cursor uint32
	// address is the statement's in the listing.
	address int32
	// passSteps is the price of one pass of a loop.
	passSteps int
	assign    target
	act       func(*Run)
	slots     []slot
	cursors   []uint32
}

func (r *Run) cursorAt(offset uint32) *cursor {
	return (*cursor)(unsafe.Add(r.areas[localArea], offset))
}

// execute runs the instructions of a function or a comprehension.
func (r *Run) execute(in *instruction) Value {
	for {
		if in.steps > 0 {
			r.at = in.start
			r.fuel -= in.steps
			if r.fuel < 0 {
				r.pollBefore(in.address, in.steps)
			}
		}
		holds := true
		switch in.code {
		case opEvaluate:
			in.x.get(r)
		case opStore:
			value := in.x.get(r)
			*r.slot(in.slot) = value
		case opAssign:
			in.assign(r, in.x.get(r))
		case opSetIndex:
			value := in.z.get(r)
			x, i := in.x.get(r), in.y.get(r)
			r.at = in.at
			if x.is(kindList) && i.isInt() && x.list().guard == r.epoch && i.n < uint64(len(x.list().items)) {
				x.list().items[i.n] = value
			} else {
				r.setIndex(x, i, value)
			}
		case opAct:
			in.act(r)
		case opUnpack:
			r.unpackInto(in.slots, in.x.get(r))
		case opIf:
			holds = in.x.get(r).truth()
		case opIfEqual:
			x, y := in.x.get(r), in.y.get(r)
			r.at = in.at
			if bothInts(x, y) {
				holds = x.n == y.n
			} else {
				holds = r.equal(x, y, 0)
			}
		case opIfLess:
			x, y := in.x.get(r), in.y.get(r)
			r.at = in.at
			if bothInts(x, y) {
				holds = x.int() < y.int()
			} else {
				holds = r.compareAs(in.op, x, y)
			}
		case opIfGreater:
			x, y := in.x.get(r), in.y.get(r)
			r.at = in.at
			if bothInts(x, y) {
				holds = x.int() > y.int()
			} else {
				holds = r.compareAs(in.op, x, y)
			}
		case opIfIn:
			x, y := in.x.get(r), in.y.get(r)
			r.at = in.at
			holds = r.contains(y, x)
		case opFor, opForAll:
			over := in.x.get(r)
			c := r.cursorAt(in.cursor)
			if over.kind().isTuple() {
				c.over, c.index = over, 0
			} else {
				r.at = in.at
				r.iterate(c, over)
			}
			if in.code == opForAll {
				r.makeRoom(*r.slot(in.slot), over.size())
			}
		case opNext, opNextUnpack, opNextAssign:
			c := r.cursorAt(in.cursor)
			var item Value
			switch over, i := c.over, c.index; {
			case over.n == uint64(kindRange) && int(i) < over.span().length:
				item = over.span().item(int(i))
				c.index++
			case over.n == uint64(kindList) && i < uint64(len(over.list().items)):
				item = over.list().items[i]
				c.index++
			case kind(over.n&kindMask) == kindTuple && int(i) < over.length():
				item = over.tupleItem(int(i))
				c.index++
			default:
				item = r.next(c)
				if !item.bound() {
					r.close(c)
					in = in.other
					continue
				}
			}
			r.at = in.start
			r.fuel -= in.passSteps
			if r.fuel < 0 {
				r.pollBeforePass(in, c)
			}
			switch in.code {
			case opNext:
				*r.slot(in.slot) = item
			case opNextUnpack:
				if item.is(kindTuple) && item.length() == len(in.slots) {
					for i, s := range in.slots {
						*r.slot(s) = item.tupleItem(i)
					}
				} else {
					r.unpackInto(in.slots, item)
				}
			default:
				in.assign(r, item)
			}
		case opBreak:
			r.close(r.cursorAt(in.cursor))
		case opAppend:
			value := in.x.get(r)
			r.append(r.slot(in.slot).list(), value)
		case opReturn:
			value := in.x.get(r)
			r.at = in.start
			for _, offset := range in.cursors {
				r.close(r.cursorAt(offset))
			}
			return value
		case opEnd:
			return in.x.get(r)
		}
		if holds {
			in = in.next
		} else {
			in = in.other
		}
	}
}

// pollBefore is poll for a statement whose steps have just been taken from the fuel.
func (r *Run) pollBefore(address int32, steps int) {
	if r.Trace != nil && address != noAddress && r.used()-uint64(steps) >= r.TraceFrom {
		r.fuel += steps
		if !r.Trace(int(address)) {
			panic(r.errorHere(ErrStopped))
		}
		r.fuel -= steps
	}
	r.poll()
}

// pollBeforePass counts each pass of a loop as a statement, but for the first: the loop itself was that.
func (r *Run) pollBeforePass(in *instruction, c *cursor) {
	first := c.index == 1
	if c.over.kind().isTable() {
		first = c.index == uint64(c.over.table().first)+1
	}
	if first {
		r.poll()
	} else {
		r.pollBefore(in.address, in.passSteps)
	}
}

// makeRoom prepares an empty list or dict for n items. They are not paid for yet, so
// there is a bound, which is tight where a recursion may never get to pay.
func (r *Run) makeRoom(container Value, n int) {
	if r.depth > 8 {
		n = min(n, 16)
	}
	n = min(n, 1024)
	switch {
	case n <= 0:
	case container.is(kindList):
		container.list().items = r.newItems(n)[:0]
	default:
		r.resize(container.table(), n)
	}
}
