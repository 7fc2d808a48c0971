//go:build unix

package debugger

import (
	"strings"
	"syscall"
	"testing"
	"time"

	"botarcade/engines/tactix"
)

const searcher = `bot.star
def search(rows, depth, seen):
    key = (rows, depth)
    if depth == 0 or key in seen:
        return seen.get(key, rows[0] % 7)
    best = -99
    for i in range(len(rows)):
        child = rows[:i] + (rows[i] * 3 % 1009 + 1,) + rows[i + 1:]
        best = max(best, -search(child, depth - 1, seen))
    seen[key] = best
    return best

def move(chip, memory):
    return search((1, 2, 3, 4, 5, 6, 7), 30, {})
`

const grower = `bot.star
def move(chip, memory):
    root, x = {"visits": 0, "children": []}, 7
    while True:
        node = root
        while len(node["children"]) == 3:
            node["visits"] += 1
            x = (x * 1103 + 12345) % 32749
            node = node["children"][x % 3]
        node["children"].append({"visits": 0, "children": []})
`

// BenchmarkScriptStepBack goes back from the end of a turn that uses all of TacTix's budget:
// with nothing prepared, and after pauses in which the window prepares the steps.
func BenchmarkScriptStepBack(b *testing.B) {
	for name, source := range map[string]string{"arithmetic": spender, "search": searcher, "tree": grower} {
		record := play(b, tactix.Game(), nil, 1, map[string]string{"player1": strings.Replace(source, "move(", "take(", 1)})
		for _, pace := range []string{"at-once", "after-a-pause"} {
			b.Run(name+"/"+pace, func(b *testing.B) {
				d, err := Open(b.Context(), record, 0, 1)
				must(b, err)
				steps := d.View().Script.Steps
				var total, worst time.Duration
				for b.Loop() {
					if pace == "after-a-pause" {
						b.StopTimer()
						if job := d.PrepareStepBack(ByLine); job != nil {
							job(b.Context())
						}
						b.StartTimer()
					}
					start := cpuTime(b)
					must(b, d.StepBack(b.Context(), ByLine))
					d.View()
					took := cpuTime(b) - start
					total += took
					worst = max(worst, took)
				}
				b.ReportMetric(1e3*total.Seconds()/float64(b.N), "cpu-ms/op")
				b.ReportMetric(1e3*worst.Seconds(), "worst-cpu-ms")
				b.ReportMetric(float64(steps), "steps/turn")
			})
		}
	}
}

// cpuTime is what the process has used, with its garbage collector.
func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	must(b, syscall.Getrusage(syscall.RUSAGE_SELF, &usage))
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
