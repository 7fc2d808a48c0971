package budget

import "sync"

// assumedMemory stands in where the system does not tell.
const assumedMemory = 4 << 30

// MachineMemory returns the bytes of memory that this process could use at most.
var MachineMemory = sync.OnceValue(func() int64 {
	if bytes := machineMemory(); bytes > 0 {
		return bytes
	}
	return assumedMemory
})
