//go:build linux || darwin

package budget

import "golang.org/x/sys/unix"

func mapPages(bytes int) ([]byte, error) {
	pages, err := unix.Mmap(-1, 0, bytes, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err == nil {
		preferHugePages(pages)
	}
	return pages, err
}

func unmapPages(pages []byte) {
	_ = unix.Munmap(pages) // fails only for memory that Mmap did not return
}
