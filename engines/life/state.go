package life

import (
	"context"
	"errors"
	"fmt"
	"image"
	"path"
	"slices"
	"strings"
	"unsafe"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
)

var _ match.Scripts = (*State)(nil)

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
	human bool
	bot   *script.Bot
	// wakes is the generation of the bot's next turn, or never once it has failed.
	wakes int
	// refused is set once a refusal is logged, so that a bot without coins does not fill the log.
	refused bool
	// move and steps are those of the latest generation.
	move  move
	steps uint64
}

// World returns the world, for reading only.
func (s *State) World() *World { return &s.world }

// Human reports whether a person has the seat.
func (s *State) Human(seat int) bool { return s.seats[seat].human }

// Needs is always empty: the world waits for nobody.
func (s *State) Needs() []int { return nil }

// Swap seats another part. The player keeps its cells and coins, even if the seat is left empty.
func (s *State) Swap(index int, part match.Part) error {
	program, isBot := builtFrom[*script.Program](part)
	switch {
	case part == nil:
		s.seats[index] = seat{}
	case match.IsHuman(part):
		s.seats[index] = seat{human: true}
		s.world.admit(index+1, "")
	case isBot:
		// With the generation in its seed, a bot that starts afresh does not repeat itself.
		s.seats[index] = seat{bot: program.Start(s.seed+uint64(s.world.generation)<<32, index)}
		name := part.Source().Name
		s.world.accounts[index+1].chosen = false
		s.world.admit(index+1, strings.TrimSuffix(name, path.Ext(name)))
	default:
		return fmt.Errorf("%s is not a Life bot", part.Source().Name)
	}
	return nil
}

// Advance gives the bots their turns, and plays a generation.
func (s *State) Advance(ctx context.Context) error {
	s.events = nil
	// Placing first can matter, so the order of turns is reversed in every other generation.
	for i := range s.seats {
		if s.world.generation%2 == 1 {
			i = MaxPlayers - 1 - i
		}
		seat := &s.seats[i]
		seat.move, seat.steps = move{}, 0
		if seat.bot != nil && seat.wakes != never && seat.wakes <= s.world.generation {
			if err := s.playTurn(ctx, i); err != nil {
				return err
			}
		}
	}
	s.world.Step()
	s.followSchedule()
	return nil
}

func (s *State) playTurn(ctx context.Context, index int) error {
	seat := &s.seats[index]
	_, err := seat.bot.Turn(ctx, turnSteps, &view{state: s, player: index + 1})
	failure, failed := errors.AsType[*script.Failure](err)
	if err != nil && !failed {
		return err
	}
	seat.steps = seat.bot.Steps()
	for _, line := range seat.bot.Prints() {
		s.report(match.Print, index, line)
	}
	if failed {
		seat.wakes = never
		s.report(match.Fault, index, fmt.Sprintf("%s stops playing: %s", s.world.accounts[index+1].name, failure.Message))
		s.events[len(s.events)-1].Pos = failure.Pos
	}
	return nil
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
		clone.seats[i].bot = s.seats[i].bot.Clone()
	}
	return clone
}

// Time is the generation.
func (s *State) Time() int { return s.world.generation }

// Events returns what the latest Advance or Act has to report.
func (s *State) Events() []match.Event { return s.events }

// Script describes the latest turn of the seat's bot.
func (s *State) Script(seat int) *vm.ScriptReport { return s.seats[seat].bot.Report() }

// Bytes estimates the memory that a clone holds on to.
func (s *State) Bytes() int {
	n := int(unsafe.Sizeof(*s))
	for i := range s.seats {
		n += s.seats[i].bot.Bytes()
	}
	return n
}
