package process

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// Tool is a program of the person's that bots need.
type Tool struct {
	// Name is the tool's usual command, and names it in settings and flags.
	Name  string
	Title string
}

var (
	pythonTool = Tool{"python", "Python 3"}
	nodeTool   = Tool{"node", "Node.js"}
	goTool     = Tool{"go", "Go"}
	javaTool   = Tool{"java", "Java"}
)

// Tools lists the tools that a setting may name.
func Tools() []Tool { return []Tool{pythonTool, nodeTool, goTool, javaTool} }

// Variable is the environment variable that names the tool where Set has not.
func (t Tool) Variable() string { return "ARCADE_" + strings.ToUpper(t.Name) }

var settings = struct {
	sync.Mutex
	byName map[string]string
}{byName: map[string]string{}}

// Set has later builds use a command or path for the tool. An empty one undoes that.
func (t Tool) Set(command string) {
	settings.Lock()
	defer settings.Unlock()
	settings.byName[t.Name] = command
}

func (t Tool) setting() string {
	settings.Lock()
	defer settings.Unlock()
	return cmp.Or(settings.byName[t.Name], os.Getenv(t.Variable()))
}

func (t Tool) commands() []string {
	switch {
	case t == pythonTool && runtime.GOOS == "windows":
		// There, python3 is often a stub that opens a shop.
		return []string{"py", "python", "python3"}
	case t == pythonTool:
		return []string{"python3", "python"}
	case t == nodeTool:
		return []string{"node", "nodejs"}
	}
	return []string{t.Name}
}

// Resolve returns the executable that a setting of the tool stands for: a command, a
// path, or a folder that the tool is installed in. With no setting it searches.
func (t Tool) Resolve(setting string) (string, error) {
	if setting == "" {
		for _, command := range t.commands() {
			if path, err := search(command); err == nil {
				return path, nil
			}
		}
		return "", fmt.Errorf("there is no %s on the PATH", strings.Join(t.commands(), " or "))
	}
	setting = expandHome(setting)
	if path, err := search(setting); err == nil {
		return path, nil
	}
	if path, found := t.installedIn(setting); found {
		return path, nil
	}
	return "", fmt.Errorf("%s is not a program that can be run", setting)
}

func (t Tool) installedIn(folder string) (path string, found bool) {
	for _, subfolder := range []string{"bin", "Scripts", ""} {
		for _, command := range t.commands() {
			file, _ := filepath.Abs(filepath.Join(folder, subfolder, command)) // on failure it is "", which is not found
			if path, err := exec.LookPath(file); err == nil {
				return path, true
			}
		}
	}
	return "", false
}

// find returns the tool for a bot that needs it.
func (t Tool) find() (string, error) {
	setting := t.setting()
	path, err := t.Resolve(setting)
	switch {
	case err == nil:
		return path, nil
	case setting != "":
		return "", fmt.Errorf("this bot needs %s, but the setting for it is wrong: %w", t.Title, err)
	}
	return "", fmt.Errorf("this bot needs %s, but %w: install it, or name it under Bot > Interpreters or with --%s", t.Title, err, t.Name)
}

// LookPath is exec.LookPath for an app that was not started from a shell: it also
// searches where Homebrew and other installers put commands. For a Tool, its setting comes first.
func LookPath(command string) (string, error) {
	for _, tool := range Tools() {
		if setting := tool.setting(); setting != "" && slices.Contains(tool.commands(), command) {
			return tool.Resolve(setting)
		}
	}
	return search(command)
}

// search returns an absolute path.
func search(command string) (string, error) {
	if filepath.Base(command) == command {
		for _, folder := range searchPath() {
			if !filepath.IsAbs(folder) {
				continue
			}
			if path, err := exec.LookPath(filepath.Join(folder, command)); err == nil {
				return path, nil
			}
		}
	}
	path, err := exec.LookPath(command)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// finderPath is the PATH of an app that macOS starts.
const finderPath = "/usr/bin:/bin:/usr/sbin:/sbin"

// searchPath is the PATH with the usual folders that it lacks.
func searchPath() []string {
	path := os.Getenv("PATH")
	folders := filepath.SplitList(path)
	extra := slices.DeleteFunc(usualFolders(), func(folder string) bool {
		_, err := os.Stat(folder)
		return err != nil || !filepath.IsAbs(folder) || slices.Contains(folders, folder)
	})
	if path == finderPath && runtime.GOOS == "darwin" {
		// A shell puts them first too, so this finds the Python that has the person's packages.
		return append(extra, folders...)
	}
	return append(folders, extra...)
}

// systemFolders is a variable for the sake of tests.
var systemFolders = []string{
	"/opt/homebrew/bin", "/usr/local/bin", "/opt/local/bin", "/usr/local/go/bin", "/home/linuxbrew/.linuxbrew/bin", "/snap/bin",
	"/opt/homebrew/opt/openjdk/bin", "/Library/Frameworks/Python.framework/Versions/Current/bin",
	"/Applications/Visual Studio Code.app/Contents/Resources/app/bin",
}

func usualFolders() []string {
	if runtime.GOOS == "windows" {
		programs, local := os.Getenv("ProgramFiles"), os.Getenv("LOCALAPPDATA")
		return []string{
			programs + `\nodejs`, programs + `\Go\bin`, programs + `\Microsoft VS Code\bin`,
			local + `\Programs\Python\Launcher`, local + `\Programs\Microsoft VS Code\bin`,
		}
	}
	var folders []string
	for _, folder := range []string{".pyenv/shims", ".asdf/shims", ".local/share/mise/shims", ".volta/bin", ".sdkman/candidates/java/current/bin", ".local/bin"} {
		folders = append(folders, expandHome("~/"+folder))
	}
	folders = append(folders, systemFolders...)
	// nvm has a folder for each version, and these sort by age since version 10.
	versions, _ := filepath.Glob(expandHome("~/.nvm/versions/node/v[1-9][0-9].*/bin"))
	slices.Reverse(versions)
	return append(folders, versions[:min(len(versions), 1)]...)
}

// environment is that of cmd with the longer PATH, so that "#!/usr/bin/env node" works too.
func environment(cmd *exec.Cmd) []string {
	return append(cmd.Environ(), "PATH="+strings.Join(searchPath(), string(os.PathListSeparator)))
}

func expandHome(path string) string {
	home, err := os.UserHomeDir()
	if rest, found := strings.CutPrefix(filepath.ToSlash(path), "~/"); found && err == nil {
		return filepath.Join(home, rest)
	}
	return path
}
