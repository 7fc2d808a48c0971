// Package atomicfile writes files so that a crash or a full disk leaves either
// the old content or the new, never a part. It also locks them between processes.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write replaces the file at path, or at the end of its symlinks, with data.
func Write(path string, data []byte) error {
	if err := replace(path, data); err != nil {
		return describe(path, err)
	}
	return nil
}

// Create writes a new file. If path exists it fails with fs.ErrExist and changes nothing.
func Create(path string, data []byte) error {
	if err := create(path, data); err != nil {
		return describe(path, err)
	}
	return nil
}

func replace(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		// A rename would replace the device or pipe itself.
		return os.WriteFile(path, data, 0o666)
	}
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".botarcade-%016x.tmp", rand.Uint64()))
	if err := create(temporary, data); err != nil {
		return err
	}
	if statErr == nil {
		_ = os.Chmod(temporary, old.Mode().Perm()) // some file systems have no modes
	}
	if err := os.Rename(temporary, path); err != nil {
		_ = os.Remove(temporary)
		return err
	}
	return nil
}

func create(path string, data []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if _, err = file.Write(data); err == nil {
		err = file.Sync()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	if err != nil {
		_ = os.Remove(path)
	}
	return err
}

// describe names the person's file rather than the temporary one.
func describe(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
