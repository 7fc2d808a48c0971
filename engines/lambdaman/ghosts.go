package lambdaman

import (
	"errors"
	"fmt"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/ghc"
)

// maxGhostTraces bounds the INT 8 lines that one step logs. The inspector has each ghost's own.
const maxGhostTraces = 32

// ghostController chooses one ghost's moves: a program or a person.
type ghostController struct {
	// seat and rank, the place among that seat's programs, are fixed at the start.
	seat, rank int
	// program is nil for a person.
	program *ghc.Program
	cpu     ghc.Machine
	// move is the way that the ghost took in the latest step, or noDirection.
	move Direction
	from Point
}

func ghostName(index int) string { return fmt.Sprintf("ghost %d", index) }

func programCount(part match.Part) int {
	if ghosts, ok := part.(*ghostPart); ok {
		return len(ghosts.programs)
	}
	if match.IsHuman(part) {
		return 1
	}
	return 0
}

// assignControllers hands the seats' programs to the ghosts in turn. It also returns the
// number of programs beyond those that the rules allow, which no ghost gets.
func assignControllers(parts []match.Part, ghosts int) (controllers []ghostController, surplus int, err error) {
	var deck []ghostController
	for seat := firstGhostSeat; seat < seatCount; seat++ {
		for rank := range programCount(parts[seat]) {
			deck = append(deck, ghostController{seat: seat, rank: rank, move: noDirection})
		}
	}
	if len(deck) == 0 {
		return nil, 0, errors.New("no ghost program has any instructions")
	}
	dealt := min(len(deck), maxGhostPrograms)
	controllers = make([]ghostController, ghosts)
	for i := range controllers {
		controllers[i] = deck[i%dealt]
		controllers[i].load(parts[controllers[i].seat])
	}
	return controllers, len(deck) - dealt, nil
}

// load takes a person, or a part with at least one program.
func (m *ghostController) load(part match.Part) {
	m.program, m.cpu = nil, ghc.Machine{}
	if ghosts, ok := part.(*ghostPart); ok {
		m.program = ghosts.programs[m.rank%len(ghosts.programs)]
		m.cpu = ghc.New(m.program)
	}
}

// askGhost stores the direction that a ghost wants to take in its controller.
func (s *State) askGhost(index int) {
	m, facing := &s.controllers[index], s.ghosts[index].Facing
	if m.program == nil {
		m.move = s.steering[m.seat]
		if m.move == noDirection {
			m.move = facing
		}
		return
	}
	if s.turnRecorder != nil {
		s.turnRecorder.note(s, index)
	}
	s.ghostInterrupts = ghostInterrupts{&s.world, index}
	m.cpu.Start(&s.ghostInterrupts, uint8(facing))
	m.cpu.Run(ghc.TurnLimit)
	m.move = Direction(m.cpu.Out())
	s.logGhost(index, m)
}

// logGhost reports one failure a step for each seat, which may have 256 ghosts.
func (s *State) logGhost(index int, m *ghostController) {
	for _, trace := range m.cpu.Traces() {
		s.ghostTraces++
		if s.ghostTraces <= maxGhostTraces {
			s.reportAt(match.Print, m.seat, ghostName(index)+": "+trace.String(), m.cpu.Listing().PosAt(int(trace.Address)))
		}
	}
	if m.cpu.Progress().Status != vm.Finished && !s.failed[m.seat] {
		s.failed[m.seat] = true
		s.reportAt(match.Fault, m.seat, ghostName(index)+" was cut short: "+m.cpu.Fault(), whereIs(&m.cpu))
	}
}

// The interrupts of a ghost's CPU.
const (
	setDirection  = 0
	manPosition   = 1
	ownIndex      = 3
	ghostHome     = 4
	ghostPosition = 5
	ghostStatus   = 6
	squareContent = 7
)

// ghostInterrupts serves the interrupts of one ghost.
type ghostInterrupts struct {
	*world
	index int
}

// Interrupt leaves the registers alone for a ghost that does not exist, and for the second Lambda-Man.
func (s *ghostInterrupts) Interrupt(service uint8, p ghc.Ports) ghc.Ports {
	isGhost := int(p.A) < len(s.ghosts)
	locate := func(at Point) { p.A, p.B = uint8(at.X), uint8(at.Y) }
	switch {
	case service == setDirection && Direction(p.A) <= Left:
		p.Out = p.A
	case service == setDirection && !s.arena.simulator:
		p.Out = uint8(s.ghosts[s.index].Facing)
	case service == manPosition:
		locate(s.man.At)
	case service == ownIndex:
		p.A = uint8(s.index)
	case service == ghostHome && isGhost:
		locate(s.arena.ghosts[p.A])
	case service == ghostPosition && isGhost:
		locate(s.ghosts[p.A].At)
	case service == ghostStatus && isGhost:
		p.A, p.B = uint8(s.ghosts[p.A].Vitality), uint8(s.ghosts[p.A].Facing)
	case service == squareContent:
		tile := s.grid.At(Point{int(p.A), int(p.B)})
		if tile == FruitSquare && s.fruitUntil == 0 {
			tile = Empty
		}
		p.A = uint8(tile)
	}
	return p
}
