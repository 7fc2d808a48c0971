package editloop

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"botarcade/app/session"
	"botarcade/engines/connect4"
	"botarcade/engines/life"
	"botarcade/engines/match"
)

// model works a Loop at random, and knows what the person may expect of it.
type model struct {
	*bench
	t     *rapid.T
	files []string
	// bot gives a good source, and action a person's move.
	bot    func(version int) string
	action func(*rapid.T) string
	saves  int
	// good has each file's last good content, and isBroken whether a broken save has followed it.
	good     map[string]string
	isBroken map[string]bool
	// made has, for each move that a person made, the game up to and including it.
	made    []string
	records []match.Record
}

// movesOf lists the people's moves, each with all of theirs before it.
func movesOf(record match.Record) (histories []string) {
	history := ""
	for _, input := range record.Inputs {
		if input.Kind != match.InputSwap {
			history += fmt.Sprintf("%d:%d:%s ", input.Step, input.Seat, input.Action)
			histories = append(histories, history)
		}
	}
	return histories
}

// settle waits until the seats have caught up with the files, and the games with all commands.
func (m *model) settle() {
	m.until("the builds", func() bool {
		for slot := range 2 {
			seat := m.Seat(slot)
			stale := session.IsFile(seat.Ref) && (m.isBroken[seat.Ref] != (seat.Diagnostics.Err() != nil) ||
				!m.isBroken[seat.Ref] && string(seat.Part.Source().Data) != m.good[seat.Ref])
			if seat.Building || stale {
				return false
			}
		}
		return m.OwnFrame() != nil
	})
	// A refused action passes through the same queues as any command, and a command may lead to another.
	for range 3 {
		answered := false
		m.own.Act(match.NoSeat, "", m.then(func(error) { answered = true }))
		m.until("the session", func() bool { return answered })
	}
}

// ownRecord is exact, where a frame may lag.
func (m *model) ownRecord() match.Record {
	m.saves++
	mark := "mark " + strconv.Itoa(m.saves)
	m.own.Note(match.NoSeat, mark)
	var frame *session.Frame
	m.until("a frame", func() bool {
		frame = m.OwnFrame()
		return slices.ContainsFunc(frame.Log, func(entry session.Entry) bool { return entry.Text == mark })
	})
	return frame.Record
}

func (m *model) check() {
	m.settle()
	record := m.ownRecord()
	m.records = append(m.records, record)
	for slot, part := range record.PartsAt(record.Steps)[:2] {
		seat := m.Seat(slot)
		if !m.Outdated(slot) && part != seat.Part {
			m.t.Fatalf("seat %d shows %+v, but its game has %+v", slot, seat, part)
		}
		if seat.Version == LastGood && seat.Part.Source().Path != seat.Ref {
			m.t.Fatalf("seat %d calls %s its last good version", slot, seat.Part.Source().Name)
		}
	}
	if record.Setup.Seed != m.Setup().Seed {
		m.t.Fatalf("the setup has seed %d, and the game %d", m.Setup().Seed, record.Setup.Seed)
	}
	kept := movesOf(record)
	for _, earlier := range m.earlierGames() {
		kept = append(kept, movesOf(earlier)...)
	}
	for _, history := range m.made {
		if !slices.Contains(kept, history) {
			m.t.Fatalf("the moves %q are lost", history)
		}
	}
}

func (m *model) actions() map[string]func(*rapid.T) {
	file := rapid.SampledFrom(m.files)
	return map[string]func(*rapid.T){
		"": func(*rapid.T) { m.check() },
		"save": func(t *rapid.T) {
			m.saves++
			path := file.Draw(t, "file")
			m.good[path], m.isBroken[path] = m.bot(m.saves), false
			save(t, path, m.good[path])
			m.settle()
			for slot := range 2 {
				if m.Seat(slot).Ref == path && m.Outdated(slot) {
					t.Fatalf("the save has not reached seat %d of the game", slot)
				}
			}
		},
		"break": func(t *rapid.T) {
			path, serial, parts := file.Draw(t, "file"), m.OwnFrame().Serial, m.Setup().Parts
			m.isBroken[path] = true
			save(t, path, ") this does not build\n")
			m.settle()
			if m.OwnFrame().Serial != serial || !slices.Equal(m.Setup().Parts, parts) {
				t.Fatalf("a broken save changed the game")
			}
		},
		"seat": func(t *rapid.T) {
			refs := append([]string{match.HumanRef, match.HumanRef, m.config.Game.Slots[0].Default}, m.files...)
			m.Choose(rapid.IntRange(0, 1).Draw(t, "slot"), rapid.SampledFrom(refs).Draw(t, "ref"))
		},
		"move": func(t *rapid.T) {
			seat := rapid.IntRange(0, 1).Draw(t, "seat")
			if m.Replay() != "" || m.act(seat, m.action(t)) != nil {
				return
			}
			m.own.Step(1) // an answer is recorded when its step is played
			m.settle()
			m.made = append(m.made, movesOf(m.ownRecord())...)
		},
		"seek":    func(t *rapid.T) { m.Session().Seek(rapid.IntRange(0, 12).Draw(t, "step")) },
		"restart": func(*rapid.T) { m.Restart() },
		"seed":    func(t *rapid.T) { m.SetSeed(rapid.Uint64Range(1, 3).Draw(t, "seed")) },
		"policy": func(t *rapid.T) {
			m.SetOnSave(rapid.SampledFrom([]OnSave{RestartOnSave, SwapOnSave}).Draw(t, "policy"))
		},
		"accept":     func(*rapid.T) { m.AcceptOffer() },
		"bring back": func(*rapid.T) { m.BringBack() },
		"replay": func(t *rapid.T) {
			serial := m.OwnFrame().Serial
			m.OpenReplay("a replay", m.records[rapid.IntRange(0, 99).Draw(t, "record")%len(m.records)], -1)
			m.untilFrame("the replay", func(f *session.Frame) bool { return f.Serial != serial })
			if rapid.Bool().Draw(t, "back") {
				m.CloseReplay()
			}
			m.settle()
			if m.OwnFrame().Serial != serial {
				t.Fatalf("a replay replaced the person's game")
			}
		},
	}
}

func TestLoop_KeepsItsPromisesUnderRandomWork(t *testing.T) {
	if !slices.ContainsFunc(os.Args, func(arg string) bool { return strings.HasPrefix(arg, "-rapid.") }) {
		_ = flag.Set("rapid.seed", "1")
		_ = flag.Set("rapid.checks", "10")
	}
	for name, setUp := range map[string]func(*model) (*match.Game, string){
		"connect4": func(m *model) (*match.Game, string) {
			m.bot = func(version int) string { return always(version%7) + fmt.Sprintf("# %d\n", version) }
			m.action = func(t *rapid.T) string { return strconv.Itoa(rapid.IntRange(0, 6).Draw(t, "column")) }
			return connect4.Game(), ".asm"
		},
		"life": func(m *model) (*match.Game, string) {
			m.bot = func(version int) string { return blockBot + fmt.Sprintf("# %d\n", version) }
			m.action = func(t *rapid.T) string { return fmt.Sprintf("place %d,50", rapid.IntRange(0, 99).Draw(t, "x")) }
			return life.Game(), ".star"
		},
	} {
		t.Run(name, func(outer *testing.T) {
			rapid.Check(outer, func(t *rapid.T) {
				m, folder := &model{t: t, good: map[string]string{}, isBroken: map[string]bool{}}, outer.TempDir()
				game, extension := setUp(m)
				for _, name := range []string{"a", "b"} {
					path := filepath.Join(folder, name+extension)
					m.files, m.good[path] = append(m.files, path), m.bot(0)
					save(t, path, m.good[path])
				}
				refs := map[string]string{game.Slots[0].Key: match.HumanRef, game.Slots[1].Key: m.files[0], "player3": ""}
				m.bench = openBench(t, folder, game, Choices{Seed: 1, Refs: refs}, nil)
				defer m.close()
				m.SetSpeed(200)
				t.Repeat(m.actions())
			})
		})
	}
}
