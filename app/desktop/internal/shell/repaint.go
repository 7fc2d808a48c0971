package shell

import (
	"context"
	"os"
	"reflect"
	"time"

	"fyne.io/fyne/v2"
)

// KeepRepainting works around a bug of Fyne 2.7.1 that freezes a window.
//
// Fyne links each object to its canvas in a cache, and a Refresh of an object with
// no link does nothing. A link expires a minute after the object's last Refresh,
// and a repaint does not renew it. So when the cache is swept just after the last
// of some repaints, nothing that stood still meanwhile can ask for another. Fyne
// renews all links in a window that has been idle; this does so in every window.
func (s *Shell) KeepRepainting() {
	life, err := time.ParseDuration(os.Getenv("FYNE_CACHE")) // Fyne's own setting
	if err != nil || life < time.Second {
		life = time.Minute
	}
	s.Go(func(ctx context.Context) {
		ticks := time.NewTicker(life / 4)
		defer ticks.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticks.C:
				s.Do(renewCanvasLinks)
			}
		}
	})
}

func renewCanvasLinks() {
	driver := fyne.CurrentApp().Driver()
	for _, window := range driver.AllWindows() {
		eachShownObject(window.Canvas(), func(object fyne.CanvasObject) {
			if driver.CanvasForObject(object) == nil { // which renews the link if there is one
				window.Canvas().Refresh(object)
			}
		})
	}
}

// eachShownObject visits the content, the menu bar and the overlays. The desktop canvas
// has a method for that, whose argument is of an internal type; hence the reflection.
func eachShownObject(canvas fyne.Canvas, visit func(fyne.CanvasObject)) {
	walk := reflect.ValueOf(canvas).MethodByName("WalkTrees")
	if !walk.IsValid() {
		return // the test driver's canvas needs no links
	}
	visitor := walk.Type().In(0)
	walk.Call([]reflect.Value{reflect.Zero(visitor), reflect.MakeFunc(visitor, func(args []reflect.Value) []reflect.Value {
		if node, ok := reflect.TypeAssert[interface{ Obj() fyne.CanvasObject }](args[0]); ok {
			visit(node.Obj())
		}
		return nil
	})})
}
