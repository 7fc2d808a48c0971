package tournament

import (
	"context"
	"errors"

	"botarcade/vm"
)

// Merge adds up logs of one tournament, and counts a game once however many hold it.
// Unless out is empty, it also adds their games to that log of the whole tournament.
func Merge(ctx context.Context, paths []string, out string) (Report, error) {
	if len(paths) == 0 {
		return Report{}, errors.New("there is no log to merge")
	}
	whole, err := commonPlan(paths)
	if err != nil {
		return Report{}, err
	}
	merged := &Run{tally: newTally(whole)}
	if out != "" {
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

// commonPlan checks that logs are of one tournament, and returns the plan of the one that has grown most.
func commonPlan(paths []string) (plan, error) {
	var largest plan
	var largestPath string
	for _, path := range paths {
		err := readLog(path, func(l *logReader) error {
			logged := l.header.plan
			if difference := logged.difference(largest); largestPath != "" && difference != "" {
				return vm.Errorf(vm.Pos{File: path}, "this log belongs to another tournament than %s: %s", largestPath, difference)
			}
			if logged.Games > largest.Games || logged.Games == largest.Games && logged.Starts > largest.Starts {
				largest, largestPath = logged, path
			}
			return nil
		})
		if err != nil {
			return plan{}, err
		}
	}
	return largest, nil
}
