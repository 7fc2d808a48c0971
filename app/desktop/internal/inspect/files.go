package inspect

import (
	"context"
	"maps"
	"path/filepath"
	"slices"

	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/editor"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/vm"
	"botarcade/vm/text"
	"botarcade/widgets"
)

// build is what the latest load of a slot had to say.
type build struct {
	diagnostics vm.Diagnostics
	// path is the slot's file, or empty if it is not one of the person's.
	path string
	// files has the main file and then what it includes, as far as they are text.
	files []vm.File
}

// editRequest is a place to type at. Line 0 keeps the cursor, or starts at the code.
type editRequest struct {
	slot         int
	path         string
	line, column int
	// opened, if not nil, is called once the file is in the editor.
	opened func()
}

func newBuild(loaded match.Loaded, path string) build {
	b := build{diagnostics: loaded.Diagnostics, path: path}
	add := func(name string, data []byte) {
		if len(data) > maxShownBytes {
			return
		}
		if decoded, err := text.Decode(name, data); err == nil {
			b.files = append(b.files, vm.File{Name: name, Text: decoded})
		}
	}
	switch src := loaded.Source; {
	case path != "": // even if it is missing, there may be unsaved text
		add(filepath.Base(path), src.Data)
	case len(b.diagnostics) > 0:
		add(src.Name, src.Data)
	default:
		return b
	}
	for _, name := range slices.Sorted(maps.Keys(loaded.Source.Includes)) {
		add(name, loaded.Source.Includes[name])
	}
	return b
}

// ownPath returns the file that the person has chosen for a slot, or "".
func (p *Panel) ownPath(slot int) string {
	if ref := p.loop.Seat(slot).Ref; session.IsFile(ref) && !match.IsCommand(ref) {
		return ref
	}
	return ""
}

// SetLoaded takes the outcome of loading a slot. Errors bring the panel to that slot.
func (p *Panel) SetLoaded(slot int, loaded match.Loaded) {
	p.loads[slot]++
	load, path := p.loads[slot], p.ownPath(slot)
	p.shell.Go(func(context.Context) {
		b := newBuild(loaded, path)
		p.shell.Do(func() {
			if load == p.loads[slot] {
				p.setBuild(slot, b)
			}
		})
	})
}

func (p *Panel) setBuild(slot int, b build) {
	typing, unsaved := p.wouldInterrupt(slot), p.editor.Path()
	replaced := slot == p.subject.slot && b.path != p.builds[slot].path && p.editor.Modified()
	p.builds[slot] = b
	p.editor.Rebuilt(slot)
	failed := b.diagnostics.Err() != nil
	if failed && !typing {
		p.Reveal(slot, vm.Pos{})
	}
	if slot == p.subject.slot && failed {
		p.showRunning = false
	}
	p.render(failed && !typing)
	if replaced {
		p.shell.Say("Your unsaved edits to "+filepath.Base(unsaved)+" are kept, and come back when you seat it again.", widgets.Warning)
	}
}

// wouldInterrupt reports whether the person is typing, and a slot has merely been saved.
func (p *Panel) wouldInterrupt(slot int) bool {
	return p.editor.HasFocus() && p.editor.Path() != "" && p.builds[slot].path == p.ownPath(slot)
}

// shownBuild is the subject's, unless a replay is in view, whose bots are its own.
func (p *Panel) shownBuild() build {
	if p.loop.Replay() != "" {
		return build{}
	}
	return p.builds[p.subject.slot]
}

// showsFallback reports whether the panel shows what plays in place of a file that does not build.
func (p *Panel) showsFallback() bool { return p.shownBuild().diagnostics.Err() != nil && p.showRunning }

// shownFiles lists the files of the bot in play, and then any others of the person's.
func (p *Panel) shownFiles() []vm.File {
	own := p.shownBuild().files
	switch {
	case p.showsFailedBuild(), p.snapshot.subject.slot != p.subject.slot:
		return own
	case p.showsFallback():
		return p.snapshot.files
	}
	files := slices.Clone(p.snapshot.files)
	for _, file := range own {
		if !hasFile(files, file.Name) {
			files = append(files, file)
		}
	}
	return files
}

func hasFile(files []vm.File, name string) bool {
	return slices.ContainsFunc(files, func(f vm.File) bool { return f.Name == name })
}

func (p *Panel) target(file vm.File) editor.Target {
	b := p.shownBuild()
	target := editor.Target{File: file, Slot: p.subject.slot, Main: b.path}
	if b.path != "" && hasFile(b.files, file.Name) && !p.showsFallback() {
		target.Path = editor.IncludedPath(b.path, file.Name)
	}
	return target
}

// showOwnFile goes to a file that a diagnostic names.
func (p *Panel) showOwnFile(name string) {
	if p.showsFallback() && !p.snapshot.failed {
		p.showRunning = false
		p.render(false)
	}
	if hasFile(p.shownFiles(), name) {
		p.showFile(name)
	}
}

func (p *Panel) fileMenu() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, file := range p.shownFiles() {
		items = append(items, &fyne.MenuItem{Label: file.Name, Checked: file.Name == p.source.File().Name, Action: func() { p.openFile(file.Name) }})
	}
	return items
}

func (p *Panel) openFile(name string) {
	p.showFile(name)
	if p.editor.Path() != "" {
		p.editor.Focus()
	}
}

func (p *Panel) nextFile() {
	files := p.shownFiles()
	if len(files) > 0 {
		shown := slices.IndexFunc(files, func(f vm.File) bool { return f.Name == p.source.File().Name })
		p.OnAttention()
		p.openFile(files[(shown+1)%len(files)].Name)
	}
}

// Editor returns the editor that shows the source.
func (p *Panel) Editor() *editor.Pane { return p.editor }

// EditCommands returns the editor's commands.
func (p *Panel) EditCommands() []shell.Command {
	return append(p.editor.Commands(),
		shell.Command{Menu: shell.BotMenu, Label: "Next File of the Bot", Key: fyne.KeyP, Modifier: shell.Ctrl, Action: p.nextFile})
}

// Slot returns the slot that the panel shows.
func (p *Panel) Slot() int { return p.subject.slot }

// Edit opens a slot's source with the focus, at a line and column. With line
// 0 the cursor stays where it was, or goes to the first line of code.
func (p *Panel) Edit(slot, line, column int) {
	p.edit(editRequest{slot: slot, line: line, column: column})
}

func (p *Panel) edit(request editRequest) {
	request.path = p.ownPath(request.slot)
	if request.path != "" {
		p.loop.CloseReplay()
	}
	p.OnAttention()
	p.showRunning, p.toEdit = false, &request
	p.selectSubject(request.slot)
	p.render(false)
}

// openRequested carries out Edit, as soon as the file has been loaded.
func (p *Panel) openRequested() {
	request, b := p.toEdit, p.shownBuild()
	switch {
	case request == nil:
		return
	case request.slot != p.subject.slot, request.path != p.ownPath(request.slot):
		p.toEdit = nil // the person has gone on to something else
		return
	case request.path != b.path, request.path == "" && p.snapshot.subject != p.subject:
		return
	}
	if b.path != "" && p.editor.Path() == "" {
		p.showFile(filepath.Base(b.path))
	}
	// The request stands until the file has been read, since the previous bot may still be playing and draw the view back.
	p.editor.WhenOpen(func() {
		if p.toEdit != request {
			return
		}
		p.toEdit = nil
		if request.opened != nil {
			request.opened()
		}
		if request.line > 0 {
			p.source.GoTo(request.line, request.column)
		} else if p.source.Selected() < 0 {
			p.source.GoToCode()
		}
		if b.path != "" && !p.source.Editable() {
			p.shell.Say(filepath.Base(b.path)+" cannot be edited here: it is missing, or is not text.", widgets.Warning)
		} else if p.visible && !p.shell.Modal() {
			p.editor.Focus()
		}
	})
}

// editorChanged follows the errors of unsaved text, which take the place of the last save's.
func (p *Panel) editorChanged() {
	if p.details != nil {
		p.annotate()
	}
}

// explainReadOnly answers an attempt to type in a file that is only shown.
func (p *Panel) explainReadOnly() {
	slot, name := p.subject.slot, p.source.File().Name
	line, column := p.source.CursorPlace()
	part := p.loop.Seat(slot).Part
	switch own := p.ownPath(slot); {
	case own != "" && (p.loop.Replay() != "" || p.showsFallback() || name != filepath.Base(own) && part != nil && !p.plays(part)):
		question := "This is the version that the displayed game uses. Your current version is in " + filepath.Base(own) + "."
		p.shell.Confirm("This version cannot be changed", question, "Edit "+filepath.Base(own), func() { p.Edit(slot, 0, 0) })
	case part != nil && part.Source().Origin == match.FromBuiltin && part.Source().Name == name && part.Source().Data != nil:
		question := name + " comes with the app and stays as it is. A copy of your own can take its seat, and you can change that."
		p.shell.Confirm("Edit a copy?", question, "Edit a Copy…", func() { p.OnCopy(slot, part.Source(), line, column) })
	case name != "":
		p.shell.Say(name+" is not a text file of yours, so it cannot be changed.", widgets.Warning)
	}
}

// plays reports whether the shown moment of the game has a part in the subject's slot.
func (p *Panel) plays(part match.Part) bool {
	if p.frame == nil || p.frame.Parts[p.subject.slot] == nil {
		return false
	}
	return p.frame.Parts[p.subject.slot].Source().Name == part.Source().Name
}
