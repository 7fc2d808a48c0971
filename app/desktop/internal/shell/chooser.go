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
	// withExtension adds the first extension to a name that has none.
	withExtension bool
	showAll, done bool
	folder        string
	entries       []folderEntry
	// picked gets a path that is not a folder, and whether a file is there.
	picked func(path string, exists bool)
	// pickedFolder is nil unless a folder is what is asked for.
	pickedFolder func(path string)
}

type folderEntry struct {
	name   string
	folder bool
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
	c.name.SetPlaceHolder("Go into the folder, or type its path")
}

// SaveFile asks where to save, and before replacing a file. It writes nothing.
func (s *Shell) SaveFile(title, name string, chosen func(path string)) {
	c := s.newChooser(title, "Save", name, []string{text.Ext(name)}, nil)
	c.withExtension = true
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
	c.withExtension = true
	c.picked = func(path string, exists bool) {
		if exists {
			c.dialog.Refuse(filepath.Base(path) + " exists already. Choose another name.")
			return
		}
		c.finish(path, chosen)
	}
	return func(extension string) {
		c.extensions = []string{extension}
		c.name.SetText(strings.TrimSuffix(c.name.Text, filepath.Ext(c.name.Text)) + extension)
		c.visit(c.folder)
	}
}

func (s *Shell) newChooser(title, verb, name string, extensions []string, above fyne.CanvasObject) *chooser {
	c := &chooser{shell: s, extensions: extensions, name: s.Entry(name), where: widgets.NewLabel("", widgets.Plain)}
	c.list = widgets.NewRows(c.drawEntry)
	c.list.MinRows, c.list.Empty, c.list.OnTapped = 14, "Nothing of the kind here", c.tapped
	home, _ := os.UserHomeDir()
	places := container.NewHBox(
		s.Tips.Tool(theme.MoveUpIcon(), "Parent folder", func() { c.visit(filepath.Dir(c.folder)) }),
		s.Tips.Tool(theme.HomeIcon(), "Home folder", func() { c.visit(home) }))
	all := widgets.NewCheck("All files", false, func(on bool) {
		c.showAll = on
		c.visit(c.folder)
	})
	top := container.NewVBox(container.NewBorder(nil, nil, places, all, c.where))
	if above != nil {
		top.Objects = slices.Insert(top.Objects, 0, above)
	}
	c.dialog = s.NewDialog(title, container.NewBorder(top, c.name, nil, nil, c.list), verb, c.accept)
	c.dialog.Resize(fyne.NewSize(620, 460))
	c.dialog.Show(c.name)
	c.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	c.folder = cmp.Or(s.Settings.Folder, home, ".")
	c.visit(c.folder)
	return c
}

func (c *chooser) visit(folder string) {
	extensions := c.extensions
	if c.showAll {
		extensions = nil
	}
	c.shell.Go(func(context.Context) {
		entries, err := listFolder(folder, extensions)
		for errors.Is(err, fs.ErrNotExist) && filepath.Dir(folder) != folder {
			folder = filepath.Dir(folder)
			entries, err = listFolder(folder, extensions)
		}
		c.shell.Do(func() {
			if err != nil {
				c.dialog.Refuse(err.Error())
				return
			}
			c.folder, c.entries = folder, entries
			c.where.Set(folder, widgets.Plain)
			c.list.SetCount(len(entries))
			c.list.Select(-1)
			c.list.ScrollToRow(0)
		})
	})
}

func listFolder(folder string, extensions []string) ([]folderEntry, error) {
	all, err := os.ReadDir(folder)
	var folders, files []folderEntry
	for _, entry := range all {
		isFolder, lower := entry.IsDir(), strings.ToLower(entry.Name())
		if entry.Type()&fs.ModeSymlink != 0 {
			info, err := os.Stat(filepath.Join(folder, entry.Name()))
			isFolder = err == nil && info.IsDir()
		}
		switch {
		case strings.HasPrefix(lower, "."):
		case isFolder:
			folders = append(folders, folderEntry{entry.Name(), true})
		case len(extensions) == 0 || slices.ContainsFunc(extensions, func(ext string) bool { return strings.HasSuffix(lower, ext) }):
			files = append(files, folderEntry{entry.Name(), false})
		}
	}
	return append(folders, files...), err
}

// tapped enters a folder or names a file. A second click on a file picks it.
func (c *chooser) tapped(row int, x float32) {
	switch entry := c.entries[row]; {
	case entry.folder:
		c.visit(filepath.Join(c.folder, entry.name))
	case c.pickedFolder != nil:
	case c.name.Text == entry.name || x < 0:
		c.name.SetText(entry.name)
		c.accept()
	default:
		c.name.SetText(entry.name)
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
	if c.withExtension && filepath.Ext(path) == "" {
		extension = c.extensions[0]
	}
	c.shell.Go(func(context.Context) {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			c.shell.Do(func() {
				if c.name.SetText(""); c.pickedFolder == nil {
					c.visit(filepath.Clean(path))
				} else if !c.done {
					c.pickedFolder(filepath.Clean(path))
				}
			})
			return
		}
		path += extension
		_, fileErr := os.Lstat(path)
		_, folderErr := os.Stat(filepath.Dir(path))
		c.shell.Do(func() {
			if folderErr != nil {
				c.dialog.Refuse(fmt.Sprintf("There is no folder %s", filepath.Dir(path)))
			} else if !c.done {
				c.picked(path, fileErr == nil)
			}
		})
	})
}

func (c *chooser) finish(path string, chosen func(string)) {
	c.done = true
	c.dialog.Hide()
	c.shell.Settings.Folder = filepath.Dir(path)
	c.shell.Settings.Changed()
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
