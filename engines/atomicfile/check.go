package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// ErrInput is Check's refusal of a path that is one of the inputs.
var ErrInput = errors.New("is an input; write to another file")

// Check tells, before any work is done, why an output must not or cannot be
// written to path: the path is an input, a folder, a read-only file or a file of
// another kind, or its folder is missing or takes no new files. It changes nothing.
//
// The output's kind is named by its usual extension, such as ".replay". An
// existing file is of that kind if its content shows it, or else if its name does.
func Check(path, extension string, inputs ...string) error {
	return check(path, kindOf(extension), inputs)
}

// CheckCopy is Check for an edited copy of the file called original, which may
// replace only a file with the same extension.
func CheckCopy(path, original string, inputs ...string) error {
	extension := filepath.Ext(original)
	if extension == "" {
		return check(path, kind{name: "a script", signature: `^#!`}, inputs)
	}
	k := kindOf(extension)
	k.name, k.source = "a "+extension+" file", ""
	return check(path, k, inputs)
}

func check(path string, k kind, inputs []string) error {
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && info.Mode().IsRegular() && SamePath(path, input) {
			return fmt.Errorf("%s %w", path, ErrInput)
		}
	}
	if err := checkPlace(resolve(path), path, k); err != nil {
		return describe(path, err)
	}
	return nil
}

func checkPlace(target, typed string, k kind) error {
	info, err := os.Stat(target)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return checkFolder(filepath.Dir(target))
	case err != nil:
		return err
	case info.IsDir():
		return errors.New("it is a folder")
	case !info.Mode().IsRegular():
		return nil // a device or a pipe loses nothing
	}
	if err := checkPermission(target, info); err != nil {
		return err
	}
	if info.Size() > 0 {
		head, err := readHead(target)
		if err != nil {
			return err
		}
		if refusal := k.refusal(existingFile{target, info.Size(), head}); refusal != "" {
			return fmt.Errorf("%s; choose another name, or delete %s first", refusal, filepath.Base(typed))
		}
	}
	return checkFolder(filepath.Dir(target))
}

func readHead(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, headBytes))
}

// checkFolder makes a file and removes it, since modes say nothing of access lists or read-only mounts.
func checkFolder(folder string) error {
	probe, err := os.OpenFile(temporaryIn(folder), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if _, statErr := os.Stat(folder); errors.Is(statErr, fs.ErrNotExist) {
		return fmt.Errorf("there is no folder %s", folder)
	} else if err != nil {
		return err
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

// MakeFolder makes a folder for outputs, unless it exists, and checks that it takes new files.
func MakeFolder(folder string) error {
	err := os.MkdirAll(folder, 0o777)
	if err == nil {
		err = checkFolder(folder)
	}
	if err != nil {
		return describe(folder, err)
	}
	return nil
}

// SamePath reports whether two paths name one file, which need not exist yet.
func SamePath(a, b string) bool {
	a, b = resolve(a), resolve(b)
	return sameFile(a, b) || filepath.Base(a) == filepath.Base(b) && sameFile(filepath.Dir(a), filepath.Dir(b))
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
