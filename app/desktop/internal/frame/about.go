package frame

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/about"
	"botarcade/vm"
	"botarcade/widgets"
)

func (w *Window) showAbout() {
	text := "A workbench for people who write game bots.\nSettings and saved worlds are in " + w.shell.DataDir
	licences := container.NewHBox(widgets.NewButton("Third-Party Licences…", w.showNotices))
	w.shell.NewDialog(about.Name+" "+about.Version, container.NewVBox(shell.Paragraph(text), licences), "", nil).Show(nil)
}

func (w *Window) showNotices() {
	w.shell.Go(func(context.Context) {
		notices := about.Notices()
		w.shell.Do(func() {
			view := widgets.NewSource()
			view.SetFile(vm.File{Name: about.NoticesName, Text: notices})
			dialog := w.shell.NewDialog("Third-party licences", view, "", nil)
			dialog.Resize(fyne.NewSize(820, 600))
			dialog.Show(nil)
		})
	})
}
