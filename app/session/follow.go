package session

import (
	"context"
	"path/filepath"
	"strings"

	"botarcade/app/watch"
	"botarcade/engines/match"
)

// Follow calls load for ref, and again whenever one of its files changes,
// until ctx ends. It reports the first outcome and each one that differs from
// the last. For a ref that is no file, it returns after the first.
func Follow(ctx context.Context, watcher *watch.Watcher, ref string, load func() match.Loaded, report func(match.Loaded)) {
	if !HasFiles(ref) {
		report(load())
		return
	}
	files := watcher.Subscribe()
	defer files.Close()
	if path, err := filepath.Abs(ref); err == nil && IsFile(ref) {
		files.Set([]string{path})
	}
	last := ""
	for ctx.Err() == nil {
		loaded := load()
		if outcome := loaded.Source.Digest() + loaded.Diagnostics.Error(); outcome != last && ctx.Err() == nil {
			last = outcome
			report(loaded)
		}
		if files.Set(loaded.Files) {
			continue // a new include may have changed before it was watched
		}
		select {
		case <-files.Changed():
		case <-ctx.Done():
		}
	}
}

// IsFile reports whether a reference is a path.
func IsFile(ref string) bool { return HasFiles(ref) && !match.IsCommand(ref) }

// HasFiles reports whether a reference is a path or a command, so that a save can change what it names.
func HasFiles(ref string) bool {
	return ref != "" && ref != match.HumanRef && !strings.HasPrefix(ref, match.BuiltinPrefix)
}
