package atomicfile

import (
	"errors"
	"path/filepath"
	"syscall"
	"testing"
)

// A limit on file size fails a write part of the way through, as a full disk does.
func TestWrite_KeepsTheOldFileWhenTheDiskFills(t *testing.T) {
	path := filepath.Join(t.TempDir(), "world")
	var usual syscall.Rlimit
	if err := errors.Join(Write(path, []byte("old")), syscall.Getrlimit(syscall.RLIMIT_FSIZE, &usual)); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: usual.Max}); err != nil {
		t.Fatal(err)
	}
	defer func() { _ = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &usual) }()
	if err := Write(path, make([]byte, 2<<20)); !errors.Is(err, syscall.EFBIG) {
		t.Errorf("got %v", err)
	}
	expect(t, path, "old", 0)
}
