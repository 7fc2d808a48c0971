package sharedmemtab

import (
	"image"
	"reflect"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/engines/sharedmem"
	"botarcade/widgets/chipboard"
)

func hotSeat(t *testing.T) (*frametest.App, *chipboard.Board) {
	app := frametest.Open(t, Kind())
	app.Current().Choose(0, match.HumanRef)
	app.Current().Choose(1, match.HumanRef)
	app.UntilFrame("two people", func(f *session.Frame) bool { return len(f.Waiting) == 2 })
	return app, frametest.Find[*chipboard.Board](app, nil)
}

func drag(board *chipboard.Board, from, to int) {
	event := &fyne.DragEvent{}
	event.Position = board.CellCenter(to)
	event.Dragged = fyne.NewDelta(event.Position.Subtract(board.CellCenter(from)).Components())
	board.Dragged(event)
	board.DragEnd()
}

func picture(board *chipboard.Board) image.Image {
	return test.WidgetRenderer(board).Objects()[0].(*canvas.Raster).Generator(500, 500)
}

func TestHotSeat_HidesOrdersUntilBothHaveCommitted(t *testing.T) {
	var seen [2][]uint8
	for i, target := range []int{1, 9} {
		app, board := hotSeat(t)
		drag(board, 0, target)
		app.Press("Commit 1 move")
		app.UntilFrame("the second thread's turn", func(f *session.Frame) bool { return slices.Equal(f.Waiting, []int{1}) })
		seen[i] = slices.Clone(picture(board).(*image.RGBA).Pix)

		for _, key := range []fyne.KeyName{fyne.KeyReturn, fyne.KeyReturn, fyne.KeyLeft, fyne.KeyReturn, fyne.KeyMinus, fyne.KeyC} {
			app.Key(key)
		}
		state := app.UntilFrame("the round", func(f *session.Frame) bool { return f.Step == 1 }).State.(*sharedmem.State)
		got := [][]sharedmem.Move{state.Played(0), state.Played(1)}
		if want := [][]sharedmem.Move{{{From: 0, To: target, Amount: 1}}, {{From: 63, To: 62, Amount: 0}}}; !reflect.DeepEqual(got, want) {
			t.Errorf("the round had %v, want %v", got, want)
		}
		app.Close()
	}
	if !slices.Equal(seen[0], seen[1]) {
		t.Error("the second player's board depends on the first one's orders")
	}
}

func TestHotSeat_TakesNoIllegalMove(t *testing.T) {
	_, board := hotSeat(t)
	drag(board, 63, 62) // the other thread's cell
	drag(board, 5, 6)   // nobody's
	test.TapAt(board, board.CellCenter(0))
	test.TapAt(board, board.CellCenter(2)) // no neighbour
	if orders := board.Orders(); len(orders) > 0 {
		t.Fatalf("the orders are %v", orders)
	}
	drag(board, 0, 1)
	drag(board, 0, 45) // far along the diagonal, and from the same cell again
	board.SetAmount(200)
	if orders := board.Orders(); !slices.Equal(orders, []sharedmem.Move{{From: 0, To: 9, Amount: 1}}) {
		t.Errorf("the orders are %v", orders)
	}
}
