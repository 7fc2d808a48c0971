package maze

import (
	"slices"
	"strconv"
	"time"

	"botarcade/engines/lambdaman"
)

const (
	// quickestGlide is the shortest step that is worth animating.
	quickestGlide = 25 * time.Millisecond
	// glideSteps covers the step itself and the slowest move that can begin in it.
	glideSteps = 3
	effectTime = 900 * time.Millisecond
)

// leg is one move. A figure is shown making it from the tick of the move to that
// of its next, so it keeps an even pace, and rests on its true square if the game stops.
type leg struct {
	from, to     spot
	begins, ends int
	// done only grows, so that a late frame never pulls a figure back.
	done   float32
	facing lambdaman.Direction
	// meal is what Lambda-Man finds at the end, which stays in sight until he gets there.
	meal lambdaman.Tile
}

// motion is a figure's latest move, and the one before that it may still be finishing.
type motion struct{ earlier, latest leg }

func restingAt(s lambdaman.Sprite) motion {
	at := leg{from: spotOf(s.At), to: spotOf(s.At), done: 1, facing: s.Facing}
	return motion{at, at}
}

// follow takes a figure from one step to the next.
func (g *motion) follow(before, after lambdaman.Sprite) {
	dx, dy := after.At.X-before.At.X, after.At.Y-before.At.Y
	switch moved := after.Due != before.Due; {
	case moved && dx*dx+dy*dy == 1:
		g.earlier = g.latest
		g.latest = leg{from: spotOf(before.At), to: spotOf(after.At), begins: before.Due, ends: after.Due, facing: after.Facing}
	case after.At != before.At:
		*g = restingAt(after)
	default:
		g.latest.facing = after.Facing
	}
}

func (g *motion) advance(tick int, lead float32) {
	for _, l := range []*leg{&g.earlier, &g.latest} {
		if l.done < 1 {
			l.done = clamp((float32(tick-l.begins)+lead)/float32(l.ends-l.begins), l.done, 1)
		}
	}
}

func (g *motion) current() *leg {
	if g.earlier.done < 1 && g.latest.done == 0 {
		return &g.earlier
	}
	return &g.latest
}

func (g *motion) spot() spot {
	l := g.current()
	return spot{l.from.x + (l.to.x-l.from.x)*l.done, l.from.y + (l.to.y-l.from.y)*l.done}
}

// effect is points that float away, or the flash of a lost life if there is no text.
type effect struct {
	at   spot
	text string
	// age is as of the latest step.
	age time.Duration
}

// scene is where things are shown between two steps.
type scene struct {
	man     motion
	ghosts  []motion
	effects []effect

	// tick is the latest step's, and pace its length on screen, or 0 if nothing glides.
	tick          int
	pace, elapsed time.Duration
}

func (s *scene) show(before, after lambdaman.View, pace time.Duration) {
	gap := after.Tick - before.Tick
	sameGame := before.Start == after.Start
	for i := range s.effects {
		s.effects[i].age += s.elapsed
	}
	s.effects = slices.DeleteFunc(s.effects, func(e effect) bool { return e.age >= effectTime || gap < 0 || !sameGame })
	s.tick, s.pace, s.elapsed = after.Tick, 0, 0
	if sameGame && gap > 0 && gap <= lambdaman.StepTicks && pace >= quickestGlide {
		s.pace = pace
		s.addEffects(after)
	}
	if s.pace == 0 || after.Caught != nil && after.Lives > 0 {
		s.man, s.ghosts = restingAt(after.Man), s.ghosts[:0]
		for _, ghost := range after.Ghosts {
			s.ghosts = append(s.ghosts, restingAt(ghost))
		}
		return
	}
	s.man.follow(before.Man, after.Man)
	if after.Grid.At(after.Man.At) != before.Grid.At(after.Man.At) {
		s.man.latest.meal = before.Grid.At(after.Man.At)
	}
	for i, ghost := range after.Ghosts {
		s.ghosts[i].follow(before.Ghosts[i], ghost)
	}
	s.setElapsed(0)
}

func (s *scene) addEffects(v lambdaman.View) {
	for i, bonus := range v.Bonuses {
		at := spotOf(bonus.At)
		at.y -= 0.6 * float32(i)
		s.effects = append(s.effects, effect{at: at, text: strconv.Itoa(bonus.Points)})
	}
	if v.Caught != nil {
		s.effects = append(s.effects, effect{at: spotOf(*v.Caught)})
	}
}

// duration is how long things go on moving if no other step comes.
func (s *scene) duration() time.Duration {
	if len(s.effects) > 0 {
		return max(effectTime, glideSteps*s.pace)
	}
	return glideSteps * s.pace
}

func (s *scene) setElapsed(elapsed time.Duration) {
	s.elapsed = elapsed
	s.man.advance(s.tick, s.lead())
	for i := range s.ghosts {
		s.ghosts[i].advance(s.tick, s.lead())
	}
}

// lead is how many ticks the moment on show lies after the latest step's end. It
// runs through that step, and on until all are at rest.
func (s *scene) lead() float32 {
	if s.pace == 0 {
		return 0
	}
	return lambdaman.StepTicks * (min(float32(s.elapsed)/float32(s.pace), glideSteps) - 1)
}
