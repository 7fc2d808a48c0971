package lambdaman

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"unsafe"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm/gcc"
)

var (
	_ match.Machines = (*State)(nil)
	_ seating.State  = (*State)(nil)
)

// State is a game between two steps.
type State struct {
	world
	latest
	seed        uint64
	controller  manController
	controllers []ghostController
	// begun is set once the first step, which is main's, is played.
	begun bool
	// humans marks the seats that people hold, and steering the key that each pressed last.
	humans   [seatCount]bool
	steering [seatCount]Direction
	// surplus counts the ghost programs that were offered beyond the rules' four.
	surplus int

	// ghostInterrupts is scratch space, which saves an allocation for each ghost's turn.
	ghostInterrupts ghostInterrupts
	// turnRecorder is set only in a copy that is played to find the next turns.
	turnRecorder *turnRecorder
	nextTurns    *turnCache
}

// latest is what the latest step or action has to tell. Clones share its slices,
// so each step starts new ones.
type latest struct {
	events   []match.Event
	bonuses  []Bonus
	blame    *match.Blame
	manMove  Direction
	manFrom  Point
	caught   bool
	caughtAt Point

	ghostTraces int
	failed      [seatCount]bool
}

type turnCache struct {
	sync.Mutex
	turnRecorder *turnRecorder
}

var unsteered = [seatCount]Direction{noDirection, noDirection, noDirection, noDirection, noDirection}

func start(setup match.Setup) (match.State, error) {
	board, ok := setup.Parts[mapSlot].(*mapPart)
	if !ok {
		return nil, errors.New("there is no map")
	}
	s := &State{
		world:     newWorld(board.maze.varied(setup.Variation), setup.Options[rulesOption] == simulatorRules),
		latest:    latest{manMove: noDirection},
		seed:      setup.Seed,
		steering:  unsteered,
		nextTurns: new(turnCache),
	}
	if err := s.Swap(manSeat, setup.Parts[manSeat]); err != nil {
		return nil, err
	}
	for seat := range s.humans {
		s.humans[seat] = match.IsHuman(setup.Parts[seat])
	}
	var err error
	if s.controllers, s.surplus, err = assignControllers(setup.Parts, len(s.ghosts)); err != nil {
		return nil, fmt.Errorf("%s: %w", setup.Parts[firstGhostSeat].Source().Name, err)
	}
	return s, nil
}

// Clone costs the ghosts, and what the AI's memory has gained since the last clone.
func (s *State) Clone() match.State { return s.clone() }

func (s *State) clone() *State {
	c := *s
	c.world, c.controller, c.controllers = s.world.clone(), s.controller.clone(), slices.Clone(s.controllers)
	c.ghostInterrupts, c.nextTurns = ghostInterrupts{}, new(turnCache)
	return &c
}

// Bytes estimates the memory that a clone holds on to.
func (s *State) Bytes() int { return s.BytesBeyond(nil) }

// BytesBeyond is Bytes less the AI's memory that is shared with another clone, which may be nil.
func (s *State) BytesBeyond(other match.State) int {
	var otherCPU *gcc.Machine
	if other, ok := other.(*State); ok {
		otherCPU = other.controller.cpu
	}
	width, height := s.grid.Size()
	bytes := int(unsafe.Sizeof(*s)) + s.controller.Bytes() + (width+24)*height + len(s.controllers)*int(unsafe.Sizeof(ghostController{})+unsafe.Sizeof(Figure{}))
	if s.controller.runs() {
		bytes += s.controller.cpu.BytesBeyond(otherCPU)
	}
	return bytes
}

// Needs names Lambda-Man if he is a program that moves in the next step. The game waits for no person's key.
func (s *State) Needs() []int {
	if s.controller.stage == answering && s.controller.answer == nil && s.manMovesNext() {
		return []int{manSeat}
	}
	return nil
}

// manMovesNext reports whether Lambda-Man is due in the next step.
func (s *State) manMovesNext() bool {
	return s.outcome == "" && !s.isPreparing() && s.manDue <= s.tick+StepTicks
}

// Act steers a person's figures "up", "right", "down" or "left". The direction
// holds until the next action, or until a life is lost. A program's move has the same words.
func (s *State) Act(seat int, action string) error {
	if slices.Contains(s.Needs(), seat) {
		return s.takeAnswer(action)
	}
	d := slices.Index(directionNames[:noDirection], action)
	switch {
	case s.outcome != "":
		return errors.New("the game is over")
	case seat < 0 || seat >= seatCount || !s.humans[seat]:
		return errors.New("no person holds that seat")
	case d < 0:
		return fmt.Errorf("%q is not up, right, down or left", action)
	}
	s.steering[seat] = Direction(d)
	s.events, s.nextTurns.turnRecorder = nil, nil
	return nil
}

// Swap seats another part. A new AI takes a step of its own to run main on the
// world as it is. A ghost seat keeps the ghosts that it was dealt at the start.
func (s *State) Swap(seat int, part match.Part) error {
	hasGhosts := slices.ContainsFunc(s.controllers, func(m ghostController) bool { return m.seat == seat })
	switch {
	case seat < 0 || seat >= seatCount:
		return errors.New("there is no such seat")
	case seat == manSeat:
		// With the tick in its seed, a script that starts afresh does not repeat itself.
		next, ok := newManController(part, s.seed+uint64(s.tick)<<32)
		if !ok {
			return errors.New("only a Lambda-Man bot or a person can play Lambda-Man")
		}
		s.controller = next
	case hasGhosts && programCount(part) == 0:
		return errors.New("this seat's ghosts need a program until the game restarts")
	}
	for i := range s.controllers {
		if s.controllers[i].seat == seat {
			s.controllers[i].load(part)
		}
	}
	s.humans[seat], s.steering[seat], s.nextTurns.turnRecorder = match.IsHuman(part), noDirection, nil
	return nil
}

// Advance plays one step.
func (s *State) Advance(ctx context.Context) error {
	s.latest, s.nextTurns.turnRecorder = latest{manMove: noDirection}, nil
	for i := range s.controllers {
		s.controllers[i].move = noDirection
	}
	if !s.isPreparing() {
		return s.playUntil(ctx, s.tick+StepTicks)
	}
	if !s.begun && s.surplus > 0 {
		s.report(match.Note, match.NoSeat, fmt.Sprintf("the rules allow %d ghost programs, so the last %d are left out", maxGhostPrograms, s.surplus))
	}
	s.begun = true
	if s.controller.stage == beforeMain {
		return s.runMain(ctx)
	}
	return nil
}

// isPreparing reports whether the next step is main's, in which no time passes.
func (s *State) isPreparing() bool { return !s.begun || s.controller.stage == beforeMain }
