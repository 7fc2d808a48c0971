package tournament

import (
	"context"
	"errors"

	"botarcade/vm"
)

// Merge adds up logs of one tournament, and counts a game once however many hold it.
// Unless out is empty, it also adds their games to that log of the whole tournament.
func Merge(ctx context.Context, paths []string, out string) (Report, error) {
	// All headers are checked before anything is written.
	var plans []plan
	for _, path := range paths {
		err := readLog(path, func(l *logReader) error {
			plans = append(plans, l.header.plan)
			if difference := l.header.difference(plans[0]); difference != "" {
				return vm.Errorf(vm.Pos{File: path}, "this log belongs to another tournament than %s: %s", paths[0], difference)
			}
			plans = plans[:1]
			return nil
		})
		if err != nil {
			return Report{}, err
		}
	}
	if len(plans) == 0 {
		return Report{}, errors.New("there is no log to merge")
	}
	merged := &Run{tally: newTally(plans[0])}
	if out != "" {
		var err error
		if merged.log, err = openLog(ctx, out, Shard{}, merged.tally); err != nil {
			return Report{}, err
		}
	}
	for _, path := range paths {
		// The log keeps an error of writing for Close.
		if err := ReadLog(ctx, path, func(o Outcome) { _ = merged.add(o) }); err != nil {
			return Report{}, errors.Join(err, merged.Close())
		}
	}
	return merged.Report(), merged.Close()
}
