package frame

import (
	"context"
	"errors"
	"os"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/tournament"
	"botarcade/vm/process"
	"botarcade/widgets"
)

const interpretersHelp = "What runs program bots: a command, a path, or the folder of a virtual environment. " +
	"A bot's own #! line, or a .venv beside it, comes first. Leave a field empty for the one that is found."

func (w *Window) applyInterpreters() {
	for _, tool := range process.Tools() {
		tool.Set(w.shell.Settings.Interpreters[tool.Name])
	}
}

func (w *Window) chooseInterpreters() {
	form := container.New(layout.NewFormLayout())
	var entries []*shell.Entry
	for _, tool := range process.Tools() {
		entry := w.shell.Entry(w.shell.Settings.Interpreters[tool.Name])
		entries = append(entries, entry)
		label := widgets.NewLabel(tool.Title, widgets.Plain)
		label.MinWidth = 70
		form.Add(container.NewCenter(label))
		form.Add(entry)
		w.shell.Go(func(context.Context) {
			found, err := tool.Resolve(os.Getenv(tool.Variable()))
			if err != nil {
				found = "not found"
			}
			w.shell.Do(func() { entry.SetPlaceHolder(found) })
		})
	}
	var d *shell.Dialog
	d = w.shell.NewDialog("Interpreters", container.NewVBox(shell.Paragraph(interpretersHelp), form), "OK", func() {
		chosen := map[string]string{}
		for i, tool := range process.Tools() {
			if setting := strings.Trim(entries[i].Text, "\" \t"); setting != "" {
				chosen[tool.Name] = setting
			}
		}
		w.shell.Go(func(context.Context) {
			err := checkInterpreters(chosen)
			w.shell.Do(func() {
				if err != nil {
					d.Refuse(err.Error())
					return
				}
				d.Hide()
				w.setInterpreters(chosen)
			})
		})
	})
	d.Show(entries[0])
}

func checkInterpreters(chosen map[string]string) (failure error) {
	for _, tool := range process.Tools() {
		if setting := chosen[tool.Name]; setting != "" {
			_, err := tool.Resolve(setting)
			failure = errors.Join(failure, err)
		}
	}
	return failure
}

// setInterpreters gives the bots that were failing another try. Others take up the change when they next start.
func (w *Window) setInterpreters(chosen map[string]string) {
	w.shell.Settings.Interpreters = chosen
	w.shell.Settings.Changed()
	w.applyInterpreters()
	for _, tab := range w.tabs {
		if tab == nil {
			continue
		}
		for slot := range tab.Game.Seats() {
			if seat := tab.Seat(slot); seat.Diagnostics.Err() != nil && seat.Ref != "" {
				tab.loop.Choose(slot, seat.Ref)
			}
		}
	}
	if frame := w.current.OwnFrame(); frame != nil && frame.State != nil && !w.current.Game.Lasting {
		if result := frame.State.Result(); result != nil && result.Blame != nil && tournament.IsProgram(frame.Parts[result.Blame.Seat]) {
			w.current.loop.Restart()
		}
	}
}
