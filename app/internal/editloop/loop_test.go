package editloop

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"botarcade/app/session"
	"botarcade/app/watch"
	"botarcade/engines/connect4"
	"botarcade/engines/life"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/crash"
)

func TestLoop_AReplayLeavesTheOwnGameUntouched(t *testing.T) {
	b, _ := hotSeat(t, nil)
	early := b.OwnFrame().Record
	_ = b.act(1, "3")
	own := b.untilMoves(0, 3, 0)
	b.OpenReplay("early", early, 0)
	b.untilMoves()
	b.Restart() // of the replay
	b.untilMoves(0)
	b.CloseReplay()
	if back := b.untilMoves(0, 3, 0); back.Serial != own.Serial || len(back.Log) != len(own.Log) || len(back.Samples) != len(own.Samples) {
		t.Errorf("the game was %+v, and is %+v", own, back)
	}
}

func TestLoop_MovesInAReplayAreKept(t *testing.T) {
	b, _ := hotSeat(t, nil)
	b.OpenReplay("start", b.OwnFrame().Record, 1)
	b.untilFrame("the replay", func(f *session.Frame) bool { return f.Step == 1 })
	_ = b.act(1, "5")
	b.untilMoves(0, 5, 0)
	b.CloseReplay()
	b.until("the kept game", func() bool { return len(b.earlierGames()) == 1 })
}

func TestLoop_EveryRestartSaysWhyAndCanBeUndone(t *testing.T) {
	for reason, restart := range map[string]func(b *bench, red string){
		"Restarted.":            func(b *bench, _ string) { b.Restart() },
		"red.asm was saved":     func(b *bench, red string) { save(t, red, always(6)) },
		"the seed is now 9":     func(b *bench, _ string) { b.SetSeed(9) },
		"is now 8":              func(b *bench, _ string) { _ = b.SetOption("width", "8") },
		"Yellow is now greedy.": func(b *bench, _ string) { b.Choose(1, "builtin:greedy") },
	} {
		b, red := hotSeat(t, nil)
		_ = b.act(1, "3")
		played := b.untilMoves(0, 3, 0)
		restart(b, red)
		if offer := b.untilOffer("Undo restart"); !strings.Contains(offer.Text, reason) {
			t.Errorf("got %q, want %q", offer.Text, reason)
		}
		if kept := b.earlierGames(); len(kept) != 1 || kept[0].Steps != 3 {
			t.Errorf("%s: the kept games are %+v", reason, kept)
		}
		b.AcceptOffer()
		back := b.untilFrame("the old game", func(f *session.Frame) bool {
			return f.Serial > played.Serial && slices.Equal(columnsOf(f), []int{0, 3, 0})
		})
		if setup := b.Setup(); setup.Seed != 1 || setup.Options["width"] != "7" || b.Seat(1).Ref != match.HumanRef || !slices.Equal(back.Log, played.Log) {
			t.Errorf("%s: it came back with %+v and the log %v", reason, setup, back.Log)
		}
		_ = b.act(1, "4")
		b.untilMoves(0, 3, 0, 4, 0)
		if saved := strings.Contains(reason, "saved"); saved {
			b.until("the seat to say that its game has an earlier save", func() bool { return b.Outdated(0) })
		}
	}
}

func TestLoop_AMoveInThePastCanBeUndone(t *testing.T) {
	b, _ := hotSeat(t, nil)
	_ = b.act(1, "3")
	b.untilMoves(0, 3, 0)
	b.Session().Seek(1)
	_ = b.act(1, "5")
	b.untilMoves(0, 5, 0)
	b.untilOffer("Undo")
	b.AcceptOffer()
	b.untilMoves(0, 3, 0)
	b.until("the other branch to be kept", b.CanBringBack)
	b.BringBack()
	b.untilMoves(0, 5, 0)
}

func TestLoop_AGameInProgressOutlivesTheApp(t *testing.T) {
	b, red := hotSeat(t, nil)
	_ = b.act(1, "3")
	b.untilMoves(0, 3, 0)
	b.until("the game to be on disk in case of a kill", func() bool {
		record, err := match.OpenReplay(filepath.Join(b.folder, "games", currentName), b.config.Games)
		return err == nil && record.Steps == 3
	})
	b.close()

	again := openBench(t, b.folder, connect4.Game(), b.choices, nil)
	defer again.close()
	again.untilMoves(0, 3, 0)
	_ = again.act(1, "4")
	again.untilMoves(0, 3, 0, 4, 0)
	again.close()

	save(t, red, always(6))
	changed := openBench(t, b.folder, connect4.Game(), b.choices, nil)
	defer changed.close()
	changed.untilMoves(6)
	changed.untilOffer("Open it")
	changed.AcceptOffer()
	changed.untilMoves(0, 3, 0, 4, 0)
}

func TestLoop_ASaveKeepsAPauseAndItsStep(t *testing.T) {
	b, red := hotSeat(t, nil)
	b.Choose(1, red)
	b.untilFrame("the end", func(f *session.Frame) bool { return f.State.Result() != nil })
	b.Session().Seek(2)
	b.untilMoves(0, 0)
	save(t, red, always(5))
	if f := b.untilMoves(5, 5); f.Playing {
		t.Error("the save ended the pause")
	}
}

func TestLoop_AFileThatIsBrokenAtTheStartSaysWhatPlays(t *testing.T) {
	folder := t.TempDir()
	broken, missing := filepath.Join(folder, "broken.asm"), filepath.Join(folder, "missing.asm")
	save(t, broken, "nonsense\n")
	b := openBench(t, folder, connect4.Game(), Choices{Refs: map[string]string{"first": broken, "second": missing}}, func(config *Config) {
		config.LastGood = func(path string) (match.Source, bool) {
			return match.Source{Origin: match.FromFile, Name: "broken.asm", Data: []byte(always(2))}, path == broken
		}
	})
	defer b.close()
	b.untilFrame("the kept version's move", func(f *session.Frame) bool { return f.Step > 0 && columnsOf(f)[0] == 2 })
	if seat := b.Seat(0); seat.Version != LastGood || seat.Missing || seat.Diagnostics.Err() == nil {
		t.Errorf("the broken file's seat is %+v", seat)
	}
	if seat := b.Seat(1); seat.Version != StandIn || !seat.Missing || seat.Part.Source().Origin != match.FromBuiltin {
		t.Errorf("the missing file's seat is %+v", seat)
	}
}

// withBuild replaces the build of the sources that contain a word.
func withBuild(word string, build func(context.Context)) func(*Config) {
	return func(config *Config) {
		plain := config.Game.Build
		config.Game.BuildContext = func(ctx context.Context, slot int, src match.Source, include match.Include) (match.Part, vm.Diagnostics) {
			if strings.Contains(string(src.Data), word) {
				build(ctx)
			}
			return plain(slot, src, include)
		}
	}
}

func TestLoop_ASlowBuildHoldsNothingUpAndIsCancelled(t *testing.T) {
	var running atomic.Int32
	b, red := hotSeat(t, withBuild("slow", func(ctx context.Context) {
		running.Add(1)
		<-ctx.Done()
		running.Add(-1)
	}))
	save(t, red, "# slow\n"+always(1))
	b.until("the build", func() bool { return running.Load() == 1 })
	b.Choose(1, "builtin:greedy")
	b.untilFrame("the other seat's change", func(f *session.Frame) bool { return !match.IsHuman(f.Parts[1]) })
	save(t, red, always(2))
	b.untilFrame("the later save", func(f *session.Frame) bool { return f.Step > 0 && columnsOf(f)[0] == 2 })
	b.until("the slow build to be cancelled", func() bool { return running.Load() == 0 })
	save(t, red, "# slow again\n"+always(3))
	b.until("the build", func() bool { return running.Load() == 1 })
	b.close()
	b.until("the build to be cancelled at the exit", func() bool { return running.Load() == 0 })
}

func TestLoop_APanicInABuildIsAnErrorOfThatSave(t *testing.T) {
	crash.SetFolder(t.TempDir())
	b, red := hotSeat(t, withBuild("explode", func(context.Context) { panic("a bug") }))
	save(t, red, "# explode\n")
	b.until("the error", func() bool { return strings.Contains(b.Seat(0).Diagnostics.Error(), "a bug; the stack trace is in") })
	_ = b.act(1, "3")
	b.untilMoves(0, 3, 0)
}

func TestSeats_OneFileInBothSeatsChangesBothAtOnce(t *testing.T) {
	game, path := connect4.Game(), filepath.Join(t.TempDir(), "both.asm")
	b := &bench{t: t, queue: NewQueue()}
	watcher := watch.New()
	defer watcher.Close()
	var batches [][]Change
	seats := NewSeats(Environment{Game: game, Watcher: watcher, Dispatch: b.queue.Dispatch}, func(changes []Change) { batches = append(batches, changes) })
	defer seats.Close()
	save(t, path, always(0))
	seats.Choose(0, path)
	seats.Choose(1, path)
	for column := range 5 {
		b.until("a batch", func() bool { return len(batches) > column })
		if parts := seats.Parts(); len(batches[column]) != 2 || string(parts[0].Source().Data) != always(column) || !sameSource(parts[0], parts[1]) {
			t.Fatalf("save %d gave %+v", column, batches[column])
		}
		save(t, path, always(column+1))
	}
}

const blockBot = "def place(world, memory):\n    world.stamp('block', 9, 9)\n"

// pausedWorld is Life with a file in the first seat, after 20 generations.
func pausedWorld(t *testing.T, adjust func(*Config)) (b *bench, bot string) {
	folder := t.TempDir()
	bot = filepath.Join(folder, "bot.star")
	save(t, bot, blockBot)
	b = openBench(t, folder, life.Game(), Choices{Refs: map[string]string{"player1": bot, "player2": match.HumanRef, "player3": ""}}, adjust)
	t.Cleanup(b.close)
	b.SetSpeed(0.001)
	b.untilFrame("the world", func(*session.Frame) bool { return true })
	b.Session().Seek(20)
	b.untilFrame("generation 20", func(f *session.Frame) bool { return f.Step == 20 })
	return b, bot
}

func TestLoop_ASaveInThePastOfALastingWorldDropsNothing(t *testing.T) {
	b, bot := pausedWorld(t, nil)
	b.Session().Seek(5)
	before := b.untilFrame("the past", func(f *session.Frame) bool { return f.Step == 5 })
	save(t, bot, blockBot+"# again\n")
	b.untilOffer("Take over here")
	after := b.untilFrame("the swap", func(f *session.Frame) bool { return len(f.Record.Inputs) == 1 })
	if after.Serial != before.Serial || after.Step != 5 || after.Record.Steps != 20 || after.Record.Inputs[0].Step != 20 || after.Playing {
		t.Fatalf("the world is %+v", after)
	}
	b.AcceptOffer()
	b.untilFrame("the swap in the past", func(f *session.Frame) bool { return f.Record.Steps == 5 && f.Parts[0] == b.Seat(0).Part })
	b.untilOffer("Undo")
	b.AcceptOffer()
	b.untilFrame("the future", func(f *session.Frame) bool { return f.Step == 20 && len(f.Samples) == 21 })
}

func TestLoop_ARestartThatIsNotApprovedChangesNothing(t *testing.T) {
	var asked []Restart
	b, bot := pausedWorld(t, func(config *Config) { config.BeforeRestart = func(r Restart) { asked = append(asked, r) } })
	before := b.OwnFrame()
	b.SetOnSave(RestartOnSave)
	b.SetSeed(7)
	save(t, bot, blockBot+"# again\n")
	f := b.untilFrame("the new version", func(f *session.Frame) bool { return len(f.Record.Inputs) == 1 })
	if f.Serial != before.Serial || b.Setup().Seed != 0 || len(asked) != 2 || asked[1].Cause != Saved || asked[1].Disposable {
		t.Fatalf("asked %+v, and the world is %+v", asked, f)
	}
	asked[0].Proceed()
	b.untilFrame("the new seed", func(f *session.Frame) bool { return f.Record.Setup.Seed == 7 })
}

func TestSession_UndoesAPlacement(t *testing.T) {
	b, _ := pausedWorld(t, nil)
	alive := func(f *session.Frame) int { return f.State.(*life.State).World().AliveCount() }
	before := b.OwnFrame()
	for _, action := range []string{"place 100,100", "place 200,200"} {
		if err := b.act(1, action); err != nil {
			t.Fatal(err)
		}
	}
	one := func(f *session.Frame) bool { return len(f.Record.Inputs) == 1 && alive(f) == alive(before)+1 }
	b.untilFrame("both cells", func(f *session.Frame) bool { return alive(f) == alive(before)+2 })
	b.Session().UndoAction(nil)
	b.untilFrame("one cell", one)
	b.Session().UndoAction(nil)
	after := b.untilFrame("no cell", func(f *session.Frame) bool { return alive(f) == alive(before) })
	if after.Step != 20 || !slices.Equal(after.Log, before.Log) || len(after.Samples) != len(before.Samples) {
		t.Errorf("the world was %+v, and is %+v", before, after)
	}
}

func TestLoop_ADamagedGameOnDiskIsSetAsideAndReported(t *testing.T) {
	folder := t.TempDir()
	if err := errors.Join(os.Mkdir(filepath.Join(folder, "games"), 0o755), os.WriteFile(filepath.Join(folder, "games", currentName), []byte("{"), 0o644)); err != nil {
		t.Fatal(err)
	}
	b := openBench(t, folder, connect4.Game(), Choices{}, nil)
	defer b.close()
	b.until("a game and a notice", func() bool { return b.OwnFrame() != nil && len(b.notices) > 0 })
	if !b.notices[0].Failure || len(listGames(filepath.Join(folder, "games"))) != 1 {
		t.Errorf("got %v", b.notices)
	}
}
