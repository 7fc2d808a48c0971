package session

import (
	"fmt"
	"math"
	"slices"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"botarcade/engines/connect4"
	"botarcade/engines/match"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var game = connect4.Game()

const spin = ".label _a\nnop\nj _a"

func always(column int) string { return fmt.Sprintf(".label _a\nlw r0, %d\nyield\nj _a", column) }

func part(t *testing.T, source string) match.Part {
	t.Helper()
	if source == match.HumanRef {
		return match.Human
	}
	built, err := game.Rebuild(0, match.Source{Origin: match.FromFile, Name: "bot.asm", Data: []byte(source)})
	if err != nil {
		t.Fatal(err)
	}
	return built
}

type watched struct {
	*Session
	t      *testing.T
	frames atomic.Int64
}

func open(t *testing.T) *watched {
	w := &watched{t: t}
	w.Session = New(func() { w.frames.Add(1) })
	t.Cleanup(w.Close)
	return w
}

func (w *watched) start(first, second string) *watched {
	setup := match.Setup{Options: match.Options{"budget": "1000000000000"}, Parts: []match.Part{part(w.t, first), part(w.t, second)}}
	w.Start(game, setup, nil)
	return w
}

func (w *watched) await(playing bool, columns ...int) *Frame {
	w.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
		if f := w.Frame(); f != nil && f.Playing == playing && slices.Equal(f.State.(*connect4.State).Columns(), columns) {
			return f
		}
	}
	w.t.Fatalf("want %v, playing %v; the frame is %+v", columns, playing, w.Frame())
	return nil
}

func (w *watched) expectRest() {
	w.t.Helper()
	time.Sleep(100 * time.Millisecond)
	before := w.frames.Load()
	time.Sleep(100 * time.Millisecond)
	if w.frames.Load() > before+1 {
		w.t.Error("frames keep coming")
	}
}

func TestSession_PlaysSeeksAndSteps(t *testing.T) {
	s := open(t).start(always(0), always(1))
	end := s.await(false, 0, 1, 0, 1, 0, 1, 0)
	if len(end.Samples) != 8 || len(end.Marks) != 1 || end.Status() != "Red wins: four in a row on move 7" {
		t.Errorf("the last frame is %+v", end)
	}
	s.Seek(2)
	s.await(false, 0, 1)
	s.Step(1)
	s.Step(1)
	s.Step(-1)
	back := s.await(false, 0, 1, 0)
	if back.Record.Steps != 7 || len(back.Log) != len(end.Log) {
		t.Errorf("going back lost or repeated something: %+v", back)
	}
	s.expectRest()
}

func TestSession_SeekLatestNeitherPausesNorPlays(t *testing.T) {
	s := open(t).start(always(0), match.HumanRef)
	s.await(true, 0)
	s.Seek(0)
	s.await(false)
	s.SeekLatest()
	s.await(false, 0)

	s.Play()
	s.await(true, 0)
	s.SeekLatest()
	s.SetSpeed(1) // which shows in a frame only after the seek
	for s.Frame().Interval != time.Second {
		s.await(true, 0)
	}
	s.await(true, 0)
}

func TestSession_SwapDropsTheOldFuture(t *testing.T) {
	s := open(t).start(always(0), always(1))
	old := s.await(false, 0, 1, 0, 1, 0, 1, 0)
	oldLog := slices.Clone(old.Log)
	s.Seek(2)
	s.Swap(0, part(t, always(5)), nil)
	s.Play()
	f := s.await(false, 0, 1, 5, 1, 5, 1, 5, 1)
	if len(f.Samples) != 9 || len(f.Marks) != 1 || f.Marks[0].Step != 8 {
		t.Errorf("samples %v, marks %v", f.Samples, f.Marks)
	}
	if !slices.Equal(old.Log, oldLog) {
		t.Error("an old frame changed")
	}
}

func TestSession_TakesMovesAndUndoesThem(t *testing.T) {
	s := open(t).start(match.HumanRef, always(1))
	s.Act(0, "3", nil)
	s.await(true, 3, 1)
	s.Act(0, "4", nil)
	s.await(true, 3, 1, 4, 1)
	s.expectRest()
	s.Undo()
	if f := s.await(true, 3, 1); f.Record.Steps != 2 || !slices.Equal(f.Waiting, []int{0}) {
		t.Errorf("after undo: %+v", f)
	}
	refusal := make(chan error)
	s.Act(0, "8", func(err error) { refusal <- err })
	if <-refusal == nil {
		t.Error("column 8 was taken")
	}
}

func TestSession_AnEndlessStepHoldsNothingUp(t *testing.T) {
	s := open(t).start(always(2), spin)
	s.Pause()
	s.Step(1)
	s.await(false, 2)
	s.Play()
	s.await(true, 2)
	s.Pause()
	s.await(false, 2)
	s.Play()
	s.await(true, 2)
	s.Swap(1, part(t, always(3)), nil)
	s.await(false, 2, 3, 2, 3, 2, 3, 2)
	s.start(spin, spin).await(true)
}

func TestSession_ShowsTheMoveBeforeAnEndlessStep(t *testing.T) {
	open(t).start(always(2), spin).await(true, 2)
}

func TestSession_RestsWhileHidden(t *testing.T) {
	s := open(t)
	s.SetHidden(true)
	s.start(always(0), always(1)).await(true)
	s.expectRest()
	s.await(true)
	s.SetHidden(false)
	s.await(false, 0, 1, 0, 1, 0, 1, 0)
}

func TestSession_SaysWhyARecordCannotGoOn(t *testing.T) {
	setup, _ := game.Complete(match.Setup{Parts: []match.Part{match.Human, match.Human}})
	s := open(t)
	s.Open(match.Record{Game: game, Setup: setup, Steps: 3, Inputs: []match.Input{
		{Step: 0, Kind: match.InputAnswer, Seat: 0, Action: "1"},
		{Step: 1, Kind: match.InputAnswer, Seat: 1, Action: "left"},
	}}, nil)
	if f := s.await(false, 1); f.Trouble == "" {
		t.Error("no trouble is shown")
	}
	s.expectRest()
}

// spiky is a long game with one peak, and an event at every step.
type spiky struct {
	match.State
	step int
}

func (spiky) Charts() []match.Chart {
	return []match.Chart{{Series: make([]match.Series, 1), Peaks: true}}
}
func (s spiky) Time() int           { return s.step }
func (spiky) Result() *match.Result { return nil }
func (s spiky) Events() []match.Event {
	return []match.Event{{Kind: match.EventKind(s.step % 5)}}
}

func (s spiky) Sample(values []float64) []float64 {
	return append(values, map[int]float64{0: math.NaN(), 1237: 99, 77_777: 42}[s.step])
}

func TestJournal_KeepsAWarningOfAChattyBot(t *testing.T) {
	j := newJournal(spiky{}, 2)
	for step := range 3 * maxLog {
		j.add(Entry{Step: step, Event: match.Event{Kind: match.EventKind(step % 5), Warning: step == maxLog+1}})
	}
	if !slices.ContainsFunc(j.log, func(entry Entry) bool { return entry.Warning }) {
		t.Error("the warning was dropped")
	}
}

func TestJournal_StaysBoundedAndKeepsPeaks(t *testing.T) {
	j := newJournal(spiky{}, 2)
	for step := 1; step <= 200_000; step++ {
		j.observe(step, spiky{step: step}, true)
	}
	total := 0.0
	for _, sample := range j.samples[1:] {
		total += sample.Values[0]
	}
	if len(j.samples) > maxSamples || len(j.samples) < maxSamples/2 || total != 99+42 {
		t.Errorf("%d samples add up to %v", len(j.samples), total)
	}
	if len(j.log) > maxLog || len(j.marks) > maxMarks || j.marks[0].Step != 2 || j.log[len(j.log)-1].Step != 200_000 {
		t.Errorf("%d entries, %d marks from step %d", len(j.log), len(j.marks), j.marks[0].Step)
	}
}
