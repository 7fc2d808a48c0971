package process

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// interpreter is the command that runs a script, up to the launcher's own arguments.
type interpreter struct {
	path  string
	flags []string
	// searched tells that nobody named it: it was found on the PATH.
	searched bool
}

// interpreterName matches the commands that a #! line may name through env.
var interpreterName = regexp.MustCompile(`^(python|pypy|node)`)

// parseShebang returns the command that a #! line names, and its flags. It is empty for
// "#!/usr/bin/env python3", which says no more than the name of the file does.
func parseShebang(tool Tool, source string) (named string, flags []string) {
	line, _, _ := strings.Cut(source, "\n")
	line, found := strings.CutPrefix(line, "#!")
	if !found {
		return "", nil
	}
	words := strings.Fields(line)
	if whole := strings.Trim(line, "\" \t"); isFile(whole) {
		words = []string{whole} // a path with spaces
	}
	if len(words) > 0 && path.Base(words[0]) == "env" {
		words = slices.DeleteFunc(words[1:], func(word string) bool { return word == "-S" })
		if len(words) > 0 && !interpreterName.MatchString(path.Base(words[0])) {
			return "", nil
		}
	}
	if len(words) == 0 {
		return "", nil
	}
	if slices.Contains(tool.commands(), words[0]) {
		return "", words[1:]
	}
	return words[0], words[1:]
}

// hasForeignShebang tells of a #! line that has env start something else, such as uv, or set a variable.
func hasForeignShebang(source string) bool {
	line, _, _ := strings.Cut(source, "\n")
	words := slices.DeleteFunc(strings.Fields(strings.TrimPrefix(line, "#!")), func(word string) bool { return word == "-S" })
	return strings.HasPrefix(line, "#!") && len(words) > 1 && path.Base(words[0]) == "env" && !interpreterName.MatchString(path.Base(words[1]))
}

// findNamed finds the interpreter of a #! line, whose relative path starts at the bot's folder.
func findNamed(named, folder string) (string, error) {
	if filepath.Base(named) != named && !filepath.IsAbs(named) {
		named = filepath.Join(folder, named)
	}
	return search(named)
}

// usualInterpreter is for a script that names none: that of a virtual environment
// beside it, of the setting, or of the PATH.
func usualInterpreter(tool Tool, folder string) (interpreter, error) {
	if tool == pythonTool {
		for _, name := range []string{".venv", "venv"} {
			if path, found := tool.installedIn(filepath.Join(folder, name)); found {
				return interpreter{path: path}, nil
			}
		}
	}
	path, err := tool.find()
	return interpreter{path: path, searched: tool.setting() == ""}, err
}

// shims remembers the real interpreter behind a command in a folder. The one on the PATH
// is often a version manager's shim, which takes longer to start than a whole check.
var shims = struct {
	sync.Mutex
	targets map[[2]string]string
}{targets: map[[2]string]string{}}

// direct returns the path to run in folder. A named interpreter is always run as it is,
// since it may be a wrapper that sets variables.
func (in interpreter) direct(folder string) string {
	shims.Lock()
	defer shims.Unlock()
	if target := shims.targets[[2]string{in.path, folder}]; in.searched && isFile(target) {
		return target
	}
	return in.path
}

func (in interpreter) remember(folder, target string) {
	shims.Lock()
	defer shims.Unlock()
	shims.targets[[2]string{in.path, folder}] = target
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
