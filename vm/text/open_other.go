//go:build !windows

package text

import "os"

// Open is os.Open, except that on Windows too an editor may rename or delete the file meanwhile.
func Open(path string) (*os.File, error) { return os.Open(path) }
