package session

import (
	"fmt"
	"math"
	"testing"

	"botarcade/engines/match"
)

// plotting is a game in which the second seat plots the step, and a new name too.
type plotting struct {
	match.Drawings
	step int
}

func (p plotting) Time() int                       { return p.step }
func (plotting) Charts() []match.Chart             { return nil }
func (plotting) Events() []match.Event             { return nil }
func (plotting) Result() *match.Result             { return nil }
func (plotting) Sample(values []float64) []float64 { return values }

func (p plotting) Drawing(seat int) match.Drawing {
	if seat == 0 || p.step == 0 {
		return match.Drawing{}
	}
	return match.Drawing{Plots: []match.Plot{{Name: "step", Value: float64(p.step)}, {Name: fmt.Sprint(p.step)}}}
}

func TestJournal_KeepsPlotsBoundedAndForgetsADroppedFuture(t *testing.T) {
	j := newJournal(plotting{}, 2)
	const steps = 3 * maxSamples
	for step := 1; step <= steps; step++ {
		j.observe(step, plotting{step: step}, true)
	}
	published := j.plots.fork()
	if n := len(published[0].Samples); len(published) != maxPlots || n > maxSamples || n < maxSamples/2 {
		t.Fatalf("there are %d plots, the first with %d samples", len(published), n)
	}
	j.observe(8, plotting{step: -1}, true)
	samples := j.plots[0].Samples
	if last := samples[len(samples)-1]; len(j.plots) != 9 || last.Step != 8 || last.Values[1] != -1 || !math.IsNaN(last.Values[0]) {
		t.Errorf("there are %d plots, and the first has %v", len(j.plots), samples)
	}
	for _, sample := range published[0].Samples {
		if sample.Values[1] != float64(sample.Step) {
			t.Fatalf("a published frame has changed: %v", sample)
		}
	}
}
