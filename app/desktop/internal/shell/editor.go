package shell

import (
	"context"
	"fmt"
	"os/exec"
	"regexp"
	"runtime"
	"strings"

	"botarcade/widgets"
)

var commandWord = regexp.MustCompile(`"[^"]*"|\S+`)

// editorCommand never asks Windows or macOS to "open" a file, which would run a script.
func editorCommand(setting, path string) []string {
	words := commandWord.FindAllString(setting, -1)
	for i, word := range words {
		words[i] = strings.Trim(word, `"`)
	}
	switch {
	case len(words) > 0:
	case runtime.GOOS == "windows":
		words = []string{"notepad"}
	case runtime.GOOS == "darwin":
		words = []string{"open", "-t"}
	default:
		words = []string{"xdg-open"}
	}
	return append(words, path)
}

// Edit opens a file in the person's editor, which may outlive the app.
func (s *Shell) Edit(path string) {
	words := editorCommand(s.Settings.Editor, path)
	s.Go(func(context.Context) {
		report := func(err error) {
			if err != nil {
				s.Do(func() {
					s.Say(fmt.Sprintf("Open %s yourself, or choose an editor under Bot > Editor (%v).", path, err), widgets.Warning)
				})
			}
		}
		editor := exec.Command(words[0], words[1:]...)
		if err := editor.Start(); err != nil {
			report(err)
			return
		}
		go func() { report(editor.Wait()) }()
	})
}

// ChooseEditor asks which command edits files.
func (s *Shell) ChooseEditor() {
	const explanation = "The command that opens a bot, such as code or gedit. The file's path is added at the end. Leave it empty for the system's text editor."
	s.Ask("Editor", explanation, s.Settings.Editor, func(command string) error {
		s.Settings.Editor = strings.TrimSpace(command)
		s.Settings.Changed()
		return nil
	})
}
