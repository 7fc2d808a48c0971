package shell

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestEditorCommand_GivesTheLineAndATerminalWhereTheyAreNeeded(t *testing.T) {
	for _, c := range []struct {
		system, installed, variable, setting string
		inTerminal                           bool
		want                                 string
	}{
		{installed: "code", setting: "code -r", want: "code|-r|--goto|/my {line}.star:12"},
		{installed: "subl", setting: "subl", want: "subl|/my {line}.star:12"},
		{installed: "own", setting: "own", want: "own|/my {line}.star"},
		{installed: "own", setting: "own --at={line} {file} -q", want: "own|--at=12|/my {line}.star|-q"},
		{installed: "vim,xterm", setting: "vim", want: "xterm|-e|vim|+12|/my {line}.star"},
		{installed: "emacs,xterm", setting: "emacs", want: "emacs|+12|/my {line}.star"},
		{installed: "emacs,xterm,kitty", variable: "TERMINAL=kitty", setting: "emacs -nw", want: "kitty|emacs|-nw|+12|/my {line}.star"},
		{installed: "own,gnome-terminal", setting: "own", inTerminal: true, want: "gnome-terminal|--|own|/my {line}.star"},
		{installed: "xdg-open,xdg-mime,kate", want: "xdg-open|/my {line}.star"},
		{installed: "xdg-open,kate,nano", want: "kate|--line|12|/my {line}.star"},
		{installed: "kate,gvim", variable: "VISUAL=gvim", want: "gvim|+12|/my {line}.star"},
		{system: "windows", installed: `C:\A B\Notepad++.exe`, setting: `"C:\A B\Notepad++.exe"`, want: `C:\A B\Notepad++.exe|-n12|/my {line}.star`},
		{system: "windows", installed: "nvim", setting: "nvim", want: "conhost|nvim|+12|/my {line}.star"},
		{system: "darwin", installed: "open", want: "open|-t|/my {line}.star"},
		{installed: "xdg-open", want: "no text editor was found on this computer"},
		{installed: "vim", setting: "vim", want: "vim runs in a terminal, and no terminal was found"},
		{setting: "code", want: "the editor code was not found"},
	} {
		installed := strings.Split(c.installed, ",")
		on := computer{
			system: c.system, hasTextApp: func() bool { return slices.Contains(installed, "xdg-mime") },
			getenv: func(name string) string {
				_, value, _ := strings.Cut(c.variable, name+"=")
				return value
			},
			lookPath: func(name string) (string, error) {
				if !slices.Contains(installed, name) {
					return "", exec.ErrNotFound
				}
				return name, nil
			},
		}
		words, err := on.editorCommand(c.setting, c.inTerminal, "/my {line}.star", 12)
		got := strings.Join(words, "|")
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%q with %s: got %s, want %s", c.setting, c.installed, got, c.want)
		}
	}
}
