package process

import (
	_ "embed"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"

	"botarcade/vm"
)

// The checkers read a source on standard input and print a verdict. The runners
// read a sized source ahead of the bot's own input, and run it as if it were the
// file named by their argument. So a script needs no temporary copy.
var (
	//go:embed launchers/check.py
	checkPython string
	//go:embed launchers/run.py
	runPython string
	//go:embed launchers/check.js
	checkNode string
	//go:embed launchers/run.js
	runNode string
)

type language struct {
	title                string
	commands             []string
	checkArgs, startArgs []string
	// found maps a folder to its real interpreter. The one on the PATH is often a
	// version manager's shim, which takes longer to start than a whole check.
	found sync.Map
}

var interpreted = map[string]*language{
	".py": {
		title: "Python 3", commands: pythonCommands(),
		checkArgs: []string{"-I", "-S", "-c", checkPython}, startArgs: []string{"-B", "-c", runPython},
	},
	".js": {
		title: "Node.js", commands: []string{"node", "nodejs"},
		checkArgs: []string{"-e", checkNode}, startArgs: []string{"-e", runNode},
	},
}

func pythonCommands() []string {
	if runtime.GOOS == "windows" {
		// There, python3 is often a stub that opens a shop.
		return []string{"py", "python", "python3"}
	}
	return []string{"python3", "python"}
}

type verdict struct {
	Interpreter  string
	Message      string
	Line, Column int
}

// check looks for syntax errors, and returns the command that runs the source.
func (l *language) check(name, folder, source string) ([]string, error) {
	interpreter, err := l.find(folder)
	if err != nil {
		return nil, err
	}
	cmd := exec.Command(interpreter, l.checkArgs...)
	cmd.Dir, cmd.Stdin = folder, strings.NewReader(source)
	output, complaints, err := runTool(cmd, "")
	var v verdict
	if err == nil {
		err = json.Unmarshal([]byte(output), &v)
	}
	if err != nil {
		return nil, fmt.Errorf("%s could not check the file: %w %s", interpreter, err, clean([]byte(complaints)))
	}
	if v.Interpreter != "" {
		interpreter = v.Interpreter
		l.found.Store(folder, interpreter)
	}
	if v.Message != "" {
		return nil, vm.Errorf(vm.Pos{File: name, Line: v.Line, Column: v.Column}, "%s", v.Message)
	}
	return append([]string{interpreter}, l.startArgs...), nil
}

func (l *language) find(folder string) (string, error) {
	if known, ok := l.found.Load(folder); ok {
		if _, err := os.Stat(known.(string)); err == nil {
			return known.(string), nil
		}
	}
	for _, command := range l.commands {
		if path, err := exec.LookPath(command); err == nil {
			return path, nil
		}
	}
	return "", fmt.Errorf("this bot needs %s, but there is no %s on the PATH", l.title, strings.Join(l.commands, " or "))
}
