package frame

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/match"
	"botarcade/widgets"
)

// titleRow lays out the right panel's titles, the editor's buttons and the switch
// for the writing layout. In a narrow panel the editor's buttons give way to the titles.
type titleRow struct {
	pages *widgets.Tabs
	count int
}

func (t *Tab) newTitleRow(pages int) fyne.CanvasObject {
	writing := t.Shell.Tips.Tool(theme.ViewFullScreenIcon(), "Writing Layout  (F11)", t.window.toggleWriting)
	return container.New(titleRow{t.pages, pages}, t.pages, t.inspector.Editor().Tools(), writing)
}

func (r titleRow) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	lastTitle, end := r.pages.Box(r.count-1), size.Width
	for _, tool := range slices.Backward(objects[1:]) {
		width := tool.MinSize().Width
		shell.SetShown(tool, end-width >= lastTitle.X+lastTitle.W)
		if tool.Visible() {
			end -= width
			tool.Move(fyne.NewPos(end, 0))
			tool.Resize(fyne.NewSize(width, size.Height))
		}
	}
	r.pages.Resize(fyne.NewSize(end, size.Height))
}

func (r titleRow) MinSize([]fyne.CanvasObject) fyne.Size { return r.pages.MinSize() }

func (w *Window) toggleWriting() {
	store := w.shell.Settings
	store.Writing = !store.Writing
	store.Changed()
	if store.Writing {
		w.current.showPage(inspectPage)
	}
	w.current.syncPages()
	w.current.object.Refresh()
	w.syncSwitches()
}

// edit opens a slot's file in the default editor. Line 0 leaves the place to the editor.
func (t *Tab) edit(slot, line, column int) {
	if t.Shell.Settings.EditsOutside() {
		t.Shell.EditOutside(t.Ref(slot), line)
	} else {
		t.inspector.Edit(slot, line, column)
	}
}

// Restore puts an earlier version of a slot's files in the editor, as unsaved edits.
func (t *Tab) Restore(slot int, version match.Source) { t.inspector.Restore(slot, version) }

// MyBot returns the file that commands on "my bot" mean, or "" if none is seated.
func (t *Tab) MyBot() string {
	if slot, isFile := t.ownSlot(); isFile {
		return t.Ref(slot)
	}
	return ""
}

// HasUnsavedEdits reports whether the editor holds changes to a file.
func (t *Tab) HasUnsavedEdits(path string) bool {
	_, unsaved := t.window.documents.Unsaved()[path]
	return unsaved
}

// ownSlot picks the file that "my bot" means: the one in the inspector, or else the most recent that is seated.
func (t *Tab) ownSlot() (slot int, isFile bool) {
	slot = t.inspector.Slot()
	if session.IsFile(t.Ref(slot)) {
		return slot, true
	}
	recency := func(seat int) int {
		return slices.Index(append(slices.Clone(t.stored.Recent), t.Ref(seat)), t.Ref(seat))
	}
	for seat := range t.Game.Seats() {
		if session.IsFile(t.Ref(seat)) && (!isFile || recency(seat) < recency(slot)) {
			slot, isFile = seat, true
		}
	}
	return slot, isFile
}

func (t *Tab) editBot() {
	slot, _ := t.ownSlot()
	t.inspector.Edit(slot, 0, 0)
}

func (t *Tab) editBotOutside() {
	slot, isFile := t.ownSlot()
	switch editor := t.inspector.Editor(); {
	case !isFile:
		t.Shell.Say("None of your files is in a seat. Create one with Bot > New Bot.", widgets.Warning)
	case slot == t.inspector.Slot() && editor.Path() != "":
		editor.EditOutside()
	default:
		t.Shell.EditOutside(t.Ref(slot), 0)
	}
}

// save saves the text that is being edited, or else the replay.
func (t *Tab) save() {
	if editor := t.inspector.Editor(); editor.HasFocus() && editor.Path() != "" || editor.Modified() {
		editor.Save()
	} else {
		t.saveReplay()
	}
}

// showChartsOrAskForLine lets Ctrl+G mean in the editor what it means in others. A click on the menu always shows the charts.
func (t *Tab) showChartsOrAskForLine() {
	driver, hasKeys := t.window.app.Driver().(desktop.Driver)
	if editor := t.inspector.Editor(); hasKeys && driver.CurrentKeyModifiers()&shell.Ctrl != 0 && editor.HasFocus() {
		editor.AskForLine()
	} else {
		t.showPage(chartsPage)
	}
}
