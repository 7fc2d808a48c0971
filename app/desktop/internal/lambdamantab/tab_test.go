package lambdamantab

import (
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
	"botarcade/widgets"
	"botarcade/widgets/maze"
)

const (
	// apart keeps the ghost away from Lambda-Man, who has two ways to go.
	apart  = "#######\n#..\\.%#\n#######\n#  =  #\n#######\n"
	always = "LDC 0\nLDF step\nCONS\nRTN\nstep: LDC 0\nLDC 1\nCONS\nRTN\n"

	manSlot, ghostSlot, mapSlot = 0, 1, 5
)

func moment(f *session.Frame) lambdaman.View { return f.State.(*lambdaman.State).View() }

func untilView(app *frametest.App, what string, holds func(lambdaman.View) bool) *session.Frame {
	return app.UntilFrame(what, func(f *session.Frame) bool { return holds(moment(f)) })
}

func write(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestTab_TwoPeopleShareTheKeyboard(t *testing.T) {
	app := frametest.Open(t, Kind())
	app.Open(app.WriteFile("apart.txt", apart))
	untilView(app, "the map", func(v lambdaman.View) bool { return len(v.Ghosts) == 1 })
	app.Current().Choose(manSlot, match.HumanRef)
	app.Current().Choose(ghostSlot, match.HumanRef)
	app.UntilFrame("the game to wait for a key", func(f *session.Frame) bool {
		return moment(f).Man.Human && moment(f).Ghosts[0].Human && !f.Playing
	})
	app.Key(fyne.KeyA)
	app.Key(fyne.KeyRight)
	f := untilView(app, "both to move", func(v lambdaman.View) bool { return v.Man.At.X == 5 })
	var actions []string
	for _, input := range f.Record.Inputs {
		actions = append(actions, string(rune('0'+input.Seat))+input.Action)
	}
	if !slices.Equal(actions, []string{"1left", "0right"}) {
		t.Errorf("the record has %v", actions)
	}

	app.Current().Seek(2)
	app.UntilFrame("the past", func(f *session.Frame) bool { return f.Step == 2 })
	app.Key(fyne.KeyLeft)
	if f := app.UntilFrame("a step back", func(f *session.Frame) bool { return f.Step == 1 }); len(f.Record.Inputs) != 2 {
		t.Errorf("looking back changed the record: %v", f.Record.Inputs)
	}
	app.Key(fyne.KeyEnd)
	app.UntilFrame("the present", func(f *session.Frame) bool { return f.Step == f.Record.Steps })
	app.Key(fyne.KeyLeft)
	untilView(app, "the win", func(v lambdaman.View) bool { return v.Outcome == "win" })
}

func TestTab_ReloadsTheAITheGhostAndTheMap(t *testing.T) {
	app := frametest.Open(t, Kind())
	ai, ghost, board := app.WriteFile("my.gcc", always), app.WriteFile("my.ghc", "mov a,1\nint 0\n"), app.WriteFile("my.txt", apart)
	for slot, path := range map[int]string{manSlot: ai, ghostSlot: ghost, mapSlot: board} {
		app.Current().Choose(slot, path)
	}
	firstMoves := func(what string, man, ghost int) {
		app.Until(what, func() bool {
			if f := app.Current().Shown(); f.Step != 3 {
				app.Current().Seek(3)
			}
			v := moment(app.Current().Shown())
			return v.Tick == 2*lambdaman.StepTicks && v.Man.At.X == man && v.Ghosts[0].At.X == ghost
		})
	}
	firstMoves("the files", 4, 4)
	write(t, ai, strings.Replace(always, "LDC 1", "LDC 3", 1))
	firstMoves("the new AI", 2, 4)
	write(t, ghost, "mov a,3\nint 0\n")
	firstMoves("the new ghost", 2, 2)
	write(t, board, strings.Replace(apart, "  =  ", "   = ", 1))
	firstMoves("the new map", 2, 3)
}

func TestTab_AFailedStepIsLoggedAndMarked(t *testing.T) {
	app := frametest.Open(t, Kind())
	app.Open(app.WriteFile("bad.gcc", strings.Replace(always, "LDC 1", "CAR", 1)))
	isFault := func(e session.Entry) bool { return e.Kind == match.Fault }
	f := app.UntilFrame("a mark", func(f *session.Frame) bool { return slices.ContainsFunc(f.Marks, isFault) })
	if e := f.Log[slices.IndexFunc(f.Log, isFault)]; e.Time != 127 || e.Step != 2 || e.Pos.Line != 6 || !strings.Contains(e.Text, "CAR needs a pair") {
		t.Errorf("the log has %+v", e)
	}
}

func TestTab_WaitsForAPersonAfterALostLife(t *testing.T) {
	app := frametest.Open(t, Kind())
	app.Open(app.WriteFile("trap.txt", "#######\n#.%\\ =#\n#######\n"))
	untilView(app, "the map", func(v lambdaman.View) bool { return len(v.Ghosts) == 1 })
	app.Current().Choose(manSlot, match.HumanRef)
	app.UntilFrame("a wait", func(f *session.Frame) bool { return moment(f).Man.Human && !f.Playing })
	app.Key(fyne.KeyRight)
	f := app.UntilFrame("another", func(f *session.Frame) bool { return moment(f).Lives < 3 && !f.Playing })
	if moment(f).Outcome != "" {
		t.Errorf("the game ran on: %s", f.Status())
	}
}

func TestTab_ATapInspectsAGhost(t *testing.T) {
	app := frametest.Open(t, Kind())
	app.Current().Seek(0)
	f := app.UntilFrame("the start", func(f *session.Frame) bool { return f.Step == 0 && !f.Playing })
	board := frametest.Find[*maze.Board](app, nil)
	test.TapAt(board, board.SquareCenter(moment(f).Ghosts[2].At))
	frametest.Find(app, func(p *widgets.Picker) bool { return p.Text() == "Ghost 2: shy.ghc" })
}

func TestTab_KeysZoom(t *testing.T) {
	app := frametest.Open(t, Kind())
	board := frametest.Find[*maze.Board](app, nil)
	square := func() float32 {
		return board.SquareCenter(lambdaman.Point{X: 1}).X - board.SquareCenter(lambdaman.Point{}).X
	}
	fitted := square()
	app.Key(fyne.KeyEqual)
	if square() <= fitted {
		t.Errorf("a square went from %v to %v", fitted, square())
	}
	app.Key(fyne.Key0)
	if square() != fitted {
		t.Errorf("a square is %v, and fitted at %v", square(), fitted)
	}
}
