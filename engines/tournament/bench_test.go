package tournament

import (
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"botarcade/engines"
	"botarcade/engines/connect4"
	"botarcade/engines/match"
)

// BenchmarkWorkers reports how many times the games of one worker two play.
func BenchmarkWorkers(b *testing.B) {
	games := map[string]int{"sharedmem": 80, "connect4": 2000, "lambdaman": 4, "life": 16, "tactix": 300}
	stages := map[string][]string{"lambdaman": {"builtin:courtyard", "builtin:arcade", "builtin:warren"}} // the larger maps take minutes
	for _, game := range engines.Games() {
		b.Run(game.ID, func(b *testing.B) {
			tournament := prepare(b, Settings{Game: game, Games: games[game.ID], Stages: stages[game.ID]})
			var spent [3]time.Duration
			played := 0
			for b.Loop() {
				for _, workers := range []int{1, 2, 2, 1} {
					began := time.Now()
					played += playOut(b, tournament, workers, Shard{}, filepath.Join(b.TempDir(), "log")).Played
					spent[workers] += time.Since(began)
				}
			}
			b.ReportMetric(float64(played)/2/spent[2].Seconds(), "games/s")
			b.ReportMetric(spent[1].Seconds()/spent[2].Seconds(), "x-one-worker")
		})
	}
}

// liveBytes returns the heap that is in use during a tournament's last game.
func liveBytes(t testing.TB, settings Settings) float64 {
	run, err := prepare(t, settings).Open(t.Context(), Shard{}, filepath.Join(t.TempDir(), "log"))
	must(t, err)
	var memory runtime.MemStats
	must(t, run.Play(t.Context(), 1, func(o Outcome, _ match.Record) error {
		if o.Number == run.total {
			runtime.GC()
			runtime.GC() // the second empties the pools
			runtime.ReadMemStats(&memory)
		}
		return nil
	}))
	must(t, run.Close())
	return float64(memory.HeapAlloc)
}

// BenchmarkMemory reports the live heap of 100,000 games against that of 10,000.
func BenchmarkMemory(b *testing.B) {
	for b.Loop() {
		few := liveBytes(b, Settings{Game: connect4.Game(), Games: 1000})
		many := liveBytes(b, Settings{Game: connect4.Game(), Games: 10000})
		b.ReportMetric(many/1024, "KiB")
		b.ReportMetric(many/few, "x-a-tenth")
	}
}

func TestPlay_TenTimesTheGamesTakeNoMoreMemory(t *testing.T) {
	few, many := liveBytes(t, diceSettings(t, 600)), liveBytes(t, diceSettings(t, 6000))
	if perGame := (many - few) / (3 * 5400); perGame > 4 {
		t.Errorf("the heap grows from %.0f to %.0f bytes", few, many)
	}
}

// BenchmarkFirstFigures times the wait for a verdict's first figures on one worker,
// with the champion on trial at each game's default table.
func BenchmarkFirstFigures(b *testing.B) {
	for _, game := range engines.Games() {
		b.Run(game.ID, func(b *testing.B) {
			c := Comparison{Game: game, Seats: []int{0}, Setup: match.Setup{Seed: 1}}
			for slot, info := range game.Slots {
				c.Setup.Parts = append(c.Setup.Parts, game.Load(slot, info.Default).Part)
			}
			c.Old, c.New = c.Setup.Parts[0], game.Load(0, "builtin:champion").Part
			if c.New == nil {
				c.New = c.Old
			}
			for b.Loop() {
				must(b, c.table().try(b.Context(), 0, true).err)
			}
		})
	}
}
