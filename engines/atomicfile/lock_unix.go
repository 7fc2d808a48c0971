//go:build unix

package atomicfile

import (
	"errors"
	"os"
	"syscall"
)

// HeldByAnother locks a file until it is closed, unless it is locked already.
// Where the file system has no locks, it reports false.
func HeldByAnother(file *os.File) bool {
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
