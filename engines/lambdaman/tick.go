package lambdaman

import (
	"context"
	"fmt"

	"botarcade/engines/match"
)

// playUntil plays every event up to and including a tick.
func (s *State) playUntil(ctx context.Context, last int) error {
	for s.outcome == "" {
		next := s.nextEvent()
		if next > last {
			s.tick = last
			break
		}
		if err := s.playTick(ctx, next); err != nil {
			return err
		}
	}
	return nil
}

// playTick follows the order of the rules. All programs choose before anyone moves.
func (s *State) playTick(ctx context.Context, tick int) error {
	s.tick = tick
	for speed, due := range s.ghostsDue {
		for i := speed; due == tick && i < len(s.ghosts); i += speeds {
			s.askGhost(i)
		}
	}
	if s.manDue == tick {
		d, err := s.askMan(ctx)
		if err != nil {
			return err
		}
		s.manFrom, s.manMove = s.man.At, d
		s.moveMan(d)
	}
	for speed, due := range s.ghostsDue {
		if due != tick {
			continue
		}
		for i := speed; i < len(s.ghosts); i += speeds {
			s.controllers[i].from = s.ghosts[i].At
			s.moveGhost(&s.ghosts[i], s.controllers[i].move)
			s.controllers[i].move = s.ghosts[i].Facing
		}
		s.ghostsDue[speed] = tick + s.ghostWait(speed)
	}
	s.runTimers()
	s.eat()
	s.collide()
	s.judge()
	return nil
}

func (s *State) runTimers() {
	if s.tick == s.frightUntil {
		s.frightUntil = 0
		for i := range s.ghosts {
			s.ghosts[i].Vitality = Standard
		}
	}
	switch s.tick {
	case firstFruit, secondFruit:
		s.fruitUntil = s.tick + FruitTicks
	case s.fruitUntil:
		s.fruitUntil = 0
	}
}

func (s *State) eat() {
	switch tile := s.grid.At(s.man.At); {
	case tile == Pill:
		s.clearSquare()
		s.score += pillPoints
		s.pills--
	case tile == PowerPill:
		s.clearSquare()
		s.score += powerPillPoints
		s.frighten()
		s.report(match.Gain, manSeat, "power pill")
	case s.isOnFruit():
		fruit := flavours[s.arena.flavour]
		s.fruitUntil = 0
		s.award(fruit.points, "the "+fruit.name)
	}
}

func (s *State) clearSquare() {
	s.grid = s.grid.with(s.man.At, Empty)
	s.controller.noteEaten(s.man.At)
}

func (s *State) frighten() {
	s.frightUntil, s.bounty = s.tick+FrightTicks, firstBounty
	for i := range s.ghosts {
		g := &s.ghosts[i]
		g.Facing, g.Vitality = g.Facing.opposite(), max(g.Vitality, Frightened)
	}
}

func (s *State) award(points int32, what string) {
	s.score += points
	s.bonuses = append(s.bonuses, Bonus{At: s.man.At, Points: int(points)})
	s.report(match.Note, manSeat, fmt.Sprintf("ate %s for %d", what, points))
}

func (s *State) collide() {
	for i := range s.ghosts {
		g := &s.ghosts[i]
		if g.At != s.man.At || g.Vitality == Invisible {
			continue
		}
		if s.frightUntil == 0 {
			s.loseLife(i)
			return
		}
		*g = Figure{At: s.arena.ghosts[i], Facing: Down, Vitality: Invisible}
		s.award(s.bounty, ghostName(i))
		if s.arena.simulator || s.bounty < maxBounty {
			s.bounty *= 2
		}
	}
}

func (s *State) loseLife(ghost int) {
	s.lives--
	s.caught, s.caughtAt = true, s.man.At
	s.report(match.Loss, manSeat, fmt.Sprintf("caught by %s at (%d, %d)", ghostName(ghost), s.man.At.X, s.man.At.Y))
	if s.lives > 0 {
		s.sendAllHome()
		s.steering = unsteered
	}
}

func (s *State) judge() {
	switch {
	case s.pills == 0:
		s.outcome = won
		s.score *= int32(s.lives + 1)
	case s.lives == 0:
		s.outcome = dead
	case s.tick == s.arena.endOfLives:
		s.outcome = timeout
	}
}

func (s *State) report(kind match.EventKind, seat int, text string) {
	s.events = append(s.events, match.Event{Kind: kind, Seat: seat, Time: s.tick, Text: text})
}
