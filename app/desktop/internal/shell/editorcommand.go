package shell

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var commandWord = regexp.MustCompile(`"[^"]*"|\S+`)

// The places of the file and the line in a command.
const (
	filePlace = "{file}"
	linePlace = "{line}"
)

// lineArguments gives, for editors by name, the arguments that open a file at a line.
var lineArguments = map[string]string{
	"code code-insiders code-oss codium vscodium cursor windsurf":        "--goto {file}:{line}",
	"subl sublime_text zed zeditor hx helix":                             "{file}:{line}",
	"kate kwrite geany mousepad mate idea pycharm goland webstorm clion": "--line {line} {file}",
	"notepad++": "-n{line} {file}",
	"gvim mvim emacs emacsclient gedit gnome-text-editor xed pluma bbedit":     "+{line} {file}",
	"vi vim nvim nano pico micro kak joe jed ne mcedit editor sensible-editor": "+{line} {file}",
}

var (
	terminalEditors = strings.Fields("nano micro nvim vim vi hx helix kak pico joe jed ne mcedit editor sensible-editor")
	// windowEditors are tried in this order when the system names none.
	windowEditors = strings.Fields("code codium subl zed kate gnome-text-editor gedit xed pluma geany mousepad kwrite gvim")
	// terminals have what comes between their name and the command.
	terminals = [][]string{
		{"x-terminal-emulator", "-e"}, {"gnome-terminal", "--"}, {"ptyxis", "--"}, {"konsole", "-e"}, {"xfce4-terminal", "-x"},
		{"mate-terminal", "-x"}, {"alacritty", "-e"}, {"kitty"}, {"wezterm", "start", "--"}, {"foot"}, {"xterm", "-e"},
	}

	errNoEditor = errors.New("no text editor was found on this computer")
)

// computer is what choosing an editor looks at, so that tests can stand in for any system.
type computer struct {
	system   string
	getenv   func(string) string
	lookPath func(string) (string, error)
	// hasTextApp reports whether a Linux desktop has an app for plain text.
	hasTextApp func() bool
}

func splitCommand(command string) []string {
	words := commandWord.FindAllString(command, -1)
	for i, word := range words {
		words[i] = strings.Trim(word, `"`)
	}
	return words
}

func programName(path string) string {
	name := strings.ToLower(path[strings.LastIndexAny(path, `/\`)+1:])
	for _, suffix := range []string{".exe", ".cmd", ".bat", ".sh", "64"} {
		name = strings.TrimSuffix(name, suffix)
	}
	return name
}

// editorCommand returns the command that opens a file at a line, which may be 0 for none.
func (c computer) editorCommand(setting string, inTerminal bool, path string, line int) ([]string, error) {
	words := splitCommand(setting)
	if len(words) == 0 {
		words, inTerminal = c.defaultEditor(), false
	}
	if len(words) == 0 {
		return nil, errNoEditor
	}
	name := programName(words[0])
	program, err := c.lookPath(words[0])
	if err != nil {
		return nil, fmt.Errorf("the editor %s was not found", words[0])
	}
	inTerminal = inTerminal || needsTerminal(name, words[1:])
	if !strings.Contains(strings.Join(words, " "), filePlace) {
		words = append(words, fileArguments(name, line)...)
	}
	places := strings.NewReplacer(filePlace, path, linePlace, strconv.Itoa(max(line, 1)))
	for i, word := range words {
		words[i] = places.Replace(word)
	}
	words[0] = program
	if inTerminal {
		return c.inTerminal(name, words)
	}
	return words, nil
}

func needsTerminal(name string, arguments []string) bool {
	has := func(flags ...string) bool {
		return slices.ContainsFunc(arguments, func(argument string) bool { return slices.Contains(flags, argument) })
	}
	if strings.HasPrefix(name, "emacs") {
		return has("-nw", "--no-window-system", "-t", "--tty")
	}
	return slices.Contains(terminalEditors, name) && !has("-g", "--remote", "--remote-silent", "--remote-tab")
}

func fileArguments(name string, line int) []string {
	for editors, arguments := range lineArguments {
		if line > 0 && slices.Contains(strings.Fields(editors), name) {
			return strings.Fields(arguments)
		}
	}
	return []string{filePlace}
}

// defaultEditor never asks Windows or macOS to "open" a file, which would run a script.
func (c computer) defaultEditor() []string {
	candidates := []string{c.getenv("VISUAL")}
	switch {
	case c.system == "windows":
		candidates = append(candidates, "notepad")
	case c.system == "darwin":
		candidates = append(candidates, "open -t")
	case c.hasTextApp():
		candidates = append(candidates, "xdg-open")
	}
	for _, candidate := range slices.Concat(candidates, windowEditors, []string{c.getenv("EDITOR")}, terminalEditors) {
		if words := splitCommand(candidate); len(words) > 0 {
			if _, err := c.lookPath(words[0]); err == nil {
				return words
			}
		}
	}
	return nil
}

func (c computer) inTerminal(editor string, command []string) ([]string, error) {
	switch c.system {
	case "windows":
		return append([]string{"conhost"}, command...), nil
	case "darwin":
		// The words are arguments of the script and are quoted by it, so none can become code.
		const script = `on run words_
set line_ to ""
repeat with word_ in words_
set line_ to line_ & quoted form of word_ & " "
end repeat
tell application "Terminal"
do script line_
activate
end tell
end run`
		return append([]string{"osascript", "-e", script}, command...), nil
	}
	candidates := terminals
	if own := splitCommand(c.getenv("TERMINAL")); len(own) > 0 {
		flags := []string{"-e"}
		if known := slices.IndexFunc(terminals, func(t []string) bool { return t[0] == programName(own[0]) }); known >= 0 {
			flags = terminals[known][1:]
		}
		candidates = slices.Concat([][]string{append(own, flags...)}, terminals)
	}
	for _, terminal := range candidates {
		if program, err := c.lookPath(terminal[0]); err == nil {
			return slices.Concat([]string{program}, terminal[1:], command), nil
		}
	}
	return nil, fmt.Errorf("%s runs in a terminal, and no terminal was found", editor)
}
