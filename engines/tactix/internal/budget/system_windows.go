package budget

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func machineMemory() int64 {
	query := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetPhysicallyInstalledSystemMemory")
	if query.Find() != nil {
		return 0
	}
	var kibibytes uint64
	_, _, _ = query.Call(uintptr(unsafe.Pointer(&kibibytes))) // 0 means unknown
	return int64(kibibytes) << 10
}
