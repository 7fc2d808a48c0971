package lambdaman

import (
	"context"
	"fmt"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/ghc"
)

// manActor is Lambda-Man's place among the actors. The ghosts follow by index.
const manActor = 0

// Actors lists Lambda-Man and then each ghost.
func (s *State) Actors() []match.Actor {
	actors := []match.Actor{{Name: "Lambda-Man", Seat: manSeat}}
	for i := range s.controllers {
		actors = append(actors, match.Actor{Name: fmt.Sprintf("Ghost %d", i), Seat: s.controllers[i].seat})
	}
	return actors
}

// Machine returns an actor's CPU as its latest turn left it, or nil if it has none.
func (s *State) Machine(actor int) vm.Machine {
	switch ghost := actor - 1; {
	case actor == manActor && s.controller.cpu != nil:
		return s.controller.cpu
	case ghost >= 0 && ghost < len(s.controllers) && s.controllers[ghost].program != nil:
		return &s.controllers[ghost].cpu
	}
	return nil
}

// Turn returns a private CPU at the start of an actor's turn in the next step, or nil.
func (s *State) Turn(ctx context.Context, actor int) vm.Machine {
	switch {
	case s.outcome != "" || s.Machine(actor) == nil:
		return nil
	case actor == manActor:
		return s.manTurn(ctx)
	case s.isPreparing() || s.ghostsDue[(actor-1)%speeds] > s.tick+StepTicks:
		return nil
	}
	return s.ghostTurn(ctx, actor-1)
}

func (s *State) manTurn(ctx context.Context) vm.Machine {
	if s.controller.stage == beforeMain {
		c := s.clone()
		c.beginMain()
		return c.controller.cpu
	}
	c := s.atManTurn(ctx)
	if c == nil || s.controller.stage != stepping {
		return nil
	}
	c.beginStep()
	return c.controller.cpu
}

// atManTurn returns a copy that is played up to the moment at which Lambda-Man
// chooses in the next step, since ghosts may move first. It is nil if he does not.
func (s *State) atManTurn(ctx context.Context) *State {
	if !s.manMovesNext() {
		return nil
	}
	c := s.clone()
	c.latest = latest{}
	if err := c.playUntil(ctx, c.manDue-1); err != nil || c.outcome != "" {
		return nil
	}
	c.tick = c.manDue
	return c
}

// ghostTurn plays the next step once for all ghosts, since a profiler asks for each.
func (s *State) ghostTurn(ctx context.Context, ghost int) vm.Machine {
	s.nextTurns.Lock()
	defer s.nextTurns.Unlock()
	if s.nextTurns.turnRecorder == nil {
		c := s.clone()
		c.turnRecorder = &turnRecorder{turns: make([]*ghc.Machine, len(s.controllers))}
		if err := c.Advance(ctx); err != nil {
			return nil
		}
		s.nextTurns.turnRecorder = c.turnRecorder
	}
	if turn := s.nextTurns.turnRecorder.turns[ghost]; turn != nil {
		return turn.Clone()
	}
	return nil
}

// turnRecorder collects each ghost's CPU at the start of its turn.
type turnRecorder struct {
	turns []*ghc.Machine
	// seen is the world of the latest tick on which a ghost had a turn.
	seen *world
}

func (r *turnRecorder) note(s *State, ghost int) {
	if r.seen == nil || r.seen.tick != s.tick {
		r.seen = new(s.world.clone())
	}
	cpu := s.controllers[ghost].cpu
	cpu.Start(&ghostInterrupts{r.seen, ghost}, uint8(s.ghosts[ghost].Facing))
	r.turns[ghost] = &cpu
}
