package life

import (
	"context"
	"fmt"
	"image"
	"slices"
	"unsafe"

	"botarcade/engines/internal/seating"
	"botarcade/engines/match"
)

var _ seating.State = (*State)(nil)

const never = -1

// State is a world with its seats.
type State struct {
	world    World
	seats    [MaxPlayers]seat
	schedule []scheduled // what is still to come
	seed     uint64
	shift    image.Point // of all homes
	last     int         // the last generation, or never
	events   []match.Event
}

type seat struct {
	seating.Seat
	// wakes is the generation of the bot's next turn, or never once it has failed.
	wakes int
	// refused is set once a refusal is logged, so that a bot without coins does not fill the log.
	refused bool
	// move and steps are those of the latest generation.
	move  move
	steps uint64
	// placed counts the cells that the bot's latest turn brought to life.
	placed int
	// orders is a program's answer for the next generation, once it is given.
	orders *orders
}

func (p *seat) isBot() bool { return p.IsScript() || p.IsOutside() }

func (p *seat) hasTurn(generation int) bool {
	return p.isBot() && p.wakes != never && p.wakes <= generation
}

// World returns the world, for reading only.
func (s *State) World() *World { return &s.world }

// Human reports whether a person has the seat.
func (s *State) Human(seat int) bool { return s.seats[seat].IsHuman() }

// Needs lists the programs that have a turn before the next generation. The world waits for no person.
func (s *State) Needs() []int {
	var needs []int
	for i := range s.seats {
		if seat := &s.seats[i]; seat.IsOutside() && seat.orders == nil && seat.hasTurn(s.world.generation) && !s.isOver() {
			needs = append(needs, i)
		}
	}
	return needs
}

func (s *State) isOver() bool { return s.last != never && s.world.generation >= s.last }

// Swap seats another part. The player keeps its cells and coins, even if the seat is left empty.
func (s *State) Swap(index int, part match.Part) error {
	// With the generation in its seed, a script that starts afresh does not repeat itself.
	player, seated := seating.Sit(part, s.seed+uint64(s.world.generation)<<32, index)
	if !seated && part != nil {
		return fmt.Errorf("%s is not a Life bot", part.Source().Name)
	}
	s.seats[index] = seat{Seat: player}
	if player.IsHuman() {
		s.world.joinAs(index+1, "")
	} else if seated {
		s.world.accounts[index+1].chosen = false
		s.world.joinAs(index+1, botName(part.Source()))
	}
	return nil
}

// Advance gives the bots their turns, and plays a generation.
func (s *State) Advance(ctx context.Context) error {
	if err := s.playTurns(ctx, match.NoSeat); err != nil {
		return err
	}
	s.world.Step()
	s.followSchedule()
	return nil
}

// playTurns plays the turns before a generation, or only those that come before a seat's.
func (s *State) playTurns(ctx context.Context, before int) error {
	s.events = nil
	// Placing first can matter, so the order of turns is reversed in every other generation.
	for i := range s.seats {
		if s.world.generation%2 == 1 {
			i = MaxPlayers - 1 - i
		}
		if i == before {
			break
		}
		seat := &s.seats[i]
		seat.move, seat.steps = move{}, 0
		if seat.hasTurn(s.world.generation) {
			if err := s.playTurn(ctx, i); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *State) playTurn(ctx context.Context, index int) (err error) {
	seat := &s.seats[index]
	seat.placed = 0
	var failure *seating.Failure
	if seat.IsScript() {
		failure, err = s.playScript(ctx, index)
	} else {
		failure, err = s.followOrders(index)
	}
	if failure != nil {
		seat.wakes = never
		s.report(match.Fault, index, fmt.Sprintf("%s stops playing: %s", s.world.accounts[index+1].name, failure.Cause()))
		s.events[len(s.events)-1].Pos = failure.Pos
	}
	return err
}

// put places cells for a bot, and returns how many. Lacking the coins is no fault.
func (s *State) put(index int, cells []image.Point) int {
	seat := &s.seats[index]
	seat.move.add(cells)
	done, err := s.world.place(index+1, cells)
	if err != nil && !seat.refused {
		s.report(match.Note, index, "a placement is refused: "+err.Error())
	}
	seat.refused = err != nil
	seat.placed += done.Placed
	return done.Placed
}

func (s *State) followSchedule() {
	for len(s.schedule) > 0 && s.schedule[0].generation <= s.world.generation {
		next := s.schedule[0]
		s.schedule = s.schedule[1:]
		if _, err := s.world.place(next.player, next.cells); err != nil {
			s.report(match.Note, next.player-1, "a placement of the script is refused: "+err.Error())
		}
	}
}

func (s *State) report(kind match.EventKind, seat int, text string) {
	s.events = append(s.events, match.Event{Kind: kind, Seat: seat, Time: s.world.generation, Text: text})
}

// Clone copies the world whole, which takes about as long as a busy generation.
func (s *State) Clone() match.State {
	clone := new(State)
	*clone = *s
	clone.events = slices.Clip(s.events)
	for i := range clone.seats {
		clone.seats[i].Seat = s.seats[i].Clone()
	}
	return clone
}

// Time is the generation.
func (s *State) Time() int { return s.world.generation }

// Events returns what the latest Advance or Act has to report.
func (s *State) Events() []match.Event { return s.events }

// Bytes estimates the memory that a clone holds on to.
func (s *State) Bytes() int {
	n := int(unsafe.Sizeof(*s))
	for i := range s.seats {
		n += s.seats[i].Bytes()
	}
	return n
}
