package match

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
)

// IsCommand reports whether a reference is a command line, as in "cmd:java -jar bot.jar".
func IsCommand(ref string) bool { return strings.HasPrefix(ref, CommandPrefix) }

func (s Slot) readCommand(ref string) (Source, error) {
	if !s.Executables {
		return Source{}, fmt.Errorf("%s: %s cannot be a command", ref, s.Label)
	}
	folder, err := os.Getwd()
	line := strings.TrimSpace(strings.TrimPrefix(ref, CommandPrefix))
	return Source{Origin: FromCommand, Name: CommandPrefix + line, Data: []byte(line), Path: folder}, err
}

// folder is where the names of a source's includes start.
func (s Source) folder() string {
	if s.Origin == FromCommand {
		return s.Path
	}
	return filepath.Dir(s.Path)
}

// withoutBinaries returns a source that has only its text files.
func (s Source) withoutBinaries() Source {
	if bytes.IndexByte(s.Data, 0) >= 0 {
		s.Data = nil
	}
	s.Includes = maps.Clone(s.Includes)
	maps.DeleteFunc(s.Includes, func(_ string, data []byte) bool { return bytes.IndexByte(data, 0) >= 0 })
	return s
}
