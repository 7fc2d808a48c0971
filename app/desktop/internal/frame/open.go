package frame

import (
	"context"
	"errors"
	"path/filepath"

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

// Open takes bots, maps, patterns, boards and replays, each to its own tab.
func (w *Window) Open(paths ...string) {
	preferred := w.current.Game
	w.shell.Go(func(context.Context) {
		var openings []opening
		var failures []error
		for _, path := range paths {
			if found, err := w.identify(preferred, path); err != nil {
				failures = append(failures, err)
			} else {
				openings = append(openings, found)
			}
		}
		w.shell.Do(func() {
			taken := map[*match.Game][]int{}
			for _, each := range openings {
				if tab := w.selectTab(each.game); each.record != nil {
					tab.OpenRecord(filepath.Base(each.path), *each.record, -1)
				} else {
					taken[each.game] = append(taken[each.game], tab.open(each.slot, each.path, taken[each.game]))
				}
			}
			if len(failures) > 0 {
				w.shell.Alert(errors.Join(failures...))
			}
		})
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
