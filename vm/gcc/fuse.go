package gcc

import (
	"math"
	"slices"
)

// action is what the tuned loop does at an address: the work of one instruction,
// or of a common sequence that starts there.
type action uint8

// In these names a variable is any LD, a local is LD 0, and a field is CAR or CDR.
const (
	leaveToStep action = iota
	doConstant
	doLocal
	doVariable
	doLocalLocal
	doVariableLocal
	doLocalField
	doVariableField
	doLocalFieldField
	doField
	doFieldField
	doStore
	doAdd
	doSubtract
	doMultiply
	doDivide
	doEqual
	doGreater
	doAtLeast
	doAddConstant
	doVariableAddConstant
	doAtom
	doCons
	doClosure
	doDummy
	doJump
	doBranch
	doVariableBranch
	doAtomBranch
	doVariableAtomBranch
	doEqualBranch
	doGreaterBranch
	doAtLeastBranch
	doConstantBranch
	doVariableConstantBranch
	doJoin
	doReturn
	doVariableReturn
	doFieldReturn
	doConsReturn
	doCall
	doVariableCall
	doCodeCall
	doCodeFill
)

// fused is an action with its operands. There is one for every address, so the
// loop can be entered anywhere.
type fused struct {
	action action
	// fields are 0 for CAR and 1 for CDR.
	fields [2]uint8
	// depth and slot are those of the first LD or ST, and slot counts the header.
	depth uint8
	slot  int32
	// n is a constant, a count of values, or a second LD's slot.
	n int32
	// A comparison with a constant holds for the integers from n to n+span.
	span uint32
	// yes and no are the ways of a branch. yes is also LDF's address.
	yes, no uint32
	// back is the return address that SEL, AP and RAP push, or else 0.
	back uint32

	// rest counts the instructions up to and including the next that transfers
	// control, and needs the stack values that they take from before this one.
	// The loop tests both once, when it arrives.
	rest, needs uint16
}

const (
	// maxFusedDepth keeps any one action short, so that a turn can be cancelled promptly.
	maxFusedDepth = math.MaxUint8
	// maxRest breaks long straight code into pieces that fit one call of runFast.
	maxRest = stackRoom / 2
	// stepCost is roughly how many actions it costs to leave the loop for one instruction.
	stepCost = 8
)

type matcher func(Instruction) bool

func oneOf(ops ...Op) matcher {
	return func(in Instruction) bool { return slices.Contains(ops, in.Op) }
}

var (
	local    = func(in Instruction) bool { return in.Op == LD && in.A == 0 }
	variable = oneOf(LD)
	constant = oneOf(LDC)
	field    = oneOf(CAR, CDR)
	branch   = oneOf(SEL, TSEL)
	call     = oneOf(AP, TAP)
	sum      = oneOf(ADD, SUB)
	compare  = oneOf(CEQ, CGT, CGTE)
)

// patterns has the sequence behind each action. Of two that fit equally well, the earlier wins.
var patterns = [...][]matcher{
	doConstant:               {constant},
	doLocal:                  {local},
	doVariable:               {variable},
	doLocalLocal:             {local, local},
	doVariableLocal:          {variable, local},
	doLocalField:             {local, field},
	doVariableField:          {variable, field},
	doLocalFieldField:        {local, field, field},
	doField:                  {field},
	doFieldField:             {field, field},
	doStore:                  {oneOf(ST)},
	doAdd:                    {oneOf(ADD)},
	doSubtract:               {oneOf(SUB)},
	doMultiply:               {oneOf(MUL)},
	doDivide:                 {oneOf(DIV)},
	doEqual:                  {oneOf(CEQ)},
	doGreater:                {oneOf(CGT)},
	doAtLeast:                {oneOf(CGTE)},
	doAddConstant:            {constant, sum},
	doVariableAddConstant:    {variable, constant, sum},
	doAtom:                   {oneOf(ATOM)},
	doCons:                   {oneOf(CONS)},
	doClosure:                {oneOf(LDF)},
	doDummy:                  {oneOf(DUM)},
	doJump:                   {constant, branch},
	doBranch:                 {branch},
	doVariableBranch:         {variable, branch},
	doAtomBranch:             {oneOf(ATOM), branch},
	doVariableAtomBranch:     {variable, oneOf(ATOM), branch},
	doEqualBranch:            {oneOf(CEQ), branch},
	doGreaterBranch:          {oneOf(CGT), branch},
	doAtLeastBranch:          {oneOf(CGTE), branch},
	doConstantBranch:         {constant, compare, branch},
	doVariableConstantBranch: {variable, constant, compare, branch},
	doJoin:                   {oneOf(JOIN)},
	doReturn:                 {oneOf(RTN)},
	doVariableReturn:         {variable, oneOf(RTN)},
	doFieldReturn:            {field, oneOf(RTN)},
	doConsReturn:             {oneOf(CONS), oneOf(RTN)},
	doCall:                   {call},
	doVariableCall:           {variable, call},
	doCodeCall:               {oneOf(LDF), call},
	doCodeFill:               {oneOf(LDF), oneOf(RAP, TRAP)},
}

// fuse works backwards, and picks at each address the action that leaves the
// fewest until control is next transferred.
func fuse(code []Instruction) []fused {
	out := make([]fused, len(code)+1)
	remaining := make([]int32, len(code)+1)
	for address, in := range slices.Backward(code) {
		if !isTunable(in, address, len(code)) || !transfers(in.Op) && out[address+1].rest == maxRest {
			continue
		}
		remaining[address] = math.MaxInt32
		for _, a := range actionsFrom[in.Op] {
			end := address + len(patterns[a])
			if !matches(patterns[a], code[address:], out[address:]) {
				continue
			}
			count := int32(1)
			if !transfers(code[end-1].Op) {
				count += remaining[end]
			}
			if count < remaining[address] {
				remaining[address], out[address] = count, operandsOf(a, code[address:end], end)
			}
		}
		if out[address].action == leaveToStep {
			remaining[address] = stepCost
		}
		f, next := &out[address], out[address+1]
		takes, gives := stackEffect(in)
		f.rest, f.needs = 1, takes
		if !transfers(in.Op) {
			f.rest, f.needs = 1+next.rest, takes+max(next.needs, gives)-gives
		}
	}
	return out
}

var actionsFrom = func() (actions [opCount][]action) {
	for a, pattern := range patterns {
		for op := range opCount {
			if pattern != nil && pattern[0](Instruction{Op: op}) {
				actions[op] = append(actions[op], action(a))
			}
		}
	}
	return actions
}()

// matches takes a rest of 0 in the actions that follow to mean an instruction for Step alone.
func matches(pattern []matcher, code []Instruction, following []fused) bool {
	for i, match := range pattern {
		if i > 0 && following[i].rest == 0 || !match(code[i]) {
			return false
		}
	}
	return true
}

// isTunable leaves out instructions that are rare, slow, or may lead outside the program.
func isTunable(in Instruction, address, size int) bool {
	inside := func(target int32) bool { return uint(target) < uint(size) }
	switch in.Op {
	case STOP, DBUG, BRK:
		return false
	case SEL, TSEL:
		return inside(in.A) && inside(in.B)
	case RTN, JOIN:
		return true
	case AP, TAP, RAP, TRAP:
		return in.A <= maxSmallSlots
	}
	switch {
	case address == size-1:
		return false
	case in.Op == LD || in.Op == ST:
		return in.A <= maxFusedDepth && in.B < math.MaxInt32
	case in.Op == DUM:
		return in.A <= maxSmallSlots
	}
	return in.Op != LDF || inside(in.A)
}

func transfers(op Op) bool {
	switch op {
	case SEL, TSEL, JOIN, RTN, AP, TAP, RAP, TRAP:
		return true
	}
	return false
}

func stackEffect(in Instruction) (takes, gives uint16) {
	switch in.Op {
	case LDC, LD, LDF:
		return 0, 1
	case ATOM, CAR, CDR:
		return 1, 1
	case ADD, SUB, MUL, DIV, CEQ, CGT, CGTE, CONS:
		return 2, 1
	case ST, SEL, TSEL:
		return 1, 0
	case AP, TAP, RAP, TRAP:
		return uint16(in.A) + 1, 0
	}
	return 0, 0
}

func operandsOf(a action, sequence []Instruction, after int) fused {
	f := fused{action: a}
	fields, swapped := 0, false
	for i, in := range sequence {
		if in.Op == SEL || in.Op == AP || in.Op == RAP {
			f.back = uint32(after)
		}
		switch in.Op {
		case LD, ST:
			if i == 0 {
				f.depth, f.slot = uint8(in.A), in.B+1
			} else {
				f.n = in.B + 1
			}
		case CAR, CDR:
			f.fields[fields] = uint8(in.Op - CAR)
			fields++
		case LDC, DUM, AP, TAP, RAP, TRAP:
			f.n = in.A
		case SUB:
			f.n = -f.n
		case CGT: // x > n unless x is one of those up to n
			f.n, f.span, swapped = math.MinInt32, uint32(f.n)+1<<31, a != doGreaterBranch
		case CGTE:
			f.span = uint32(math.MaxInt32 - f.n)
		case LDF:
			f.yes = uint32(in.A)
		case SEL, TSEL:
			f.yes, f.no = uint32(in.A), uint32(in.B)
			if swapped || a == doJump && f.n == 0 {
				f.yes, f.no = f.no, f.yes
			}
		}
	}
	return f
}
