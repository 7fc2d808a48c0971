package addressspace

import (
	"io"
	"log"
	"syscall"
)

const (
	reservation = 4 << 30
	// roomyCap is a cap under which the reservation does no harm.
	roomyCap = 8 * reservation
)

func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur >= roomyCap {
		return
	}
	if syscall.Setrlimit(syscall.RLIMIT_AS, &syscall.Rlimit{Cur: min(limit.Cur, reservation), Max: limit.Max}) != nil {
		return
	}
	// The library logs the failure.
	output := log.Writer()
	log.SetOutput(io.Discard)
	restore = func() {
		log.SetOutput(output)
		_ = syscall.Setrlimit(syscall.RLIMIT_AS, &limit) // a soft limit can always go back
	}
}
