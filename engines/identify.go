package engines

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/script"
	"botarcade/vm/text"
)

// plainText is what editors and browsers add to the name of any text.
const plainText = ".txt"

// commonExtensions are used for so much else that they do not prove a file to be a game's.
var commonExtensions = []string{plainText, ".json", ".zip", ".tar", ".gz", ".tgz"}

// executableMagic begins a script, an ELF file and a Mach-O file.
var executableMagic = []string{"#!", "\x7fELF", "\xcf\xfa\xed\xfe"}

// Identify finds the game and the first slot that a file is meant for. Where
// several games take its extension, the one that finds least wrong with it
// wins; a program is told by its text. Among equals the preferred one wins.
// If that is nil or not among them, a bot gives an *AmbiguousError.
func Identify(games []*match.Game, preferred *match.Game, path string) (game *match.Game, slot int, err error) {
	src, err := match.ReadSource(path)
	if err != nil {
		return nil, 0, err
	}
	best := bestFit(likelyGames(games, src), preferred, src)
	if best.game == nil || best.errors > 0 {
		if advice := adviseOnName(games, src); advice != "" {
			return nil, 0, fmt.Errorf("%s: %s", path, advice)
		}
	}
	if best.game == nil {
		return nil, 0, fmt.Errorf("%s: no game takes this kind of file; bots end in %s", path, botExtensions(games))
	}
	if len(best.equals) > 1 && best.game != preferred && best.game.Slots[best.slot].Seat && !isCommon(src) {
		return nil, 0, &AmbiguousError{Path: path, Candidates: best.equals}
	}
	return best.game, best.slot, nil
}

// Load is game.Load, but a file that fails because it is meant for something else says so.
func Load(games []*match.Game, game *match.Game, slot int, ref string) match.Loaded {
	return LoadContext(context.Background(), games, game, slot, ref)
}

// LoadContext is Load with a context that cancels the build.
func LoadContext(ctx context.Context, games []*match.Game, game *match.Game, slot int, ref string) match.Loaded {
	loaded := game.LoadContext(ctx, slot, ref)
	if loaded.Source.Origin != match.FromFile {
		return loaded
	}
	if loaded.Part != nil {
		loaded.Diagnostics = append(loaded.Diagnostics, wrongGameWarnings(games, game, loaded.Source)...)
		return loaded
	}
	if cause := misplaced(games, game, slot, loaded); cause != "" {
		loaded.Diagnostics = vm.Diagnostics{vm.Errorf(vm.Pos{File: loaded.Source.Name}, "%s", cause)}
	}
	return loaded
}

// misplaced says where a file that failed to build belongs, or "" if its own errors say more.
func misplaced(games []*match.Game, game *match.Game, slot int, failed match.Loaded) string {
	src, here := failed.Source, game.Slots[slot]
	if text.Ext(src.Name) == match.ReplayExtension {
		return `this is a replay: open it in the window, or run "arcade replay"`
	}
	if takes(here, src) && !isCommon(src) && !script.LacksEntry(failed.Diagnostics) {
		return ""
	}
	best := bestFit(likelyGames(games, src), nil, src)
	switch {
	case best.game == nil || isCommon(src) && best.errors > 0:
		if here.Seat {
			return adviseOnName(games, src)
		}
	case best.lacksEntry && takes(here, src):
	case best.game != game || !game.Slots[best.slot].Like(here):
		return fmt.Sprintf("this file belongs to the %s tab, as a %s", best.game.Title, best.game.Slots[best.slot].Role)
	}
	return ""
}

// adviseOnName spots a bot that was saved as my.asm.txt.
func adviseOnName(games []*match.Game, src match.Source) string {
	if text.Ext(src.Name) != plainText {
		return ""
	}
	meant := src.Name[:len(src.Name)-len(plainText)]
	for _, game := range games {
		if slices.ContainsFunc(game.Slots, func(slot match.Slot) bool { return slot.Seat && slot.Takes(meant) }) {
			return fmt.Sprintf("the name ends in %s, as some editors save it: rename the file to %s", plainText, meant)
		}
	}
	return ""
}

// fit is how well a file builds in a slot.
type fit struct {
	game             *match.Game
	slot             int
	errors, warnings int
	// lacksEntry marks a script without this game's function.
	lacksEntry bool
	// equals lists all the places that fit as well as this one, itself included.
	equals []Candidate
}

func (f fit) beats(other fit) bool {
	if f.lacksEntry != other.lacksEntry {
		return other.lacksEntry
	}
	return f.errors < other.errors
}

// bestFit has no game if none takes the file.
func bestFit(games []*match.Game, preferred *match.Game, src match.Source) fit {
	var best fit
	for _, game := range games {
		slot := slices.IndexFunc(game.Slots, func(slot match.Slot) bool { return takes(slot, src) })
		if slot < 0 {
			continue
		}
		f := try(game, slot, src)
		switch {
		case best.game == nil || f.beats(best):
			best = f
		case best.beats(f):
			continue
		case game == preferred:
			best.game, best.slot = game, slot
		}
		best.equals = append(best.equals, Candidate{game, slot})
	}
	if text.Ext(src.Name) == plainText && (best.game == nil || best.errors > 0) {
		if f, found := fitByContent(games, src); found {
			return f
		}
	}
	return best
}

// fitByContent looks for a reader of maps, patterns or boards that finds nothing at all wrong.
func fitByContent(games []*match.Game, src match.Source) (fit, bool) {
	for _, game := range games {
		for slot, info := range game.Slots {
			if info.Seat {
				continue
			}
			if f := try(game, slot, src); f.errors+f.warnings == 0 {
				return f, true
			}
		}
	}
	return fit{}, false
}

func try(game *match.Game, slot int, src match.Source) fit {
	includer := match.NewIncluder(&src)
	trial := src
	trial.Path = "" // a trial starts no program
	_, diagnostics := game.BuildPart(context.Background(), slot, trial, includer.Read)
	f := fit{game: game, slot: slot, lacksEntry: script.LacksEntry(diagnostics)}
	for _, d := range diagnostics {
		if d.Warning {
			f.warnings++
		} else {
			f.errors++
		}
	}
	return f
}

func takes(slot match.Slot, src match.Source) bool {
	return slot.Takes(src.Name) || slot.Executables && isExecutable(src)
}

func isCommon(src match.Source) bool { return slices.Contains(commonExtensions, text.Ext(src.Name)) }

func isExecutable(src match.Source) bool {
	info, err := os.Stat(src.Path)
	if slices.Contains([]string{".exe", ".bat", ".cmd"}, text.Ext(src.Name)) {
		return true
	}
	// On some file systems every file has the execute bit, so one with an extension must also look the part.
	starts := func(magic string) bool { return bytes.HasPrefix(src.Data, []byte(magic)) }
	return err == nil && info.Mode()&0o111 != 0 && (text.Ext(src.Name) == "" || slices.ContainsFunc(executableMagic, starts))
}

func botExtensions(games []*match.Game) string {
	var list []string
	for _, game := range games {
		list = append(list, fmt.Sprintf("%s (%s)", strings.Join(game.Slots[0].Extensions, " "), game.Title))
	}
	return strings.Join(list, ", ")
}
