package tinyvm

// decoder makes the group for each address of a program.
type decoder struct {
	code   *codeMemory
	groups []group
}

func decode(code *codeMemory) []group {
	d := decoder{code: code, groups: make([]group, code.length())}
	for address := range d.groups {
		d.groups[address] = d.groupAt(uint16(address))
	}
	return d.groups
}

func (d decoder) groupAt(start uint16) group {
	g, end := d.actionAt(start)
	if g.action == doSum {
		if following, after := d.actionAt(end); following.action != doStep {
			following.before = sum{to: g.to, x: g.x, y: g.y, constant: g.constant}
			following.leadCost = uint8(end - start)
			g, end = following, after
		}
	}
	g.address = start
	if !d.link(&g, end) {
		return group{action: doStep, address: start}
	}
	return g
}

// actionAt decodes an action, with the sum that prepares its operand if there
// is one. It stops short of a branch or a relative jump, which link takes.
func (d decoder) actionAt(start uint16) (g group, end uint16) {
	if s, after := d.sumAt(start); after != start {
		if g, ok := consume(s, d.code[after]); ok {
			return g, after + 1
		}
		return group{action: doSum, to: s.to, x: s.x, y: s.y, constant: s.constant}, after
	}
	in := d.code[start]
	g = group{to: in.right(), x: in.left(), y: in.right(), condition: in.condition()}
	switch op := in.opcode(); op {
	case opBranch, opJump:
		return group{action: doNothing}, start
	case opDebug:
		g.action = doNothing
	case opTime:
		g.action = doTime
	case opStore:
		g.action = doStore
	case opLoadHigh:
		g = group{action: doLoadHigh, to: in.register(), constant: in.highByte()}
	case opJumpRegister:
		g = group{action: doJumpRegister, x: in.register(), constant: in.signedByte()}
	case opJumpHigh:
		g = group{action: doJumpHigh, x: in.register(), constant: in.highByte()}
	default:
		unary, isUnary := unaryActions[op]
		g.action = binaryActions[op]
		if isUnary {
			g.action = unary
		}
		if isUnary || op == opCompare && g.x == g.y {
			g.y = zeroRegister
		}
	}
	return g, start + 1
}

// sumAt folds as many instructions as add up into one register. There are none
// if end is start.
func (d decoder) sumAt(start uint16) (s sum, end uint16) {
	in := d.code[start]
	s = sum{to: in.right(), y: in.right(), x: zeroRegister}
	switch in.opcode() {
	case opLoadLow:
		s = sum{to: in.register(), x: zeroRegister, y: zeroRegister, constant: in.signedByte()}
	case opMov:
		s.y = in.left()
	case opIncr:
		s.y, s.constant = in.left(), 1
	case opDecr:
		s.y, s.constant = in.left(), 0xFFFF
	case opAdd:
		s.x = in.left()
	default:
		return sum{}, start
	}
	for end = start + 1; end-start < maxSumWords && s.extend(d.code[end]); {
		end++
	}
	return s, end
}

// extend folds in one more instruction if it can. A sum of one register has it in y.
func (s *sum) extend(in instruction) bool {
	inPlace := in.left() == s.to && in.right() == s.to
	switch op := in.opcode(); {
	case op == opLoadHigh && in.register() == s.to && s.y == zeroRegister:
		s.constant = in.highByte() | s.constant&0xFF
	case op == opIncr && inPlace:
		s.constant++
	case op == opDecr && inPlace:
		s.constant--
	case op == opAdd && in.right() == s.to && !inPlace && s.y == zeroRegister:
		s.y = in.left()
	case op == opAdd && in.right() == s.to && !inPlace && s.x == zeroRegister:
		s.x = in.left()
	default:
		return false
	}
	return true
}

// consume fuses a sum with an instruction that reads it and then overwrites it.
func consume(s sum, in instruction) (g group, ok bool) {
	if in.right() != s.to {
		return group{}, false
	}
	g = group{to: s.to, x: s.x, y: s.y, constant: s.constant, condition: in.condition()}
	op := in.opcode()
	if in.left() == s.to {
		g.action, ok = unaryActions[op]
		return g, ok && (op == opLoad || op == opLoadCode)
	}
	g.action, ok = binaryActions[op]
	g.x = in.left()
	return g, ok && s.x == zeroRegister
}

// link gives a group that ends before the address end its exits. It fails if
// one leads to an empty word: there, Step must note where control came from.
func (d decoder) link(g *group, end uint16) bool {
	switch g.action {
	case doStep:
		return false
	case doJumpRegister, doJumpHigh:
		g.nextCost = uint8(end - g.address)
		return true
	}
	next, taken := end, end
	if in := d.code[end]; in.opcode() == opBranch {
		if fused, negated := g.fuseBranch(in.register()); fused {
			next, taken = end+1, end+uint16(in.offset())
			end++
			if negated {
				next, taken = taken, next
			}
		}
	}
	cost := uint8(end - g.address)
	g.next, g.nextCost = d.follow(next, cost)
	g.taken, g.takenCost = d.follow(taken, cost)
	return g.next != nil && g.taken != nil
}

// fuseBranch makes the action branch on a register, if it has such a form.
// negated says that the action's test holds when the register is zero.
func (g *group) fuseBranch(register uint8) (fused, negated bool) {
	switch {
	case g.action == doNothing:
		g.action, g.x = doBranch, register
	case g.to != register:
		return false, false
	case g.action == doLoad:
		g.action = doLoadBranch
	case g.action == doAnd:
		g.action = doAndBranch
	case g.action == doCompare:
		branch, direct := comparisonBranches[g.condition]
		if !direct {
			branch, negated = comparisonBranches[g.condition.negated()]
			if !negated {
				return false, false
			}
		}
		g.action, g.condition = branch, condition(truth(direct))
	default:
		return false, false
	}
	return true, negated
}

// follow returns the group that control reaches from address, past any jumps,
// whose cost it adds. It returns nil for an empty word.
func (d decoder) follow(address uint16, cost uint8) (*group, uint8) {
	for range maxJumps {
		if in := d.code[address]; in.opcode() == opJump {
			address, cost = address+uint16(in.offset()), cost+1
		}
	}
	if d.code[address] == 0 {
		return nil, 0
	}
	return &d.groups[address], cost
}
