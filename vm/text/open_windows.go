package text

import (
	"os"

	"golang.org/x/sys/windows"
)

// Open is os.Open, except that on Windows too an editor may rename or delete the file meanwhile.
func Open(path string) (*os.File, error) {
	const share = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	if name, err := windows.UTF16PtrFromString(path); err == nil {
		if handle, err := windows.CreateFile(name, windows.GENERIC_READ, share, nil, windows.OPEN_EXISTING, 0, 0); err == nil {
			return os.NewFile(uintptr(handle), path), nil
		}
	}
	return os.Open(path) // for its errors, and for folders and long paths
}
