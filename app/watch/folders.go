package watch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/fsnotify/fsnotify"
)

// maxLinks ends a cycle of symlinks.
const maxLinks = 16

// matters reports whether an event is about a watched file or its folder.
func (w *Watcher) matters(event fsnotify.Event) bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	name := filepath.Clean(event.Name)
	if _, isFolder := w.folders[name]; isFolder && event.Has(fsnotify.Remove|fsnotify.Rename) {
		w.folders[name] = nil // its successor may get the same inode
		return true
	}
	return w.names[name]
}

// syncFolders watches exactly the folders in which a change to some file would show.
func (w *Watcher) syncFolders() {
	// What appeared in a folder just before it was watched sent no event, so look again.
	for tries := 0; w.events != nil && tries < maxLinks && w.watchWanted(); {
		tries++
	}
}

// watchWanted reports whether it began to watch a folder, or found one gone.
func (w *Watcher) watchWanted() (moved bool) {
	w.names = map[string]bool{}
	wanted := map[string]os.FileInfo{}
	for _, s := range w.subs {
		for path := range s.files {
			for _, name := range linkChain(path) {
				w.names[name] = true
				if info, err := os.Stat(filepath.Dir(name)); err == nil {
					wanted[filepath.Dir(name)] = info
				} else {
					moved = true
				}
			}
		}
	}
	for folder, info := range w.folders {
		if info == nil || wanted[folder] == nil || !os.SameFile(info, wanted[folder]) {
			_ = w.events.Remove(folder) // it may have gone with its folder
			delete(w.folders, folder)
		}
	}
	active := w.events.WatchList()
	for folder, info := range wanted {
		if !slices.Contains(active, folder) {
			err := w.events.Add(folder)
			if moved = moved || err == nil || errors.Is(err, fs.ErrNotExist); err != nil {
				continue // it is left to polling, and tried again then
			}
		}
		w.folders[folder] = info
	}
	return moved
}

// linkChain returns path and each symlink target behind it. Where folders are
// missing, the first missing one stands for the file.
func linkChain(path string) []string {
	var names []string
	for range maxLinks {
		name := inRealFolder(path)
		names = append(names, name)
		target, err := os.Readlink(name)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = filepath.Join(filepath.Dir(name), target)
		}
	}
	return names
}

func inRealFolder(path string) string {
	for {
		parent := filepath.Dir(path)
		if folder, err := filepath.EvalSymlinks(parent); err == nil {
			return filepath.Join(folder, filepath.Base(path))
		}
		if parent == path {
			return path
		}
		path = parent
	}
}
