package session

import (
	"slices"
	"sort"
	"strings"

	"botarcade/engines/match"
)

const (
	maxLog       = 4000
	maxMarks     = 2000
	maxLineBytes = 1000
	// maxSamples keeps every step of an ordinary game. Longer ones are thinned evenly.
	maxSamples = 8192
)

// Entry is an event, with the step that shows it.
type Entry struct {
	match.Event
	Step int
}

// journal keeps the log and the charts in bounded memory. Frames share its
// slices, so it only appends to them or replaces them.
type journal struct {
	log, marks []Entry
	samples    []match.Sample
	plots      plots
	seats      int
	stride     int
	peaks      []bool    // by series; nil if no chart keeps peaks
	highest    []float64 // since the last sample
	scratch    []float64
}

func newJournal(start match.State, seats int) *journal {
	j := &journal{seats: seats, stride: 1}
	for _, chart := range start.Charts() {
		j.peaks = append(j.peaks, slices.Repeat([]bool{chart.Peaks}, len(chart.Series))...)
	}
	if !slices.Contains(j.peaks, true) {
		j.peaks = nil
	}
	j.observe(0, start, true)
	return j
}

// fork returns a copy that either side can add to.
func (j *journal) fork() *journal {
	return &journal{
		log: slices.Clip(j.log), marks: slices.Clip(j.marks), samples: slices.Clip(j.samples),
		plots: j.plots.fork(), seats: j.seats, stride: j.stride, peaks: j.peaks, highest: slices.Clone(j.highest),
	}
}

func (j *journal) observe(step int, state match.State, advanced bool) {
	// An input before the end has started another future.
	if advanced {
		j.truncate(step - 1)
	} else {
		j.truncate(step)
	}
	for _, event := range state.Events() {
		j.add(Entry{event, step})
	}
	if advanced {
		j.sample(step, state)
	}
}

// rewind forgets a step and all after it, since they will be observed again. The start is not, so its sample stays.
func (j *journal) rewind(step int) {
	start := j.samples[:1:1]
	j.truncate(step - 1)
	if step == 0 {
		j.samples = start
	}
}

// truncate forgets what came after step.
func (j *journal) truncate(step int) {
	cut := func(entries []Entry) []Entry {
		if len(entries) == 0 || entries[len(entries)-1].Step <= step {
			return entries
		}
		return slices.Clip(entries[:sort.Search(len(entries), func(i int) bool { return entries[i].Step > step })])
	}
	j.log, j.marks = cut(j.log), cut(j.marks)
	j.plots.truncate(step)
	if n := len(j.samples); n > 0 && j.samples[n-1].Step > step {
		j.samples = slices.Clip(j.samples[:sort.Search(n, func(i int) bool { return j.samples[i].Step > step })])
		j.highest = j.highest[:0]
	}
}

func (j *journal) add(entry Entry) {
	if len(entry.Text) > maxLineBytes {
		entry.Text = strings.ToValidUTF8(entry.Text[:maxLineBytes], "") + "…"
	}
	if n := len(j.log); n > 0 {
		entry.Step = max(entry.Step, j.log[n-1].Step)
	}
	if len(j.log) == maxLog {
		j.log = thinLog(j.log)
	}
	j.log = append(j.log, entry)
	if entry.Kind < match.Gain {
		return
	}
	if len(j.marks) == maxMarks {
		j.marks = thinMarks(j.marks)
	}
	j.marks = append(j.marks, entry)
}

// thinLog drops the older half, but keeps its first faults and warnings: they explain the rest.
func thinLog(log []Entry) []Entry {
	kept := make([]Entry, 0, maxLog)
	for _, entry := range log[:len(log)/2] {
		if entry.Kind >= match.Gain && len(kept) < maxLog/8 || entry.Warning && len(kept) < maxLog/4 {
			kept = append(kept, entry)
		}
	}
	return append(kept, log[len(log)/2:]...)
}

// thinMarks drops the marks that the timeline would draw on top of their like.
func thinMarks(marks []Entry) []Entry {
	const kinds = int(match.Fault) + 1
	gap := 1 + marks[len(marks)-1].Step*2*kinds/maxMarks
	var next [kinds]int
	kept := make([]Entry, 0, maxMarks)
	for _, mark := range marks {
		if mark.Step >= next[mark.Kind] {
			next[mark.Kind] = mark.Step + gap
			kept = append(kept, mark)
		}
	}
	return kept
}

func (j *journal) sample(step int, state match.State) {
	due := step%j.stride == 0 || state.Result() != nil
	if !due && j.peaks == nil {
		return
	}
	j.scratch = state.Sample(j.scratch[:0])
	j.raise(j.scratch, j.highest)
	j.highest = append(j.highest[:0], j.scratch...)
	if !due {
		return
	}
	j.samples = append(j.samples, match.Sample{Step: step, Time: state.Time(), Values: slices.Clone(j.scratch)})
	j.plots.sample(step, state, j.seats)
	j.highest = j.highest[:0]
	if len(j.samples) > maxSamples {
		j.halve()
	}
}

// raise lifts the peak series in values to those in earlier, which may be empty.
func (j *journal) raise(values, earlier []float64) {
	for i, peak := range j.peaks {
		if peak && i < len(earlier) && earlier[i] > values[i] { // not max, which would spread a NaN
			values[i] = earlier[i]
		}
	}
}

func (j *journal) halve() {
	j.stride *= 2
	j.plots.thin(j.stride)
	kept := make([]match.Sample, 0, maxSamples+1)
	var dropped []float64
	for i, sample := range j.samples {
		if sample.Step%j.stride != 0 && i < len(j.samples)-1 {
			dropped = sample.Values
			continue
		}
		if j.peaks != nil {
			sample.Values = slices.Clone(sample.Values)
			j.raise(sample.Values, dropped)
		}
		kept, dropped = append(kept, sample), nil
	}
	j.samples = kept
}
