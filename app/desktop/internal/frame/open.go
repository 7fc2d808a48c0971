package frame

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"botarcade/engines"
	"botarcade/engines/match"
	"botarcade/vm"
)

// opening is a file with the place where it belongs.
type opening struct {
	path   string
	game   *match.Game
	slot   int
	record *match.Record
}

// Open takes bots, maps, patterns, boards and replays, each to its own tab. A
// file that suits several games goes to the tab in view.
func (w *Window) Open(paths ...string) { w.open(w.current.Game, paths) }

// OpenArguments is Open for files that were named with no tab in view. It asks where a file suits several games.
func (w *Window) OpenArguments(paths ...string) { w.open(nil, paths) }

func (w *Window) open(preferred *match.Game, paths []string) {
	w.shell.Go(func(context.Context) {
		var openings []opening
		var questions []*engines.AmbiguousError
		var failures []error
		for _, path := range paths {
			found, err := w.identify(preferred, path)
			question, ambiguous := errors.AsType[*engines.AmbiguousError](err)
			switch {
			case ambiguous:
				questions = append(questions, question)
			case err != nil:
				failures = append(failures, err)
			default:
				openings = append(openings, found)
			}
		}
		w.shell.Do(func() {
			taken := map[*match.Game][]int{}
			for _, each := range openings {
				w.place(each, taken)
			}
			for _, question := range slices.Backward(questions) { // the last dialog is on top
				w.askForGame(question, taken)
			}
			if len(failures) > 0 {
				w.shell.Alert(errors.Join(failures...))
			}
		})
	})
}

// place opens a file in its tab. taken has the slots of the files that came with it.
func (w *Window) place(found opening, taken map[*match.Game][]int) {
	tab := w.selectTab(found.game)
	if found.record != nil {
		tab.OpenRecord(filepath.Base(found.path), *found.record, -1)
		return
	}
	taken[found.game] = append(taken[found.game], tab.open(found.slot, found.path, taken[found.game]))
}

func (w *Window) askForGame(question *engines.AmbiguousError, taken map[*match.Game][]int) {
	var titles []string
	for _, candidate := range question.Candidates {
		titles = append(titles, candidate.Game.Title)
	}
	title := "Which game does " + filepath.Base(question.Path) + " play?"
	w.shell.Pick(title, "Its content fits more than one.", "Open", titles, func(chosen int) {
		candidate := question.Candidates[chosen]
		w.place(opening{path: question.Path, game: candidate.Game, slot: candidate.Slot}, taken)
	})
}

func (w *Window) identify(preferred *match.Game, path string) (found opening, err error) {
	if found.path, err = filepath.Abs(path); err != nil {
		return found, vm.Errorf(vm.Pos{File: path}, "%v", err)
	}
	if match.IsReplay(path) {
		record, err := match.OpenReplay(found.path, w.games)
		found.game, found.record = record.Game, &record
		return found, err
	}
	found.game, found.slot, err = engines.Identify(w.games, preferred, found.path)
	return found, err
}

func (w *Window) askForFile() {
	extensions := []string{match.ReplayExtension}
	for _, game := range w.games {
		for _, slot := range game.Slots {
			extensions = append(extensions, slot.Extensions...)
		}
	}
	w.shell.OpenFile("Open a bot, a replay, a map, a pattern or a board", extensions, func(path string) { w.Open(path) })
}
