package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"botarcade/engines/atomicfile"
	"botarcade/vm/text"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// chooser picks a path. Fyne's own dialog empties a file as soon as it is
// chosen, takes no typed path, and reads folders on the UI goroutine.
type chooser struct {
	shell  *Shell
	dialog *Dialog
	name   *Entry
	where  *widgets.Label
	list   *widgets.Rows

	extensions []string
	// wanted is the name that the caller proposes for a new file, or empty if an old one is asked for.
	wanted string
	// proposed is the free name that was made of it. While the entry holds that, it follows the folder.
	proposed string
	// check may refuse a path. It runs in the background.
	check func(path string) error

	showAll, showHidden, done bool
	// visits counts the folders asked for, so that a slow listing does not replace a later one.
	visits  int
	folder  string
	entries []folderEntry
	// picked gets a path that is not a folder, and whether a file is there.
	picked func(path string, exists bool)
	// pickedFolder is nil unless a folder is what is asked for.
	pickedFolder func(path string)
}

// OpenFile asks for an existing file. The list shows the extensions, or all files if there are none.
func (s *Shell) OpenFile(title string, extensions []string, chosen func(path string)) {
	c := s.newChooser(title, "Open", "", extensions, nil)
	c.picked = func(path string, exists bool) {
		if !exists {
			c.dialog.Refuse("There is no " + path)
			return
		}
		c.finish(path, chosen)
	}
	c.name.SetPlaceHolder("Pick a file, or type its name or path")
}

// OpenFolder asks for a folder: the one that is typed, or else the one that is
// shown. Files with the extensions are listed only to be looked at.
func (s *Shell) OpenFolder(title string, extensions []string, chosen func(path string)) {
	c := s.newChooser(title, "Choose", "", extensions, nil)
	c.picked = func(path string, _ bool) { c.dialog.Refuse(path + " is not a folder.") }
	c.pickedFolder = func(path string) { c.finish(path, chosen) }
	c.name.SetPlaceHolder("Open the folder, or type its path")
}

// SaveFile asks where to save. It refuses a read-only file and a file of another
// kind than name's extension tells, and asks before replacing any other. It writes nothing.
func (s *Shell) SaveFile(title, name string, chosen func(path string)) {
	c := s.newChooser(title, "Save", name, []string{text.Ext(name)}, nil)
	c.check = func(path string) error { return atomicfile.Check(path, text.Ext(name)) }
	c.picked = func(path string, exists bool) {
		if !exists {
			c.finish(path, chosen)
			return
		}
		s.Confirm("Replace the file?", path+" exists already.", "Replace", func() { c.finish(path, chosen) })
	}
}

// NewFile asks for a path where there is no file yet. above is shown over the
// list; the returned function changes the extension of the name.
func (s *Shell) NewFile(title, name string, above fyne.CanvasObject, chosen func(path string)) (setExtension func(string)) {
	c := s.newChooser(title, "Create", name, []string{text.Ext(name)}, above)
	c.picked = func(path string, exists bool) {
		if exists {
			c.dialog.Refuse(filepath.Base(path) + " exists already. Choose another name.")
			return
		}
		c.finish(path, chosen)
	}
	return func(extension string) {
		replaced := func(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) + extension }
		c.extensions, c.wanted, c.proposed = []string{extension}, replaced(c.wanted), replaced(c.proposed)
		c.name.SetText(replaced(c.name.Text))
		c.visit(c.folder)
	}
}

func (s *Shell) newChooser(title, verb, name string, extensions []string, above fyne.CanvasObject) *chooser {
	c := &chooser{shell: s, extensions: extensions, wanted: name, proposed: name, name: s.Entry(name), where: widgets.NewLabel("", widgets.Plain)}
	c.list = widgets.NewRows(c.drawEntry)
	c.list.MinRows, c.list.Empty = 14, "No matching files"
	c.list.OnTapped, c.list.OnSubmitted = c.tapped, c.openEntry
	home, _ := os.UserHomeDir()
	places := container.NewHBox(
		s.Tips.Tool(theme.MoveUpIcon(), "Parent folder", func() { c.visit(filepath.Dir(c.folder)) }),
		s.Tips.Tool(theme.HomeIcon(), "Home folder", func() { c.visit(home) }))
	filter := func(label string, shown *bool) fyne.CanvasObject {
		return widgets.NewCheck(label, false, func(on bool) {
			*shown = on
			c.visit(c.folder)
		})
	}
	tools := container.NewHBox(filter("Hidden", &c.showHidden), filter("All files", &c.showAll), widgets.NewButton("New Folder…", c.askForFolder))
	top := container.NewVBox(container.NewBorder(nil, nil, places, tools, c.where))
	if above != nil {
		top.Objects = slices.Insert(top.Objects, 0, above)
	}
	c.dialog = s.NewDialog(title, container.NewBorder(top, c.name, nil, nil, c.list), verb, c.accept)
	c.dialog.Resize(fyne.NewSize(720, 460))
	c.dialog.Show(c.name)
	c.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	c.folder = cmp.Or(s.Settings.Folders[purposeOf(extensions...)], s.Settings.Folder, home, ".")
	c.visit(c.folder)
	return c
}

func (c *chooser) visit(folder string) {
	c.visits++
	extensions, hidden, wanted, visit := c.extensions, c.showHidden, c.wanted, c.visits
	if c.showAll {
		extensions = nil
	}
	c.shell.Go(func(context.Context) {
		entries, err := listFolder(folder, extensions, hidden)
		for errors.Is(err, fs.ErrNotExist) && filepath.Dir(folder) != folder {
			folder = filepath.Dir(folder)
			entries, err = listFolder(folder, extensions, hidden)
		}
		free := freeName(folder, wanted)
		c.shell.Do(func() {
			if visit != c.visits {
				return
			}
			if err != nil {
				c.dialog.Refuse(err.Error())
				return
			}
			c.folder, c.entries = folder, entries
			c.where.Set(folder, widgets.Plain)
			c.list.SetCount(len(entries))
			c.list.Select(-1)
			c.list.ScrollToRow(0)
			c.propose(free)
		})
	})
}

// propose offers a name, unless the person has typed one.
func (c *chooser) propose(name string) {
	if c.name.Text != name && (c.name.Text == c.proposed || c.name.Text == "") {
		c.name.SetText(name)
		c.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	}
	c.proposed = name
}

// askForFolder makes a folder in the one that is shown, and goes into it.
func (c *chooser) askForFolder() {
	c.shell.Ask("New folder", "Make a folder in "+c.folder, "", func(name string) error {
		name = strings.TrimSpace(name)
		if !filepath.IsLocal(name) {
			return errors.New("type a name for the folder")
		}
		path := filepath.Join(c.folder, name)
		c.shell.Go(func(context.Context) {
			err := atomicfile.MakeFolder(path)
			c.shell.Do(func() {
				if err != nil {
					c.dialog.Refuse(err.Error())
					return
				}
				c.dialog.Refuse("")
				c.visit(path)
				if !c.done {
					c.shell.Window.Canvas().Focus(c.name)
				}
			})
		})
		return nil
	})
}

// tapped enters a folder or names a file. A second click on a file picks it.
func (c *chooser) tapped(row int, _ float32) {
	entry := c.entries[row]
	if entry.folder || c.name.Text == entry.name {
		c.openEntry(row)
	} else if c.pickedFolder == nil {
		c.name.SetText(entry.name)
	}
}

// openEntry enters a folder or picks a file.
func (c *chooser) openEntry(row int) {
	entry := c.entries[row]
	if entry.folder {
		c.visit(filepath.Join(c.folder, entry.name))
	} else if c.pickedFolder == nil {
		c.name.SetText(entry.name)
		c.accept()
	}
}

func (c *chooser) accept() {
	path := strings.TrimSpace(c.name.Text)
	if path == "" && c.pickedFolder == nil {
		c.dialog.Refuse("Pick a file, or type a name.")
		return
	}
	if home, err := os.UserHomeDir(); err == nil && (path == "~" || strings.HasPrefix(path, "~/")) {
		path = home + path[1:]
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(c.folder, path)
	}
	extension := ""
	if c.wanted != "" && filepath.Ext(path) == "" {
		extension = c.extensions[0]
	}
	c.shell.Go(func(context.Context) {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			c.shell.Do(func() {
				c.name.SetText("")
				if c.pickedFolder == nil {
					c.visit(filepath.Clean(path))
				} else if !c.done {
					c.pickedFolder(filepath.Clean(path))
				}
			})
			return
		}
		path += extension
		_, fileErr := os.Lstat(path)
		var refusal error
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			refusal = fmt.Errorf("there is no folder %s", filepath.Dir(path))
		} else if c.check != nil {
			refusal = c.check(path)
		}
		c.shell.Do(func() {
			if refusal != nil {
				// The folder is in view, and a long one would push the cause out of sight.
				c.dialog.Refuse(strings.Replace(refusal.Error(), path, filepath.Base(path), 1))
			} else if !c.done {
				c.picked(path, fileErr == nil)
			}
		})
	})
}

func (c *chooser) finish(path string, chosen func(string)) {
	c.done = true
	c.dialog.Hide()
	purpose := purposeOf(c.extensions...)
	if purpose == anyPurpose {
		purpose = purposeOf(text.Ext(path))
	}
	rememberFolder(c.shell.Settings, purpose, filepath.Dir(path))
	chosen(path)
}

func (c *chooser) drawEntry(on *paint.Canvas, row int, box paint.Box) {
	entry, middle := c.entries[row], box.Center().Y
	if entry.folder {
		on.RoundRect(paint.Box{X: 8, Y: middle - 5.5, W: 6, H: 4}, 1, on.Accent)
		on.RoundRect(paint.Box{X: 8, Y: middle - 4, W: 13, H: 9.5}, 1.5, on.Accent)
	} else {
		on.Outline(paint.Box{X: 10, Y: middle - 6, W: 9, H: 12}, 1.5, 1, on.Muted)
	}
	on.Text(fyne.NewPos(28, middle), entry.name, paint.Body, paint.Left, on.Ink)
}
