package shell

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"botarcade/app/desktop/internal/settings"
	"botarcade/engines/match"
)

// The purposes that are not in the table below. They are keys in the settings.
const (
	botsPurpose = "bots"
	// anyPurpose is that of the dialog that opens every kind of file.
	anyPurpose = ""
)

// exportsPurpose is for files that the window writes and never opens.
const exportsPurpose = "exports"

// purposes sorts the files that are not bots by what they are for. The file dialog keeps a folder for each purpose.
var purposes = map[string][]string{
	exportsPurpose: {".csv", ".png", ".jsonl"},
	"replays":      {match.ReplayExtension},
	"worlds":       {".lifeworld"},
	"patterns":     {".rle", ".cells", ".lif", ".life", ".json"},
	"maps":         {".txt", ".map"},
	"boards":       {".pbm"},
}

// purposeOf returns the purpose that some extensions share, or anyPurpose.
func purposeOf(extensions ...string) string {
	shared := anyPurpose
	for i, extension := range extensions {
		purpose := botsPurpose
		for name, members := range purposes {
			if slices.Contains(members, extension) {
				purpose = name
			}
		}
		if i > 0 && purpose != shared {
			return anyPurpose
		}
		shared = purpose
	}
	return shared
}

func rememberFolder(store *settings.Store, purpose, folder string) {
	if store.Folders == nil {
		store.Folders = map[string]string{}
	}
	store.Folders[purpose] = folder
	if purpose != exportsPurpose {
		store.Folder = folder
	}
	store.Changed()
}

// freeName numbers a name, as in "my-bot-2.star", until nothing in a folder has it.
func freeName(folder, name string) string {
	extension := filepath.Ext(name)
	for free, number := name, 2; ; number++ {
		if _, err := os.Lstat(filepath.Join(folder, free)); err != nil || name == "" {
			return free
		}
		free = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(name, extension), number, extension)
	}
}

type folderEntry struct {
	name   string
	folder bool
}

// listFolder returns the folders, and then the files with one of the extensions, or all if there are none.
func listFolder(folder string, extensions []string, hidden bool) ([]folderEntry, error) {
	all, err := os.ReadDir(folder)
	var folders, files []folderEntry
	for _, entry := range all {
		isFolder, lower := entry.IsDir(), strings.ToLower(entry.Name())
		if entry.Type()&fs.ModeSymlink != 0 {
			info, err := os.Stat(filepath.Join(folder, entry.Name()))
			isFolder = err == nil && info.IsDir()
		}
		switch {
		case strings.HasPrefix(lower, ".") && !hidden:
		case isFolder:
			folders = append(folders, folderEntry{entry.Name(), true})
		case len(extensions) == 0 || slices.ContainsFunc(extensions, func(ext string) bool { return strings.HasSuffix(lower, ext) }):
			files = append(files, folderEntry{entry.Name(), false})
		}
	}
	return append(folders, files...), err
}
