package about

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"
)

// NoticesName is the file in which a package carries the licence texts of the libraries and fonts.
const NoticesName = "THIRD-PARTY-NOTICES.txt"

// Notices returns the licence texts that were packaged with the program. A program
// that was built from source has none, and lists the modules that hold them.
func Notices() string {
	program, _ := os.Executable() // without it, the list is what remains
	if target, err := filepath.EvalSymlinks(program); err == nil {
		if text, found := packagedNotices(filepath.Dir(target)); found {
			return text
		}
	}
	var list strings.Builder
	list.WriteString("This program was built from source. It contains Go's standard library and these\n" +
		"modules, whose licence texts are in their folders in Go's module cache.\n\n")
	if build, known := debug.ReadBuildInfo(); known {
		for _, module := range build.Deps {
			fmt.Fprintln(&list, module.Path, module.Version)
		}
	}
	return list.String()
}

// packagedNotices looks where the Windows, Linux and macOS packages put the file.
func packagedNotices(programFolder string) (text string, found bool) {
	for _, folder := range []string{".", "../share/doc/botarcade", "../Resources"} {
		if data, err := os.ReadFile(filepath.Join(programFolder, folder, NoticesName)); err == nil {
			return string(data), true
		}
	}
	return "", false
}
