package lambdaman

import "slices"

// Times, in ticks.
const (
	manWait       = 127
	manEatingWait = 137
	// StepTicks is the time that one step of a match covers.
	StepTicks = manWait
	// FrightTicks is how long a power pill lasts.
	FrightTicks = 127 * 20
	// FruitTicks is how long a fruit shows.
	FruitTicks     = 127 * 80
	firstFruit     = 127 * 200
	secondFruit    = 127 * 400
	ticksPerSquare = 127 * 16
)

// Ghosts go at one of four speeds, by index. Fright changes the speed of all at
// once and nothing reschedules a move, so those of one speed always move together.
const speeds = 4

var (
	ghostWaits      = [speeds]int{130, 132, 134, 136}
	frightenedWaits = [speeds]int{195, 198, 201, 204}
)

const (
	startingLives   = 3
	pillPoints      = 10
	powerPillPoints = 50
	firstBounty     = 200
	maxBounty       = 1600
)

// Flavour is a kind of fruit.
type Flavour uint8

// The flavours, in the order of the levels.
const (
	Cherry Flavour = iota
	Strawberry
	Peach
	Apple
	Grapes
	Galaxian
	Bell
	Key
)

var flavours = [...]struct {
	name   string
	points int32
}{
	{"cherry", 100}, {"strawberry", 300}, {"peach", 500}, {"apple", 700},
	{"grapes", 1000}, {"galaxian", 2000}, {"bell", 3000}, {"key", 5000},
}

func (f Flavour) String() string { return flavours[min(f, Key)].name }

func flavourOf(area int) Flavour {
	level := (area + 99) / 100
	if level == 1 {
		return Cherry
	}
	return Flavour(min((level+1)/2, int(Key)))
}

// Vitality is a ghost's condition, numbered as programs see it.
type Vitality uint8

// The conditions.
const (
	Standard Vitality = iota
	Frightened
	Invisible
)

// The outcomes of a game.
const (
	won     = "win"
	dead    = "dead"
	timeout = "timeout"
)

// Figure is Lambda-Man or a ghost.
type Figure struct {
	At     Point
	Facing Direction
	// Vitality is always Standard for Lambda-Man.
	Vitality Vitality
}

// arena is what stays the same through a game.
type arena struct {
	maze
	flavour    Flavour
	endOfLives int
	// simulator follows the contest's simulator where it contradicts the text.
	simulator bool
}

// world is the game without the programs.
type world struct {
	arena  *arena
	grid   Grid
	man    Figure
	ghosts []Figure

	// tick is the last one played.
	tick int
	// manDue and ghostsDue are the ticks of the next moves.
	manDue    int
	ghostsDue [speeds]int
	// frightUntil and fruitUntil are 0 when they do not apply.
	frightUntil, fruitUntil int

	// score and bounty wrap at 32 bits, as the simulator's do.
	score, bounty int32
	lives, pills  int
	outcome       string
}

func newWorld(m maze, simulator bool) world {
	width, height := m.grid.Size()
	w := world{
		arena: &arena{maze: m, flavour: flavourOf(width * height), endOfLives: ticksPerSquare * width * height, simulator: simulator},
		grid:  m.grid, ghosts: make([]Figure, len(m.ghosts)),
		manDue: manWait, ghostsDue: ghostWaits,
		lives: startingLives, pills: m.pills,
	}
	w.sendAllHome()
	return w
}

func (w *world) clone() world {
	c := *w
	c.ghosts = slices.Clone(w.ghosts)
	return c
}

func (w *world) sendAllHome() {
	w.man = Figure{At: w.arena.man, Facing: Down}
	for i, home := range w.arena.ghosts {
		w.ghosts[i] = Figure{At: home, Facing: Down}
	}
}

// nextEvent returns the next tick on which anything can happen.
func (w *world) nextEvent() int {
	if w.pills == 0 {
		return w.tick + 1
	}
	next := min(w.manDue, w.arena.endOfLives)
	for _, due := range w.ghostsDue[:min(speeds, len(w.ghosts))] {
		next = min(next, due)
	}
	for _, due := range [...]int{w.frightUntil, w.fruitUntil, firstFruit, secondFruit} {
		if due > w.tick {
			next = min(next, due)
		}
	}
	return next
}

func (w *world) isOpen(from Point, d Direction) bool { return w.grid.At(from.Toward(d)) != Wall }

// moveMan turns Lambda-Man even when a wall stops him.
func (w *world) moveMan(d Direction) {
	w.man.Facing = d
	if w.isOpen(w.man.At, d) {
		w.man.At = w.man.At.Toward(d)
	}
	w.manDue = w.tick + manWait
	if tile := w.grid.At(w.man.At); tile == Pill || tile == PowerPill || w.isOnFruit() {
		w.manDue = w.tick + manEatingWait
	}
}

func (w *world) isOnFruit() bool { return w.fruitUntil != 0 && w.man.At == w.arena.fruit }

// moveGhost takes the wanted way if it is legal, and otherwise the first that is.
func (w *world) moveGhost(g *Figure, wanted Direction) {
	back := g.Facing.opposite()
	for _, d := range [...]Direction{wanted, g.Facing, Up, Right, Down, Left} {
		if d != back && w.isOpen(g.At, d) {
			g.At, g.Facing = g.At.Toward(d), d
			return
		}
	}
	if w.isOpen(g.At, back) {
		g.At, g.Facing = g.At.Toward(back), back
	}
}

func (w *world) ghostWait(speed int) int {
	if w.frightUntil != 0 {
		return frightenedWaits[speed]
	}
	return ghostWaits[speed]
}

// remaining is the countdown that programs see.
func (w *world) remaining(until int) int { return max(0, until-w.tick) }
