package connect4

import (
	"context"
	"fmt"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/tinyvm"
)

// The layout of a bot's data memory.
const (
	budgetAddress  = 0
	boardAddress   = 4
	versionAddress = 0xFFFE
	noColumn       = 0xFFFF
)

// startImage says that this is version 1.1 of game 1, Connect4.
var startImage = tinyvm.NewImage(map[uint16]uint16{versionAddress: 1, versionAddress + 1: 1})

func regions(slots int) []vm.Region {
	return []vm.Region{
		{Name: "budget", Start: budgetAddress, End: boardAddress},
		{Name: "board", Start: boardAddress, End: boardAddress + slots},
		{Name: "scratch", Start: boardAddress + slots, End: versionAddress},
		{Name: "version", Start: versionAddress, End: versionAddress + 2},
	}
}

// seat is a player. Without a CPU or a script it answers through Act.
type seat struct {
	seating.Seat
	cpu *tinyvm.CPU
	// Instructions as the original judge counts them: in the latest move, and in all.
	latest, total uint64
}

// Swap seats another part. A bot starts afresh, with zeroed memory, in the present position.
func (s *State) Swap(seat int, part match.Part) error {
	if seat < 0 || seat >= len(s.seats) {
		return fmt.Errorf("there is no seat %d", seat+1)
	}
	player, seated := seating.Sit(part, s.seed+uint64(len(s.columns))<<32, seat)
	var cpu *tinyvm.CPU
	switch part := part.(type) {
	case *bot:
		// The seats draw from streams that lie far apart, for any two small seeds.
		cpu = tinyvm.New(part.program, s.seed*0xD1342543DE82EF95+uint64(seat)<<63+uint64(len(s.columns))<<48)
		cpu.Map(startImage, s.regions)
	case perfect:
		if err := part.fits(s.board.width, s.board.height); err != nil {
			return err
		}
	default:
		if !seated {
			return fmt.Errorf("%s needs a Connect4 bot or a person", seatNames[seat])
		}
	}
	s.seats[seat].cpu, s.seats[seat].Seat = cpu, player
	if seat == s.ToMove() {
		s.answered = false
	}
	return nil
}

// playsItself reports whether Advance works out the seat's move.
func (p *seat) playsItself() bool { return p.cpu != nil || p.IsScript() }

// beginCPUTurn hands a CPU the position, as the seat to move sees it, and begins its turn.
func (s *State) beginCPUTurn(cpu *tinyvm.CPU) {
	cpu.Store(budgetAddress, []uint16{uint16(s.budget >> 48), uint16(s.budget >> 32), uint16(s.budget >> 16), uint16(s.budget)})
	cpu.Store(boardAddress, s.board.view(s.turn()))
	last := noColumn
	if len(s.columns) > 0 {
		last = int(s.columns[len(s.columns)-1])
	}
	cpu.BeginTurn(s.budget, uint16(last), uint16(s.board.width), uint16(s.board.height), 0)
}

// instructionsBetweenPolls take about a millisecond.
const instructionsBetweenPolls = 1 << 19

// finishCPUTurn runs the seat's CPU to the end of its turn.
func (p *seat) finishCPUTurn(ctx context.Context) (vm.Status, error) {
	for {
		p.cpu.Run(instructionsBetweenPolls)
		if progress := p.cpu.Progress(); progress.Status != vm.Running {
			p.latest = progress.Steps
			if progress.Status != vm.OutOfTime {
				p.latest-- // the yield, or the illegal word
			}
			p.total += p.latest
			return progress.Status, nil
		}
		if err := ctx.Err(); err != nil {
			return vm.Running, err
		}
	}
}

// Actors has a CPU for each seat.
func (s *State) Actors() []match.Actor {
	return []match.Actor{{Name: seatNames[0], Seat: 0}, {Name: seatNames[1], Seat: 1}}
}

// Machine returns a seat's CPU as its latest move left it, or nil if it has none.
func (s *State) Machine(actor int) vm.Machine {
	if cpu := s.seats[actor].cpu; cpu != nil {
		return cpu
	}
	return nil
}

// Turn returns a private CPU at the start of the next move, if that is the actor's.
func (s *State) Turn(_ context.Context, actor int) vm.Machine {
	if actor != s.ToMove() || s.seats[actor].cpu == nil {
		return nil
	}
	cpu := s.seats[actor].cpu.Fork()
	s.beginCPUTurn(cpu)
	return cpu
}
