package engines

import (
	"fmt"
	"math"
	"os"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
)

// Identify finds the game and the first slot that a file is meant for. Where
// several games take its extension, the one that finds least wrong with it
// wins, and among equals the preferred one, which may be nil.
func Identify(games []*match.Game, preferred *match.Game, path string) (game *match.Game, slot int, err error) {
	src, err := match.ReadSource(path)
	if err != nil {
		return nil, 0, err
	}
	fewest := math.MaxInt
	for _, candidate := range games {
		at := firstSlotFor(candidate, src)
		if at < 0 {
			continue
		}
		if faults := countErrors(candidate, at, src); faults < fewest || faults == fewest && candidate == preferred {
			game, slot, fewest = candidate, at, faults
		}
	}
	if game == nil {
		return nil, 0, fmt.Errorf("%s: no game takes this kind of file; bots end in %s", path, botExtensions(games))
	}
	return game, slot, nil
}

// Load is game.Load, but a file that fails because it is meant for another game says so.
func Load(games []*match.Game, game *match.Game, slot int, ref string) match.Loaded {
	loaded := game.Load(slot, ref)
	if loaded.Part != nil || loaded.Source.Origin != match.FromFile {
		return loaded
	}
	taken := game.Slots[slot].Takes(loaded.Source.Name)
	for _, other := range games {
		at := firstSlotFor(other, loaded.Source)
		if at < 0 || taken && (other == game || countErrors(other, at, loaded.Source) > 0) || other == game && other.Slots[at].Executables {
			continue
		}
		if !taken {
			other, at, _ = Identify(games, other, loaded.Source.Path)
		}
		if other != nil {
			loaded.Diagnostics = vm.Diagnostics{vm.Errorf(vm.Pos{File: loaded.Source.Name},
				"this file belongs to the %s tab, as %s", other.Title, role(other.Slots[at]))}
		}
		break
	}
	return loaded
}

func role(slot match.Slot) string {
	switch {
	case slot.Flag != "":
		return "a " + slot.Flag
	case slot.Seat:
		return "a bot"
	}
	return "a " + strings.ToLower(slot.Label)
}

func firstSlotFor(game *match.Game, src match.Source) int {
	for i, slot := range game.Slots {
		if slot.Takes(src.Name) || slot.Executables && isExecutable(src) {
			return i
		}
	}
	return -1
}

func isExecutable(src match.Source) bool {
	info, err := os.Stat(src.Path)
	// On some file systems every file has the execute bit, so a known extension speaks first.
	return text.Ext(src.Name) == ".exe" || err == nil && info.Mode()&0o111 != 0 && text.Ext(src.Name) == ""
}

func countErrors(game *match.Game, slot int, src match.Source) int {
	includer := match.NewIncluder(&src)
	trial := src
	trial.Path = "" // a trial starts no program
	_, diagnostics := game.Build(slot, trial, includer.Read)
	count := 0
	for _, d := range diagnostics {
		if !d.Warning {
			count++
		}
	}
	return count
}

func botExtensions(games []*match.Game) string {
	var list []string
	for _, game := range games {
		list = append(list, fmt.Sprintf("%s (%s)", strings.Join(game.Slots[0].Extensions, " "), game.Title))
	}
	return strings.Join(list, ", ")
}
