//go:build !linux && !darwin && !windows

package budget

func machineMemory() int64 { return 0 }
