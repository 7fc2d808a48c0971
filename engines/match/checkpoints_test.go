package match

import "testing"

func TestCheckpoints_StayInBoundedMemoryAndSpreadOut(t *testing.T) {
	const steps, each = 20_000, checkpointBytes / 100
	var kept checkpoints
	for step := 1; step <= steps; step++ {
		kept = kept.with(checkpoint{step: step, bytes: each})
	}
	if len(kept) != 100 {
		t.Errorf("%d checkpoints are kept, where 100 fit", len(kept))
	}
	for step := range steps {
		if gap := step - kept.latest(step); gap > steps/20 || step > steps-50 && gap > 100 {
			t.Fatalf("step %d is %d steps from a checkpoint", step, gap)
		}
	}
}
