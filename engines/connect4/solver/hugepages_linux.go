package solver

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// preferHugePages spares most probes of the table a walk of the page tables.
func preferHugePages(buckets []bucket) {
	memory := unsafe.Slice((*byte)(unsafe.Pointer(&buckets[0])), len(buckets)*bucketBytes)
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only a hint
}
