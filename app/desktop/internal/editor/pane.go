// Package editor is the built-in editor as the Inspect page shows it: a source
// view on a document, with its errors, find and replace, saving and conflicts.
package editor

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"botarcade/app/desktop/internal/document"
	"botarcade/app/desktop/internal/settings"
	"botarcade/app/desktop/internal/shell"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// Target is a file to show.
type Target struct {
	// File is the version that the annotations are about.
	File vm.File
	// Path is empty for a file that cannot be edited.
	Path string
	// Slot is built from the file at Main, which is this one or includes it. Main may be empty.
	Slot int
	Main string
}

// Pane is one tab's editor.
type Pane struct {
	Object fyne.CanvasObject
	Source *widgets.Source
	// OnAttention asks for the pane to be brought into view.
	OnAttention func()
	// OnShowFile asks for another of the bot's files, by its name in diagnostics.
	OnShowFile func(name string)
	// OnChanged is called when unsaved edits, or their errors, have come or gone.
	OnChanged func()

	shell     *shell.Shell
	game      *match.Game
	documents *document.Store

	target   Target
	document *document.Document // nil for a file that cannot be edited
	modified bool
	visible  bool
	// whenOpen waits for the document to be read.
	whenOpen []func()
	conflict conflict

	check    *checker
	problems *problemList
	find     *findBar
	notice   *widgets.Link
	help     *widgets.Label
	place    *widgets.Label
	tools    tools
}

// New returns an empty pane.
func New(sh *shell.Shell, game *match.Game, documents *document.Store) *Pane {
	p := &Pane{shell: sh, game: game, documents: documents, Source: widgets.NewSource()}
	p.Source.MinRows, p.Source.Empty, p.Source.OnCursorMoved = 4, "No source to show", p.showCursor
	p.check, p.problems, p.find = newChecker(p), newProblemList(p), newFindBar(p)
	p.notice = widgets.NewLink(p.resolve)
	p.help, p.place = widgets.NewLabel("", widgets.Muted), widgets.NewLabel("", widgets.Muted)
	p.notice.Font, p.help.Font, p.place.Font = paint.Small, paint.Small, paint.Small
	p.notice.Lines, p.place.Align, p.place.MinWidth = 2, paint.Right, 140
	p.notice.Hide()
	p.tools = newTools(p)

	column := func(objects ...fyne.CanvasObject) *fyne.Container {
		return container.New(layout.NewCustomPaddedVBoxLayout(2), objects...)
	}
	footer := column(p.notice, p.find.object, p.problems.rows, container.NewBorder(nil, nil, nil, p.place, p.help))
	p.Object = container.New(stack{}, p.Source, footer)
	documents.Observe(func(d *document.Document) {
		if d == p.document {
			p.sync()
		}
	})
	return p
}

// stack gives its second object the height that it asks for, and the rest to the first, with no gap.
type stack struct{}

func (stack) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	height := max(0, size.Height-objects[1].MinSize().Height)
	objects[0].Resize(fyne.NewSize(size.Width, float32(int(height))-1))
	objects[1].Move(fyne.NewPos(0, height))
	objects[1].Resize(fyne.NewSize(size.Width, size.Height-height))
}

func (stack) MinSize(objects []fyne.CanvasObject) fyne.Size {
	return objects[0].MinSize().AddWidthHeight(0, objects[1].MinSize().Height)
}

// Show shows a file. One with a path is edited, with any unsaved text that it has.
func (p *Pane) Show(target Target) {
	if target == p.target {
		return
	}
	previous := p.target
	p.target = target
	if target.Slot != previous.Slot || target.Main != previous.Main {
		p.check.forget()
	}
	if target.File.Name != previous.File.Name || target.Path != previous.Path {
		p.document, p.whenOpen = nil, nil
		p.Source.Completions = names(p.game.ID, target.File.Name)
		if target.Path != "" {
			p.document = p.documents.Open(target.Path)
		}
	}
	p.sync()
	if target.File.Name != previous.File.Name && p.Source.Selected() < 0 {
		p.Source.ScrollToCode()
	}
}

// SetVisible tells the pane whether it is in view. It asks questions only then.
func (p *Pane) SetVisible(visible bool) {
	p.visible = visible
	p.Source.SetFontSize(fontSize(p.shell.Settings))
	if !visible && p.HasFocus() {
		widgets.DropFocus(p.Source)
	}
	p.askAboutConflict(false)
}

// Path returns the file that is being edited, or "".
func (p *Pane) Path() string { return p.target.Path }

// Modified reports whether the shown file has unsaved edits.
func (p *Pane) Modified() bool { return p.modified }

// HasFocus reports whether keys go to the text or to the find bar.
func (p *Pane) HasFocus() bool { return p.Source.Focused() || p.find.hasFocus() }

// WhenOpen calls f as soon as the shown file has been read, unless another is shown first.
func (p *Pane) WhenOpen(f func()) {
	if p.opening() {
		p.whenOpen = append(p.whenOpen, f)
	} else {
		f()
	}
}

func (p *Pane) opening() bool {
	return p.document != nil && p.document.Buffer == nil && p.document.Err() == nil
}

func (p *Pane) editing() bool { return p.document != nil && p.document.Buffer != nil }

// sync brings everything up to date with the document.
func (p *Pane) sync() {
	before := p.Source.Buffer()
	if p.editing() {
		p.Source.Edit(p.target.File, p.document.Buffer)
	} else {
		p.Source.SetFile(p.target.File)
	}
	p.check.follow(p.Source.Buffer() != before)
	if p.Source.Buffer() != before {
		p.find.recount()
	} else if p.Source.Focused() {
		p.find.count.Set("", widgets.Muted) // counting a large file again would slow each key
	}
	p.showNotice()
	p.showCursor()
	p.tools.show(p)
	if modified := p.editing() && p.document.Modified(); modified != p.modified {
		p.modified = modified
		p.showCursor()
		p.OnChanged()
	}
	waiting := p.whenOpen
	if !p.opening() {
		p.whenOpen = nil
		for _, f := range waiting {
			f()
		}
	}
	p.askAboutConflict(false)
}

func (p *Pane) showNotice() {
	text, inConflict := "", false
	if p.editing() {
		_, inConflict = p.document.Conflict()
		switch err := p.document.Err(); {
		case inConflict:
			text = "This file was changed outside the editor. Click here to compare it with your unsaved edits."
		case errors.Is(err, fs.ErrNotExist):
			text = "This file was deleted. Saving creates it again."
		case err != nil:
			text = err.Error()
		}
	}
	p.notice.Active = inConflict
	p.notice.Set(text, widgets.Warning)
	p.setShown(p.notice, text != "")
}

func (p *Pane) setShown(object fyne.CanvasObject, shown bool) {
	if shell.SetShown(object, shown) {
		p.Object.Refresh()
	}
}

// showCursor fills the line under the text.
func (p *Pane) showCursor() {
	line, column := p.Source.CursorPlace()
	place := fmt.Sprintf("Line %d, column %d", line, column)
	if p.Source.Selected() < 0 {
		place = ""
	}
	p.place.Set(place, widgets.Muted)
	name, documented := p.Source.HelpAtCursor()
	switch save := (shell.Command{Key: fyne.KeyS, Modifier: shell.Ctrl}); {
	case documented && p.Source.Focused():
		p.help.Set(name.Usage+": "+name.Help, widgets.Plain)
	case p.modified:
		p.help.Set("Unsaved changes. "+save.Keys()+" saves and reloads the bot.", widgets.Warning)
	case p.editing():
		p.help.Set(filepath.Base(p.target.Path)+" is saved. F11 switches the layout.", widgets.Muted)
	case p.target.File.Text != "" && !p.opening():
		p.help.Set("Read-only", widgets.Muted)
	default:
		p.help.Set("", widgets.Muted)
	}
}

// Focus brings the pane into view, and gives the text the keys.
func (p *Pane) Focus() {
	p.OnAttention()
	p.shell.Window.Canvas().Focus(p.Source) // which works even before the pane has been drawn
	p.showCursor()
}

const minFontSize, maxFontSize = 8, 32

func fontSize(store *settings.Store) float32 {
	return max(minFontSize, min(cmp.Or(store.CodeSize, paint.Code.Size), maxFontSize))
}

// WidthFor returns the width at which a pane shows some columns of text.
func WidthFor(store *settings.Store, columns int) float32 {
	const lineDigits, margins = 5, 40
	return float32(columns+lineDigits)*paint.Font{Size: fontSize(store), Mono: true}.Width("0") + margins
}

func (p *Pane) setFontSize(size float32) {
	p.shell.Settings.CodeSize = max(minFontSize, min(size, maxFontSize))
	p.shell.Settings.Changed()
	p.Source.SetFontSize(fontSize(p.shell.Settings))
	p.shell.Window.Content().Refresh() // the writing layout's width follows the size
}
