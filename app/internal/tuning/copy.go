package tuning

import (
	"io/fs"
	"os"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
)

// WriteCopy writes a tuned copy of a bot, which is executable if the original is.
func WriteCopy(path string, tuned []byte, original match.Source) error {
	if err := atomicfile.Write(path, tuned); err != nil {
		return err
	}
	mode, executable := modeOf(path), modeOf(original.Path)&0o111
	if executable == 0 || !mode.IsRegular() {
		return nil
	}
	return os.Chmod(path, mode|executable)
}

func modeOf(path string) fs.FileMode {
	info, err := os.Stat(path)
	if err != nil {
		return fs.ModeIrregular
	}
	return info.Mode()
}
