package lambdaman

import (
	"context"
	"fmt"
	"slices"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/gcc"
)

// The budgets, in instructions.
const (
	stepLimit = 3_072_000
	mainLimit = 60 * stepLimit
)

// The values that the CPU keeps between turns, by the names that the inspector shows.
const (
	keptState = "AI state"
	keptStep  = "Step function"
	keptMap   = "Map"
)

var (
	mainRules = gcc.Rules{Limit: mainLimit, Check: checkMain, MessageTag: seating.NumberTag}
	stepRules = gcc.Rules{Limit: stepLimit, Check: checkStep, MessageTag: seating.NumberTag}
)

type stage uint8

const (
	humanControlled stage = iota
	beforeMain
	stepping
	mainFailed // so there is no step function
	scripted
	answering // as a program
	stopped   // the program has ended, or was cut off
)

// manController chooses Lambda-Man's moves: a person, the GCC, a script or a program.
type manController struct {
	seating.Seat
	stage stage
	// cpu is nil unless the GCC chooses.
	cpu *gcc.Machine
	// eaten lists the squares emptied since the CPU last saw the map. It is never written in place.
	eaten []Point
	// spent counts the instructions, or a script's steps, of the latest turn.
	spent uint64
	// answer is what a program gave for the next step, if it has.
	answer *answer
}

// newManController reports whether the part can play Lambda-Man.
func newManController(part match.Part, seed uint64) (manController, bool) {
	if ai, ok := part.(*aiPart); ok {
		return manController{stage: beforeMain, cpu: gcc.New(ai.program)}, true
	}
	player, seated := seating.Sit(part, seed, manSeat)
	p := manController{Seat: player, stage: humanControlled}
	if player.IsScript() {
		p.stage = scripted
	} else if player.IsOutside() {
		p.stage = answering
	}
	return p, seated
}

func (p manController) clone() manController {
	p.Seat = p.Clone()
	if p.runs() {
		p.cpu = p.cpu.Copy()
	}
	return p
}

// runs reports whether the CPU will change again. Clones share one that will not,
// which matters when main has filled the memory.
func (p manController) runs() bool { return p.stage == beforeMain || p.stage == stepping }

func (p *manController) noteEaten(at Point) {
	if p.stage == stepping {
		p.eaten = append(slices.Clip(p.eaten), at)
	}
}

func checkMain(cpu *gcc.Machine, result gcc.Value) error {
	if _, step, ok := cpu.Pair(result); !ok || !step.IsClosure() {
		return fmt.Errorf("main must return a pair of the state and the step function, not %s", cpu.Format(result))
	}
	return nil
}

func checkStep(cpu *gcc.Machine, result gcc.Value) error {
	_, move, ok := cpu.Pair(result)
	if !ok {
		return fmt.Errorf("a step must return a pair of the state and a move, not %s", cpu.Format(result))
	}
	if n, ok := move.Int(); !ok || n < int32(Up) || n > int32(Left) {
		return fmt.Errorf("a move must be 0, 1, 2 or 3, not %s", cpu.Format(move))
	}
	return nil
}

func (s *State) beginMain() {
	e := encoder{s.controller.cpu}
	e.Keep(keptState, gcc.Int(0))
	e.Keep(keptStep, gcc.Int(0))
	e.Keep(keptMap, e.grid(s.grid))
	e.Start(mainRules, e.world(&s.world, e.Kept(keptMap)), e.ghostPrograms(s.controllers))
}

func (s *State) runMain(ctx context.Context) error {
	s.beginMain()
	state, step, ok, err := s.finishTurn(ctx, "main failed, so Lambda-Man can never turn")
	if !ok {
		s.controller.stage = mainFailed
		return err
	}
	s.controller.stage = stepping
	s.controller.cpu.Keep(keptState, state)
	s.controller.cpu.Keep(keptStep, step)
	s.report(match.Note, manSeat, fmt.Sprintf("main took %d of its %d instructions", s.controller.cpu.Progress().Steps, mainLimit))
	return nil
}

func (s *State) beginStep() {
	e := encoder{s.controller.cpu}
	e.Reset()
	for _, at := range s.controller.eaten {
		e.Keep(keptMap, e.emptied(e.Kept(keptMap), at))
	}
	s.controller.eaten = nil
	e.Call(e.Kept(keptStep), stepRules, e.Kept(keptState), e.world(&s.world, e.Kept(keptMap)))
}

// askMan returns Lambda-Man's move. Without an answer he keeps his direction.
func (s *State) askMan(ctx context.Context) (Direction, error) {
	switch wanted := s.steering[manSeat]; {
	case s.controller.stage == stepping:
		s.beginStep()
		state, move, ok, err := s.finishTurn(ctx, "step failed")
		s.controller.spent = s.controller.cpu.Progress().Steps
		if !ok {
			return s.man.Facing, err
		}
		s.controller.cpu.Keep(keptState, state)
		d, _ := move.Int()
		return Direction(d), nil
	case s.controller.stage == scripted:
		return s.askScript(ctx)
	case s.controller.stage == answering:
		return s.followAnswer()
	case wanted != noDirection && s.isOpen(s.man.At, wanted):
		// As in an arcade, a key pressed early takes the next turning.
		return wanted, nil
	}
	return s.man.Facing, nil
}

// finishTurn runs the CPU, logs what it has to say, and splits its result.
func (s *State) finishTurn(ctx context.Context, failure string) (first, second gcc.Value, ok bool, err error) {
	cpu := s.controller.cpu
	if err := cpu.Finish(ctx); err != nil {
		return 0, 0, false, err
	}
	traces, more := cpu.Traces()
	for _, trace := range traces {
		s.reportAt(match.Print, manSeat, trace.Text, cpu.Listing().PosAt(trace.Address))
	}
	if more > 0 {
		s.report(match.Print, manSeat, fmt.Sprintf("… and %d more", more))
	}
	if match.WantsDrawings(ctx) {
		s.drawMessages(cpu)
	}
	result, ok := cpu.Result()
	if !ok {
		s.reportManFault(failure+": "+cpu.Fault(), whereIs(cpu))
		return 0, 0, false, nil
	}
	first, second, _ = cpu.Pair(result)
	return first, second, true, nil
}

func (s *State) drawMessages(cpu *gcc.Machine) {
	messages := cpu.Messages()
	warning := s.controller.DrawNumbers(len(messages),
		func(i int) []int32 { return messages[i].Numbers },
		func(i int) vm.Pos { return cpu.Listing().PosAt(messages[i].Address) })
	if warning != nil {
		s.events = append(s.events, match.Event{Kind: match.Note, Warning: true, Seat: manSeat, Time: s.tick, Text: warning.Message, Pos: warning.Pos})
	}
}

func (s *State) reportManFault(text string, pos vm.Pos) {
	s.blame = &match.Blame{Seat: manSeat, Pos: pos}
	s.reportAt(match.Fault, manSeat, text, pos)
}

func whereIs(cpu vm.Machine) vm.Pos { return cpu.Listing().PosAt(cpu.Progress().PC) }

func (s *State) reportAt(kind match.EventKind, seat int, text string, pos vm.Pos) {
	s.report(kind, seat, text)
	s.events[len(s.events)-1].Pos = pos
}
