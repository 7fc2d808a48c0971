package lambdaman

import (
	"slices"

	"botarcade/vm/gcc"
	"botarcade/vm/ghc"
)

// encoder builds the arguments of main and of the step function.
type encoder struct{ *gcc.Machine }

var emptyList = gcc.Int(0)

func number[N ~int | ~uint8](n N) gcc.Value { return gcc.Int(int32(n)) }

func (e encoder) tuple(members ...gcc.Value) gcc.Value {
	return e.prepend(members[:len(members)-1], members[len(members)-1])
}

func (e encoder) prepend(front []gcc.Value, rest gcc.Value) gcc.Value {
	for _, v := range slices.Backward(front) {
		rest = e.Cons(v, rest)
	}
	return rest
}

func (e encoder) list(length int, member func(i int) gcc.Value) gcc.Value {
	list := emptyList
	for i := length - 1; i >= 0; i-- {
		list = e.Cons(member(i), list)
	}
	return list
}

func (e encoder) point(p Point) gcc.Value { return e.Cons(number(p.X), number(p.Y)) }

func (e encoder) grid(g Grid) gcc.Value {
	width, height := g.Size()
	return e.list(height, func(y int) gcc.Value {
		return e.list(width, func(x int) gcc.Value { return number(g.rows[y][x]) })
	})
}

// emptied returns an encoded map with one square cleared. It shares every pair
// but those on the way to that square.
func (e encoder) emptied(grid gcc.Value, at Point) gcc.Value {
	return e.replaced(grid, at.Y, func(row gcc.Value) gcc.Value {
		return e.replaced(row, at.X, func(gcc.Value) gcc.Value { return number(Empty) })
	})
}

func (e encoder) replaced(list gcc.Value, index int, change func(gcc.Value) gcc.Value) gcc.Value {
	var front [maxSide]gcc.Value
	for i := range index + 1 {
		front[i], list, _ = e.Pair(list)
	}
	front[index] = change(front[index])
	return e.prepend(front[:index+1], list)
}

func (e encoder) world(w *world, grid gcc.Value) gcc.Value {
	man := e.tuple(number(w.remaining(w.frightUntil)), e.point(w.man.At), number(w.man.Facing), number(w.lives), gcc.Int(w.score))
	ghosts := e.list(len(w.ghosts), func(i int) gcc.Value {
		g := &w.ghosts[i]
		return e.Cons(number(g.Vitality), e.Cons(e.point(g.At), number(g.Facing)))
	})
	return e.tuple(grid, man, ghosts, number(w.remaining(w.fruitUntil)))
}

// ghostPrograms lists a program for each ghost. One that a person steers has none to show.
func (e encoder) ghostPrograms(controllers []ghostController) gcc.Value {
	encoded := map[*ghc.Program]gcc.Value{}
	return e.list(len(controllers), func(i int) gcc.Value {
		program := controllers[i].program
		if _, done := encoded[program]; !done {
			encoded[program] = e.ghostProgram(program)
		}
		return encoded[program]
	})
}

func (e encoder) ghostProgram(program *ghc.Program) gcc.Value {
	if program == nil {
		return e.Cons(e.Cons(number(ghc.HLT), emptyList), emptyList)
	}
	return e.list(program.Len(), func(address int) gcc.Value {
		in := program.Instruction(address)
		return e.Cons(number(in.Op), e.list(len(in.Operands), func(i int) gcc.Value {
			operand := in.Operands[i]
			if operand.Mode == ghc.Literal {
				return number(operand.Value)
			}
			return e.Cons(number(operand.Mode), number(operand.Value))
		}))
	})
}
