package debugger

import (
	"context"
	"strings"
	"testing"

	"botarcade/engines/sharedmem"
)

// hoarder has several statements on a line, and SIZE lists that each stop must copy.
const hoarder = `bot.star
def move(chip, memory):
    hoard = [[i] for i in range(SIZE)] + [0] * 40
    total = len([0 for _ in range(100000)])
    for i in range(25):
        total += i; hoard[0] = total; memory[i % 3] = [i]
        if i % 2: print(i)
    return []
`

func TestScript_AStepBackOnATrailIsTheSameStep(t *testing.T) {
	interrupted, cancel := context.WithCancel(t.Context())
	cancel()
	for size, steps := range map[string]int{"1": 90, "5000": 16, "30000": 8} {
		record := play(t, sharedmem.Game(), nil, 1, map[string]string{"thread1": strings.Replace(hoarder, "SIZE", size, 1)})
		plain, quick := open(t, record, 0, 1), open(t, record, 0, 1)
		for i := range steps {
			switch job := quick.PrepareStepBack(ByLine); {
			case job == nil:
			case i%3 == 0:
				go job(t.Context())
			case i%3 == 1:
				job(interrupted)
			default:
				job(t.Context())
			}
			grain := Grain(i%7 != 6)
			must(t, plain.backward(t.Context(), single(grain), false))
			must(t, quick.StepBack(t.Context(), grain))
			if got, want := scriptPrint(quick.View()), scriptPrint(plain.View()); got != want {
				t.Fatalf("with %s lists step %d gives %s, want %s", size, i, got, want)
			}
		}
	}
}

func TestScript_PreparedStepsBackNeedNoRun(t *testing.T) {
	s := open(t, play(t, sharedmem.Game(), nil, 1, map[string]string{"thread1": spender}), 0, 1)
	r, jobs := s.turn.runner.(*scriptRunner), 0
	for range 100 {
		if job := s.PrepareStepBack(ByLine); job != nil {
			job(t.Context())
			jobs++
		}
		before, prepared := r.trail, r.prepared.trail
		must(t, s.StepBack(t.Context(), ByLine))
		if r.trail != before && r.trail != prepared {
			t.Fatal("a step has recorded a trail of its own")
		}
	}
	if jobs > 5 {
		t.Errorf("100 steps took %d runs of the turn", jobs)
	}
}
