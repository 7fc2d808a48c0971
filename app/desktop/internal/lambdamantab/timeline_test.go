package lambdamantab

import (
	"math/rand/v2"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"
	"time"

	"botarcade/app/session"
	"botarcade/engines/lambdaman"
	"botarcade/engines/match"
)

// field lets a game last: 256 ghosts pace a corridor of their own, away from 48,000 pills.
func field() string {
	wall := strings.Repeat("#", 256)
	rows := []string{wall, "#" + strings.Repeat("=", 254) + "#", "#=#=" + wall[4:], wall}
	for y := len(rows); y < 255; y++ {
		rows = append(rows, "#"+strings.Repeat([]string{"..", ".#"}[y%2], 127)+"#")
	}
	rows[128] = rows[128][:127] + `\%` + rows[128][129:]
	return strings.Join(append(rows, wall), "\n")
}

// roamer goes a pseudo-random way at each step, and so plays the longest game there can be.
const roamer = `LDC 1|LDF step|CONS|RTN
	step: LD 0 0|LDC 1664525|MUL|LDC 1013904223|ADD|ST 0 0|LD 0 0|LD 0 0|LDC 1073741824|DIV|LDC 2|ADD|CONS|RTN`

// BenchmarkTimeline plays a whole game on a 256x256 map in a session, as the
// window does when flat out, and then seeks to random steps.
func BenchmarkTimeline(b *testing.B) {
	game := lambdaman.Game()
	defaults := match.Setup{}
	for i, slot := range game.Slots {
		defaults.Parts = append(defaults.Parts, game.Load(i, slot.Default).Part)
	}
	built := func(slot int, name, text string) match.Part {
		part, err := game.Rebuild(slot, match.Source{Origin: match.FromFile, Name: name, Data: []byte(strings.ReplaceAll(text, "|", "\n"))})
		if err != nil {
			b.Fatal(err)
		}
		return part
	}
	b.Run("megalopolis", func(b *testing.B) {
		measureTimeline(b, game, defaults.With(mapSlot, game.Load(mapSlot, "builtin:megalopolis").Part))
	})
	safe := defaults.With(mapSlot, built(mapSlot, "field.txt", field()))
	b.Run("cleared", func(b *testing.B) { measureTimeline(b, game, safe) })
	b.Run("timeout", func(b *testing.B) {
		measureTimeline(b, game, safe.With(manSlot, built(manSlot, "roamer.gcc", roamer)))
	})
}

func measureTimeline(b *testing.B, game *match.Game, setup match.Setup) {
	for b.Loop() {
		debug.FreeOSMemory()
		changed := make(chan struct{}, 1)
		s := session.New(func() {
			select {
			case changed <- struct{}{}:
			default:
			}
		})
		memory, peak := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}, uint64(0)
		until := func(holds func(*session.Frame) bool) {
			for s.Frame() == nil || !holds(s.Frame()) {
				<-changed
				metrics.Read(memory)
				peak = max(peak, memory[0].Value.Uint64()-memory[1].Value.Uint64())
			}
		}
		s.SetSpeed(0)
		s.Start(game, setup, func(err error) {
			if err != nil {
				panic(err) // on the session's goroutine, where b.Fatal would hang
			}
		})
		until(func(f *session.Frame) bool { return f.State.Result() != nil })

		steps, random := s.Frame().Step, rand.New(rand.NewPCG(1, 2))
		var seeks []time.Duration
		for range 40 {
			step, began := random.IntN(steps), time.Now()
			s.Seek(step)
			until(func(f *session.Frame) bool { return f.Step == step })
			seeks = append(seeks, time.Since(began))
		}
		s.Close()
		slices.Sort(seeks)
		b.ReportMetric(float64(steps), "steps")
		b.ReportMetric(float64(peak>>20), "peak-MiB")
		b.ReportMetric(seeks[len(seeks)/2].Seconds()*1000, "median-seek-ms")
		b.ReportMetric(slices.Max(seeks).Seconds()*1000, "worst-seek-ms")
	}
}
