// Package atomicfile writes files so that a crash or a full disk leaves either
// the old content or the new, never a part. It also checks beforehand that an
// output would destroy nothing, and locks files between processes.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// maxLinks is the longest chain of symlinks that Linux follows.
const maxLinks = 40

// Write replaces the file at path, or at the end of its symlinks, with data.
// It leaves a read-only file as it is.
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
	path = resolve(path)
	old, statErr := os.Stat(path)
	if statErr == nil && !old.Mode().IsRegular() {
		// A rename would replace the device or pipe itself.
		return os.WriteFile(path, data, 0o666)
	}
	if statErr == nil {
		if err := checkPermission(path, old); err != nil {
			return err
		}
	}
	temporary := temporaryIn(filepath.Dir(path))
	if err := create(temporary, data); err != nil {
		return err
	}
	if statErr == nil {
		_ = os.Chmod(temporary, old.Mode().Perm()) // some file systems have no modes
	}
	if err := Rename(temporary, path); err != nil {
		_ = os.Remove(temporary)
		return err
	}
	return nil
}

func temporaryIn(folder string) string {
	return filepath.Join(folder, fmt.Sprintf(".botarcade-%016x.tmp", rand.Uint64()))
}

// resolve follows symlinks, also to a file that does not exist yet.
func resolve(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	} else if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return path // a loop of links, or a link to a pipe such as /dev/stdout
	}
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil && !filepath.IsAbs(target) {
			target = filepath.Join(folder, target)
		}
		path = target
	}
	return path
}

// checkPermission is needed because a rename asks only the folder. The mode
// counts for the superuser too, since it says what the owner wants.
func checkPermission(path string, info fs.FileInfo) error {
	if info.Mode().Perm()&0o222 == 0 {
		return fmt.Errorf("%w: the file is read-only", fs.ErrPermission)
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrPermission) {
		return err
	}
	if file != nil {
		_ = file.Close() // nothing was written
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
	closeErr := file.Close()
	if err == nil {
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
