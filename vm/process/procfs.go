package process

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// These functions read Linux's /proc. Where there is none they find nothing.

const maxTreeSize = 256

func threadsOf(pid int) []string {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*", pid))
	return threads
}

func numbersIn(file string) []int64 {
	data, _ := os.ReadFile(file)
	var numbers []int64
	for field := range strings.FieldsSeq(string(data)) {
		if n, err := strconv.ParseInt(field, 10, 64); err == nil {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// processTree lists a process and its living descendants.
func processTree(pid int) []int {
	pids := []int{pid}
	for i := 0; i < len(pids) && i < maxTreeSize; i++ {
		for _, thread := range threadsOf(pids[i]) {
			for _, child := range numbersIn(thread + "/children") {
				pids = append(pids, int(child))
			}
		}
	}
	return pids
}

// queueTimes tells for each thread of a process tree how long it has waited for a CPU in all.
func queueTimes(pid int) map[string]time.Duration {
	times := map[string]time.Duration{}
	for _, member := range processTree(pid) {
		for _, thread := range threadsOf(member) {
			if stats := numbersIn(thread + "/schedstat"); len(stats) > 1 {
				times[thread] = time.Duration(stats[1])
			}
		}
	}
	return times
}
