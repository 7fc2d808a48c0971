package tinyvm

// A group is what the tuned loop does in one dispatch:
//
//	[a sum]  an action  [a branch on its result]  [jumps]
//
// TinyVM has neither immediate operands nor a third register, so programs are
// full of moves, constants, increments and additions. Any run of these into one
// register is a sum. A sum that only prepares the action's operand disappears
// into the action; another is worked out just before it.
//
// Every address has a group of its own, so a jump may land anywhere, and each
// exit knows how many instructions it stands for, so counts stay exact.
type group struct {
	// A group leaves by taken if its test holds, and otherwise by next.
	next, taken         *group
	nextCost, takenCost uint8

	before sum
	action action
	// The action reads r[x] and r[y]+constant, and writes r[to].
	to, x, y uint8
	constant uint16
	// condition belongs to a comparison. Where that branches, it is the value
	// written on leaving by taken.
	condition condition

	// leadCost counts the instructions of before, which is absent if there are none.
	leadCost uint8
	address  uint16
}

// sum stands for r[to] = r[x] + r[y] + constant.
type sum struct {
	to, x, y uint8
	constant uint16
}

// zeroRegister exists only in the tuned loop, and reads as 0.
const zeroRegister = registerCount

// Limits on what one group swallows. They bound the work of decoding, and how
// close to the end of its budget the tuned loop can go.
const (
	maxSumWords  = 4
	maxJumps     = 2
	maxGroupCost = 2*maxSumWords + 2 + maxJumps
)

type action uint8

const (
	// doStep leaves the instruction to CPU.Step.
	doStep action = iota
	doNothing
	doSum
	doStore
	doLoad
	doLoadCode
	doLoadHigh
	doTime
	doNot
	doPopcnt
	doClz
	doCtz
	doRnd
	doSub
	doMul
	doMulh
	doDivu
	doDivs
	doModu
	doMods
	doAnd
	doOr
	doXor
	doSl
	doSrl
	doSra
	doCompare
	doBranch
	doLoadBranch
	doAndBranch
	doLessBranch
	doGreaterBranch
	doLessSignedBranch
	doGreaterSignedBranch
	doEqualBranch
	doJumpRegister
	doJumpHigh
)

var (
	unaryActions = map[opcode]action{
		opNot: doNot, opPopcnt: doPopcnt, opClz: doClz, opCtz: doCtz, opRnd: doRnd,
		opLoad: doLoad, opLoadCode: doLoadCode,
	}
	binaryActions = map[opcode]action{
		opSub: doSub, opMul: doMul, opMulh: doMulh, opDivu: doDivu, opDivs: doDivs, opModu: doModu, opMods: doMods,
		opAnd: doAnd, opOr: doOr, opXor: doXor, opSl: doSl, opSrl: doSrl, opSra: doSra, opCompare: doCompare,
	}
	// The other conditions worth fusing are the negations of these.
	comparisonBranches = map[condition]action{
		less: doLessBranch, greater: doGreaterBranch, equal: doEqualBranch,
		less | signed: doLessSignedBranch, greater | signed: doGreaterSignedBranch,
	}
)
