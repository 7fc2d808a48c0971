package budget

import "golang.org/x/sys/unix"

func preferHugePages([]byte) {}

func machineMemory() int64 {
	bytes, _ := unix.SysctlUint64("hw.memsize") // 0 means unknown
	return int64(bytes)
}
