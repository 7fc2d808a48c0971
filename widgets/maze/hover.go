package maze

import (
	"fmt"

	"fyne.io/fyne/v2"

	"botarcade/engines/lambdaman"
)

func (b *Board) squareAt(at fyne.Position) (lambdaman.Point, bool) {
	p := b.projection()
	if small, shown := p.minimap(); shown && small.Viewport.Has(at) || !p.Viewport.Has(at) {
		return lambdaman.Point{}, false
	}
	square := p.squareAt(at)
	return square, b.view.Grid.At(square) != lambdaman.Wall
}

func (b *Board) actorsAt(square lambdaman.Point) []int {
	var actors []int
	if b.view.Man.At == square {
		actors = append(actors, 0)
	}
	for i, ghost := range b.view.Ghosts {
		if ghost.At == square {
			actors = append(actors, 1+i)
		}
	}
	return actors
}

var (
	tileNames     = [...]string{"wall", "empty", "pill", "power pill", "fruit square", "Lambda-Man's start", "a ghost's start"}
	vitalityNames = [...]string{"", ", frightened", ", eaten"}
)

// describe tells what programs would see on a square.
func (b *Board) describe(square lambdaman.Point) []string {
	const maxActors = 6
	lines := []string{fmt.Sprintf("(%d, %d)  %s", square.X, square.Y, tileNames[b.view.Grid.At(square)])}
	actors := b.actorsAt(square)
	for _, actor := range actors[:min(len(actors), maxActors)] {
		name, sprite := "Lambda-Man", b.view.Man
		if actor > 0 {
			name, sprite = fmt.Sprintf("Ghost %d", actor-1), b.view.Ghosts[actor-1]
		}
		lines = append(lines, fmt.Sprintf("%s, facing %s%s; moves on tick %d", name, sprite.Facing, vitalityNames[sprite.Vitality], sprite.Due))
	}
	return lines
}
