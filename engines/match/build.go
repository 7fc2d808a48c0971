package match

import (
	"context"
	"time"

	"botarcade/vm"
	"botarcade/vm/crash"
)

// cleanUpTime is how long a cancelled build is given to stop its compiler.
const cleanUpTime = 300 * time.Millisecond

// BuildPart builds a source with BuildContext, or else with Build. A panic
// becomes a diagnostic. It returns promptly when ctx ends, even if the build
// itself goes on; such a build may still call include.
func (g *Game) BuildPart(ctx context.Context, slot int, src Source, include Include) (Part, vm.Diagnostics) {
	var part Part
	var diagnostics vm.Diagnostics
	done := make(chan error, 1)
	go func() {
		done <- crash.Guard("building "+src.Name, func() {
			if g.BuildContext != nil {
				part, diagnostics = g.BuildContext(ctx, slot, src, include)
			} else {
				part, diagnostics = g.Build(slot, src, include)
			}
		})
	}()
	select {
	case err := <-done:
		if err != nil {
			return nil, vm.Diagnose(src.Name, err)
		}
		return part, diagnostics
	case <-ctx.Done():
	}
	select {
	case <-done: //nolint:errcheck // the build was cancelled, whatever came of it
	case <-time.After(cleanUpTime):
	}
	return nil, vm.Diagnose(src.Name, ctx.Err())
}
