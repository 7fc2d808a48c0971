//go:build unix

package atomicfile

import (
	"errors"
	"os"
	"syscall"
)

// HeldByAnother tries to take an exclusive lock on a file, and reports whether that
// failed because the file is locked already. Despite the name it is not only a
// query: after it returns false, the caller holds the lock until it closes the file.
// Where the file system has no locks, it reports false.
func HeldByAnother(file *os.File) bool {
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}
