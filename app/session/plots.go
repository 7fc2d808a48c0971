package session

import (
	"math"
	"slices"
	"sort"

	"botarcade/engines/match"
)

// maxPlots bounds the names that the bots of one game may plot.
const maxPlots = 32

// Plot is what the bots have plotted under one name. A sample has a value for each seat, or NaN.
type Plot struct {
	Name    string
	Samples []match.Sample
}

// plots is the journal's list. Frames get a copy of it, but share the samples, which are only appended to or replaced.
type plots []Plot

// sample adds what each bot plotted in its latest turn.
func (p *plots) sample(step int, state match.State, seats int) {
	drawings, ok := state.(match.Drawings)
	if !ok {
		return
	}
	for seat := range seats {
		for _, plotted := range drawings.Drawing(seat).Plots {
			plot := p.named(plotted.Name)
			if plot == nil {
				continue
			}
			if n := len(plot.Samples); n == 0 || plot.Samples[n-1].Step != step {
				plot.Samples = append(plot.Samples, match.Sample{Step: step, Time: state.Time(), Values: slices.Repeat([]float64{math.NaN()}, seats)})
			}
			plot.Samples[len(plot.Samples)-1].Values[seat] = plotted.Value
		}
	}
}

// named returns nil if the name is new and there is no room for it.
func (p *plots) named(name string) *Plot {
	at := slices.IndexFunc(*p, func(plot Plot) bool { return plot.Name == name })
	if at >= 0 {
		return &(*p)[at]
	}
	if len(*p) == maxPlots {
		return nil
	}
	*p = append(*p, Plot{Name: name})
	return &(*p)[len(*p)-1]
}

func (p plots) fork() plots {
	forked := slices.Clone(p)
	for i := range forked {
		forked[i].Samples = slices.Clip(forked[i].Samples)
	}
	return forked
}

// truncate forgets what came after step.
func (p *plots) truncate(step int) {
	for i := range *p {
		samples := (*p)[i].Samples
		if n := len(samples); samples[n-1].Step > step {
			(*p)[i].Samples = slices.Clip(samples[:sort.Search(n, func(i int) bool { return samples[i].Step > step })])
		}
	}
	*p = slices.DeleteFunc(*p, func(plot Plot) bool { return len(plot.Samples) == 0 })
}

// thin keeps the samples at multiples of stride, and each plot's last.
func (p plots) thin(stride int) {
	for i, plot := range p {
		last := plot.Samples[len(plot.Samples)-1].Step
		p[i].Samples = slices.DeleteFunc(slices.Clone(plot.Samples), func(s match.Sample) bool { return s.Step%stride != 0 && s.Step != last })
	}
}
