package editor

import (
	"errors"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/diffview"
	"botarcade/app/desktop/internal/document"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/diff"
	"botarcade/engines/atomicfile"
	"botarcade/widgets"
)

// Save writes the shown file, and any other unsaved files of the same bot. The watcher then reloads it.
func (p *Pane) Save() {
	if !p.editing() {
		p.Source.OnReadOnly()
		return
	}
	if len(p.Source.Offered()) > 0 {
		p.Source.SetSelection(p.document.Buffer.Selection()) // which closes the list
	}
	for _, d := range p.check.unsavedDocuments() {
		if d != p.document {
			d.Save(p.afterSave(d))
		}
	}
	p.document.Save(p.afterSave(p.document))
}

func (p *Pane) afterSave(d *document.Document) func(error) {
	name := filepath.Base(d.Path)
	return func(err error) {
		_, unencodable := errors.AsType[*document.EncodingError](err)
		switch {
		case err == nil:
			p.shell.Say("Saved "+name, widgets.Good)
		case errors.Is(err, document.ErrConflict):
			p.showConflict(d, true)
		case unencodable:
			p.shell.Confirm(name+" was not saved", "It cannot be saved as it is: "+err.Error()+".", "Save as UTF-8", func() { d.SaveAsUTF8(p.afterSave(d)) })
		default:
			p.shell.Say(name+" was not saved: "+err.Error(), widgets.Bad)
			p.shell.Confirm(name+" was not saved", err.Error()+"\n\nYour text is still in the editor.", "Save a Copy…", func() { p.saveCopy(d) })
		}
	}
}

func (p *Pane) saveCopy(d *document.Document) {
	p.shell.NewFile("Save a copy", "copy-of-"+filepath.Base(d.Path), nil, func(path string) {
		text := d.Buffer.Text()
		p.shell.Write("Saved "+path, func() error { return atomicfile.Create(path, []byte(text)) })
	})
}

func (p *Pane) revert() {
	if p.modified {
		p.document.Revert()
		p.shell.Say("This is the saved text again. Undo brings your edits back.", widgets.Muted)
	}
}

// Replace gives one of the shown bot's files another text, unsaved. name is as in diagnostics.
func (p *Pane) Replace(name string, data []byte) error {
	d := p.documents.Open(IncludedPath(p.target.Main, name))
	p.check.track(d)
	return d.Replace(data)
}

// EditOutside opens the shown file in the outside editor, at the cursor's line.
func (p *Pane) EditOutside() {
	line, _ := p.Source.CursorPlace()
	switch {
	case p.target.Path == "":
		p.Source.OnReadOnly()
	case p.modified:
		d := p.document
		p.shell.Confirm("Save first?", "The other editor sees only what is saved.", "Save and Open", func() {
			d.Save(func(err error) {
				p.afterSave(d)(err)
				if err == nil {
					p.shell.EditOutside(d.Path, line)
				}
			})
		})
	default:
		p.shell.EditOutside(p.target.Path, line)
	}
}

// conflict is the outside change that was last asked about.
type conflict struct {
	document *document.Document
	outside  string
	dialog   *shell.Dialog
}

func (p *Pane) resolve() { p.askAboutConflict(true) }

// askAboutConflict asks once about each outside change, or again on request.
func (p *Pane) askAboutConflict(again bool) {
	if !p.editing() || !p.visible {
		return
	}
	outside, exists := p.document.Conflict()
	asked := p.conflict.document == p.document
	switch {
	case exists && (again || !asked || outside != p.conflict.outside):
		p.showConflict(p.document, false)
	case !exists && asked:
		p.closeConflict()
	}
}

func (p *Pane) closeConflict() {
	if p.conflict.dialog != nil {
		p.conflict.dialog.Hide()
	}
	p.conflict = conflict{}
}

func (p *Pane) showConflict(d *document.Document, saving bool) {
	p.closeConflict()
	name := filepath.Base(d.Path)
	outside, _ := d.Conflict()
	view := diffview.New()
	view.Show(diff.Compare(name, outside, d.Buffer.Text()))
	useFile := widgets.NewButton("Use the File's Text", func() {
		p.closeConflict()
		d.Revert()
		p.shell.Say("This is the file's text. Undo brings your edits back.", widgets.Muted)
	})
	keep := func(resolve func()) func() {
		return func() {
			p.closeConflict()
			resolve()
			if saving {
				d.Save(p.afterSave(d))
			}
		}
	}
	verb := "Keep"
	if saving {
		verb = "Save"
	}
	explanation := "Lines with − are only in the file, and lines with + only in your unsaved edits."
	choice, chosen, others := verb+" My Edits", keep(d.KeepEdits), container.NewHBox(useFile)
	if _, merges := d.Merged(); merges {
		explanation += " The file's changes and yours are in different lines, so you can have both."
		others.Add(widgets.NewButton(choice, chosen))
		choice, chosen = verb+" Both", keep(d.KeepBoth)
	}
	content := container.NewBorder(shell.Paragraph(explanation), others, nil, nil, view.Rows)
	dialog := p.shell.NewDialog(name+" was changed outside the editor", content, choice, chosen)
	p.conflict = conflict{document: d, outside: outside, dialog: dialog}
	dialog.Resize(fyne.NewSize(860, 500))
	dialog.Show(nil)
}
