package tinyvm

import (
	"fmt"
	"maps"
	"strings"
)

// form is how one mnemonic or directive is written and assembled.
type form struct {
	// example shows well-formed operands.
	example     string
	commas      bool
	least, most int
	assemble    func(a *assembler, operands []token)
}

// The names of the instructions, shared with the disassembler.
var (
	bareNames = map[instruction]string{
		instruction(opYield): "yield", instruction(opCPUID): "cpuid", instruction(opDebug): "debug",
		instruction(opTime): "time", nopWord: "nop", illWord: "ill",
	}
	unaryNames = map[opcode]string{
		opDecr: "decr", opIncr: "incr", opNot: "not", opPopcnt: "popcnt", opClz: "clz", opCtz: "ctz", opRnd: "rnd",
	}
	binaryNames = map[opcode]string{
		opAdd: "add", opSub: "sub", opMul: "mul", opMulh: "mulh", opDivu: "divu", opDivs: "divs", opModu: "modu",
		opMods: "mods", opAnd: "and", opOr: "or", opXor: "xor", opSl: "sl", opSrl: "srl", opSra: "sra",
	}
	comparisonNames = map[condition]string{
		equal: "eq", less | greater: "ne", less: "lt", less | equal: "le", greater: "gt", greater | equal: "ge",
		less | signed: "lts", less | equal | signed: "les", greater | signed: "gts", greater | equal | signed: "ges",
	}
	zeroComparisonNames = map[condition]string{
		equal: "eqz", less | greater: "nez",
		less | signed: "ltsz", less | equal | signed: "lesz", greater | signed: "gtsz", greater | equal | signed: "gesz",
	}
)

var forms = allForms()

func allForms() map[string]form {
	all := map[string]form{
		"sw":  {"r1, r2", true, 2, 2, (*assembler).store},
		"lw":  {"r1, r2", true, 2, 2, (*assembler).load},
		"lwi": {"r1, r2", true, 2, 2, func(a *assembler, t []token) { a.unary(opLoadCode, t) }},
		"lhi": {"r1, 0x12", true, 2, 2, (*assembler).loadHigh},
		"la":  {"r1, _label", true, 2, 2, (*assembler).loadAddress},
		"lla": {"r1, _label", true, 2, 2, (*assembler).loadLongAddress},
		"mov": {"r1, r2", true, 2, 2, (*assembler).move},
		"j":   {"_label", false, 1, 2, (*assembler).jump},
		"jhi": {"r1 0x1200", false, 2, 2, (*assembler).jumpHigh},

		".label":       {"_name", false, 1, 1, (*assembler).defineLabel},
		".offset":      {"0x100", false, 1, 1, (*assembler).setOffset},
		".word":        {"0x1234", false, 1, 1, (*assembler).literal},
		".assert_hash": {"SHA256", false, 1, 1, (*assembler).assertHash},
	}
	for word, name := range bareNames {
		all[name] = form{assemble: func(a *assembler, _ []token) { a.emit(word) }}
	}
	for op, name := range unaryNames {
		all[name] = form{"r1, r2", true, 1, 2, func(a *assembler, t []token) { a.unary(op, t) }}
	}
	for op, name := range binaryNames {
		all[name] = form{"r1 r2", false, 2, 2, func(a *assembler, t []token) { a.binary(op, t) }}
	}
	for c, name := range comparisonNames {
		all[name] = form{"r1 r2", false, 2, 2, func(a *assembler, t []token) { a.compare(c, t) }}
		addBranches(all, name, c, "r1 r2 _label", 3)
	}
	for c, name := range zeroComparisonNames {
		all[name] = form{"r1", false, 1, 1, func(a *assembler, t []token) { a.compare(c, t) }}
		addBranches(all, name, c, "r1 _label", 2)
	}
	all["b"], all["lb"] = all["bnez"], all["lbnez"]
	return all
}

func addBranches(all map[string]form, name string, c condition, example string, operands int) {
	all["b"+name] = form{example, false, operands, operands, func(a *assembler, t []token) { a.branch(c, t) }}
	all["lb"+name] = form{example, false, operands, operands, func(a *assembler, t []token) { a.longBranch(c, t) }}
}

func unknownStatement(name token) string {
	mnemonic := strings.ToLower(name.text)
	if label, ok := strings.CutSuffix(name.text, ":"); ok && label != "" {
		return fmt.Sprintf("a label is declared as \".label _%s\"", clip(strings.TrimPrefix(label, "_")))
	}
	if stem, ok := strings.CutSuffix(mnemonic, "z"); ok {
		if _, exists := forms[stem+"sz"]; exists {
			return fmt.Sprintf("no instruction %s: an unsigned word is never below zero; %ssz compares a signed one", name, stem)
		}
	}
	return fmt.Sprintf("no instruction %s%s", name, suggestion(mnemonic, maps.Keys(forms)))
}
