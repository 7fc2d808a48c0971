package engines

import (
	"context"
	"testing"

	"botarcade/engines/internal/matchtest"
	"botarcade/engines/match"
)

// benchSteps times steps, and begins another game off the clock when one ends.
func benchSteps(ctx context.Context, b *testing.B, game *match.Game, setup match.Setup) {
	var m *match.Match
	for b.Loop() {
		if m == nil || m.State().Result() != nil {
			b.StopTimer()
			m = matchtest.Start(b, game, setup)
			follow(b, m, 3)
			b.StartTimer()
		}
		if err := m.Step(ctx); err != nil {
			b.Fatal(err)
		}
	}
}

func echoing(b *testing.B, answer string) string {
	needToolFor(b, "bot.py")
	return botFile(b, "bot.py", "import json, sys\nfor line in sys.stdin:\n    turn = json.loads(line)\n    print(json.dumps("+answer+"), flush=True)\n")
}

// BenchmarkProgramTurn has a Python program that parses each line and does not think.
// A turn should cost about the same on a small board and on a large one.
func BenchmarkProgramTurn(b *testing.B) {
	off := match.Options{"answer-ms": "off"}
	for name, side := range map[string]int{"lambdaman/16x16": 16, "lambdaman/256x256": 256} {
		b.Run(name, func(b *testing.B) {
			game := gameCalled("lambdaman")
			bot := echoing(b, `{"direction": turn["tick"] * 7919 % 104729 % 4}`)
			benchSteps(b.Context(), b, game, matchtest.Setup(b, game, off, bot, "builtin:chaser", "", "", "", botFile(b, "map.txt", openMaze(side))))
		})
	}
	for _, pattern := range []string{"blinker", "pulsar", "gosper-gun"} {
		b.Run("life/"+pattern, func(b *testing.B) {
			game := gameCalled("life")
			benchSteps(b.Context(), b, game, matchtest.Setup(b, game, off, echoing(b, "{}"), "", "", "", "", "", "", "", "", match.BuiltinPrefix+pattern))
		})
	}
}

// openMaze is a lattice of corridors full of pills, with no ghost.
func openMaze(side int) string {
	var maze []byte
	for y := range side {
		for x := range side {
			switch {
			case x == 1 && y == 1:
				maze = append(maze, '\\')
			case x == 2 && y == 1:
				maze = append(maze, '%')
			case x == 0 || y == 0 || x >= side-2 || y >= side-2 || x%2 == 0 && y%2 == 0:
				maze = append(maze, '#')
			default:
				maze = append(maze, '.')
			}
		}
		maze = append(maze, '\n')
	}
	return string(maze)
}

// BenchmarkDrawing has a script that marks a hundred cells a round.
func BenchmarkDrawing(b *testing.B) {
	game := gameCalled("sharedmem")
	for _, c := range []struct {
		name, statement string
		ctx             context.Context
	}{
		{"no-marks", "pass", b.Context()},
		{"unseen", "draw.cell(x, 1)", match.WithoutDrawings(b.Context())},
		{"kept", "draw.cell(x, 1)", b.Context()},
	} {
		b.Run(c.name, func(b *testing.B) {
			bot := botFile(b, "bot.star", "def move(chip, memory):\n    for x in range(100):\n        "+c.statement+"\n")
			benchSteps(c.ctx, b, game, matchtest.Setup(b, game, nil, bot, botFile(b, "idle.star", "def move(chip, memory): pass")))
		})
	}
}
