package atomicfile

import (
	"errors"
	"math"
	"os"

	"golang.org/x/sys/windows"
)

// HeldByAnother tries to take an exclusive lock on a file, and reports whether that
// failed because the file is locked already. Despite the name it is not only a
// query: after it returns false, the caller holds the lock until it closes the file.
// The lock lies far beyond the end, where it keeps no reader out.
func HeldByAnother(file *os.File) bool {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(file.Fd()), flags, 0, 1, 0, &windows.Overlapped{OffsetHigh: math.MaxInt32})
	return errors.Is(err, windows.ERROR_LOCK_VIOLATION)
}
