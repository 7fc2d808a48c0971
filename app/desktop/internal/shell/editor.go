package shell

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/settings"
	"botarcade/vm/process"
	"botarcade/widgets"
)

// startUpTime is how long an editor's failure counts as a failure to open the file.
const startUpTime = 10 * time.Second

func thisComputer(ctx context.Context) computer {
	return computer{system: runtime.GOOS, getenv: os.Getenv, lookPath: process.LookPath, hasTextApp: func() bool {
		ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
		defer cancel()
		query := exec.CommandContext(ctx, "xdg-mime", "query", "default", "text/plain")
		query.WaitDelay = time.Second
		answer, _ := query.Output()
		return strings.TrimSpace(string(answer)) != ""
	}}
}

// EditOutside opens a file in the person's own editor, which may outlive the app. line may be 0.
func (s *Shell) EditOutside(path string, line int) {
	setting, inTerminal := s.Settings.Editor, s.Settings.EditorInTerminal
	fail := func(err error) {
		s.Do(func() {
			explanation := fmt.Sprintf("%s could not be opened: %v.\n\nThe editor on the Inspect page needs nothing installed. "+
				"Or open the file in any editor yourself: every save is noticed.", path, err)
			s.Confirm("No external editor", explanation, "Choose an Editor…", func() { s.chooseEditor(func() { s.EditOutside(path, line) }) })
		})
	}
	s.Go(func(ctx context.Context) {
		words, err := thisComputer(ctx).editorCommand(setting, inTerminal, path, line)
		if err != nil {
			fail(err)
			return
		}
		editor, began := exec.Command(words[0], words[1:]...), time.Now()
		if err := editor.Start(); err != nil {
			fail(err)
			return
		}
		go func() {
			if err := editor.Wait(); err != nil && time.Since(began) < startUpTime {
				fail(fmt.Errorf("%s stopped at once, with %w; it may need a terminal", filepath.Base(words[0]), err))
			}
		}()
	})
}

// ChooseEditor asks which outside editor to use, and whether it is the default.
func (s *Shell) ChooseEditor() { s.chooseEditor(func() {}) }

func (s *Shell) chooseEditor(then func()) {
	const explanation = "The command of your own editor, such as code, subl or vim. Leave it empty for the system's. " +
		"Well-known editors are given the line; for another, write {file} and {line} where they go."
	command := s.Entry(s.Settings.Editor)
	inTerminal := widgets.NewCheck("Run it in a terminal (Vim, Nano and the like get one anyway)", s.Settings.EditorInTerminal, nil)
	isDefault := widgets.NewCheck("Make it the default, for New Bot, Edit a copy and the pencil", s.Settings.EditsOutside(), nil)
	var d *Dialog
	d = s.NewDialog("External editor", container.NewVBox(Paragraph(explanation), command, inTerminal, isDefault), "OK", func() {
		s.Settings.Editor, s.Settings.EditorInTerminal = strings.TrimSpace(command.Text), inTerminal.Checked
		s.Settings.DefaultEditor = settings.BuiltInEditor
		if isDefault.Checked {
			s.Settings.DefaultEditor = settings.OutsideEditor
		}
		s.Settings.Changed()
		d.Hide()
		then()
	})
	d.Show(command)
}
