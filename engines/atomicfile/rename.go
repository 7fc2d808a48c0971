package atomicfile

import (
	"os"
	"time"
)

// renamePatience is how long another program may keep a file from being replaced.
const renamePatience = 2 * time.Second

// Rename is os.Rename, but tries again for a moment while the file is in use. On
// Windows an editor, a virus scanner or a watcher blocks it just by reading the file.
func Rename(from, to string) error {
	deadline := time.Now().Add(renamePatience)
	for pause := time.Millisecond; ; pause = min(2*pause, 100*time.Millisecond) {
		err := os.Rename(from, to)
		if !isInUse(err) || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}
