package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
)

// output is a file that a flag asks for. Its path is empty if the flag was not given.
type output struct {
	flag, path string
	// extension names the kind of file, as atomicfile.Check takes it.
	extension string
}

// checkOutputs refuses, before any work is done, outputs that could not be
// written or that would destroy a file or each other.
func checkOutputs(inputs []string, outputs ...output) error {
	for i, out := range outputs {
		if out.path == "" {
			continue
		}
		for _, other := range outputs[i+1:] {
			if other.path != "" && atomicfile.SamePath(out.path, other.path) && !isDevice(out.path) {
				return wrongCall{fmt.Errorf("%s and %s name the same file", out.flag, other.flag)}
			}
		}
		if err := atomicfile.Check(out.path, out.extension, inputs...); err != nil {
			return refusedOutput(err)
		}
	}
	return nil
}

// refusedOutput gives a refusal of atomicfile's its exit status.
func refusedOutput(err error) error {
	if errors.Is(err, atomicfile.ErrInput) {
		return wrongCall{err}
	}
	return err
}

func isDevice(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode()&os.ModeDevice != 0
}

// sourceFiles lists a source's own file and those that it includes.
func sourceFiles(src match.Source) []string {
	files := []string{src.Path}
	for name := range src.Includes {
		file := filepath.FromSlash(name)
		if !filepath.IsAbs(file) {
			file = filepath.Join(filepath.Dir(src.Path), file)
		}
		files = append(files, file)
	}
	return files
}
