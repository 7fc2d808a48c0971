package watch

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// maxLinks ends a cycle of symlinks.
const maxLinks = 16

// syncFolders watches exactly the folders in which a change to some file would show.
func (w *Watcher) syncFolders() {
	// What appeared in a folder just before it was watched sent no event, so look again.
	for tries := 0; w.events != nil && tries < maxLinks && w.watchWanted(); {
		tries++
	}
}

// watchWanted reports whether it began to watch a folder, or found one gone.
func (w *Watcher) watchWanted() (moved bool) {
	names := map[string]bool{}
	wanted := map[string]os.FileInfo{}
	for _, s := range w.subs {
		for path := range s.files {
			for _, name := range linkChain(path) {
				names[name] = true
				if info, err := os.Stat(filepath.Dir(name)); err == nil {
					wanted[filepath.Dir(name)] = info
				} else {
					moved = true
				}
			}
		}
	}
	gone := w.filter.update(names, wanted)
	for folder, info := range w.folders {
		// The successor of a folder that has gone may have got the same inode.
		if gone[folder] || wanted[folder] == nil || !os.SameFile(info, wanted[folder]) {
			_ = w.events.Remove(folder) // it may have gone with its folder
			delete(w.folders, folder)
		}
	}
	active := w.events.WatchList()
	for folder, info := range wanted {
		if !slices.Contains(active, folder) {
			err := w.events.Add(folder)
			moved = moved || err == nil || errors.Is(err, fs.ErrNotExist)
			if err != nil {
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
		path = target
		if !filepath.IsAbs(target) {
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
