package cli

import (
	"context"

	"botarcade/app/internal/debugger"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
)

// writeProfile plays the record again, counting, so that the game itself ran at full speed.
func writeProfile(ctx context.Context, record match.Record, path string) error {
	profiles, err := debugger.ProfileAll(ctx, record)
	if err != nil {
		return err
	}
	data, err := debugger.EncodePprof(profiles)
	if err != nil {
		return err
	}
	return atomicfile.Write(path, data)
}
