package inspect

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
	"botarcade/widgets"
)

// Restore puts an earlier version of a slot's files in the editor, as unsaved edits.
func (p *Panel) Restore(slot int, version match.Source) {
	p.edit(editRequest{slot: slot, opened: func() { p.restore(p.builds[slot], version) }})
}

func (p *Panel) restore(present build, version match.Source) {
	main := filepath.Base(present.path)
	files := map[string][]byte{main: version.Data}
	for name, data := range version.Includes {
		// A program's data files need not be text.
		if decoded, err := text.Decode(name, data); err == nil && !slices.Contains(present.files, vm.File{Name: name, Text: decoded}) {
			files[name] = data
		}
	}
	names := slices.Sorted(maps.Keys(files))
	for _, name := range names {
		if err := p.editor.Replace(name, files[name]); err != nil {
			p.shell.Alert(err)
			return
		}
	}
	save := shell.Command{Key: fyne.KeyS, Modifier: shell.Ctrl}
	p.shell.Say("Restored "+strings.Join(names, ", ")+" in the editor. "+save.Keys()+" saves, and Undo brings your text back.", widgets.Good)
}
