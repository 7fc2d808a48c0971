package tactix

import (
	"errors"
	"regexp"
	"strconv"
	"testing"
)

func TestSolver_MemoryEstimateGrowsWithTheBoard(t *testing.T) {
	figure, previous := regexp.MustCompile(`needs (?:about|more than) (\S+) GiB`), 0.0
	for _, size := range [][2]int{{7, 7}, {7, 9}, {9, 9}, {9, 11}, {11, 11}, {15, 15}, {25, 25}, {101, 101}} {
		board, _ := RandomBoard(size[0], size[1], 1, 0)
		_, err := (&Solver{Memory: 8 << 30}).Nimsum(t.Context(), board)
		if !errors.Is(err, ErrMemory) || !figure.MatchString(err.Error()) {
			t.Fatalf("%v: %v", size, err)
		}
		needed, _ := strconv.ParseFloat(figure.FindStringSubmatch(err.Error())[1], 64)
		t.Log(size, err)
		if needed <= previous {
			t.Errorf("%v: %v, but a smaller board needs %g", size, err, previous)
		}
		previous = needed
	}
}
