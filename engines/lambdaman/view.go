package lambdaman

// View is all that it takes to draw a moment of the game. It never changes.
type View struct {
	// Start is the map before play, and is the same for all views of a game. Grid is the map now.
	Start *Grid
	Grid  Grid

	Tick, Score, Lives, Pills int
	Man                       Sprite
	Ghosts                    []Sprite

	// FrightLeft and FruitLeft count down in ticks, and are 0 when they do not apply.
	FrightLeft, FruitLeft int
	Fruit                 Point
	Flavour               Flavour

	// Bonuses lists the ghosts and fruit eaten in the latest step.
	Bonuses []Bonus
	// Caught is where Lambda-Man lost a life in the latest step, or nil.
	Caught *Point
	// Outcome is empty during play, and then "win", "dead" or "timeout".
	Outcome string
}

// Sprite is a figure with what its drawing needs.
type Sprite struct {
	Figure
	Seat  int
	Human bool
	// Due is the tick of its next move.
	Due int
}

// Bonus is points won on a square.
type Bonus struct {
	At     Point
	Points int
}

// View describes the present moment.
func (s *State) View() View {
	v := View{
		Start: &s.arena.grid, Grid: s.grid,
		Tick: s.tick, Score: int(s.score), Lives: s.lives, Pills: s.pills,
		Man:        Sprite{Figure: s.man, Seat: manSeat, Human: s.humans[manSeat], Due: s.manDue},
		Ghosts:     make([]Sprite, len(s.ghosts)),
		FrightLeft: s.remaining(s.frightUntil), FruitLeft: s.remaining(s.fruitUntil),
		Fruit: s.arena.fruit, Flavour: s.arena.flavour,
		Bonuses: s.bonuses, Outcome: s.outcome,
	}
	for i, g := range s.ghosts {
		seat := s.controllers[i].seat
		v.Ghosts[i] = Sprite{Figure: g, Seat: seat, Human: s.humans[seat], Due: s.ghostsDue[i%speeds]}
	}
	if s.caught {
		v.Caught = new(s.caughtAt)
	}
	return v
}
