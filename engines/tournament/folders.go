package tournament

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"botarcade/engines/match"
	"botarcade/vm/text"
)

// programSignatures begin a script, an ELF file, and a thin or fat Mach-O file.
var programSignatures = []string{"#!", "\x7fELF", "\xcf\xfa\xed\xfe", "\xca\xfe\xba\xbe"}

// list returns what a folder holds, sorted and without hidden files.
func list(folder string) ([]string, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", folder, cause(err))
	}
	var paths []string
	for _, e := range entries {
		if !strings.HasPrefix(e.Name(), ".") {
			paths = append(paths, filepath.Join(folder, e.Name()))
		}
	}
	return paths, nil
}

// takes reports whether a file that a folder holds is meant for a slot.
func takes(slot match.Slot, path string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	if slot.Takes(path) {
		return true
	}
	if runtime.GOOS == "windows" {
		return slot.Executables && slices.Contains([]string{".exe", ".bat", ".cmd"}, text.Ext(path))
	}
	// On some file systems every file has the execute bit, so the content decides too.
	return slot.Executables && info.Mode()&0o111 != 0 && looksLikeProgram(path)
}

func looksLikeProgram(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 4)) // what cannot be read is no program
	return slices.ContainsFunc(programSignatures, func(signature string) bool { return strings.HasPrefix(string(head), signature) })
}

func whyNotTaken(slot match.Slot, path string) string {
	switch info, err := os.Stat(path); {
	case err != nil:
		return cause(err).Error()
	case info.IsDir():
		return "it is a folder"
	case !info.Mode().IsRegular():
		return "it is not a regular file"
	case slot.Executables && runtime.GOOS != "windows" && looksLikeProgram(path):
		return "it is not executable; allow that with chmod +x"
	}
	return "its name does not end in " + strings.Join(slot.Extensions, ", ")
}

func isBuiltin(ref string) bool { return strings.HasPrefix(ref, match.BuiltinPrefix) }

func isFolder(ref string) bool {
	info, err := os.Stat(ref)
	return err == nil && info.IsDir()
}

func isFile(ref string) bool {
	info, err := os.Stat(ref)
	return err == nil && !info.IsDir()
}

func absolute(ref string) string {
	if path, err := filepath.Abs(ref); err == nil && !isBuiltin(ref) && !match.IsCommand(ref) {
		return path
	}
	return ref
}

// cause strips the operation and the path from an error, for a message that names the file itself.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
