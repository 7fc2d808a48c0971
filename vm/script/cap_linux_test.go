//go:build !race

package script

import (
	"os"
	"os/exec"
	"syscall"
	"testing"
)

func TestAddressSpace_UnderACapIsLeftToTheGames(t *testing.T) {
	const capped, kibibytes = "SCRIPT_TEST_CAPPED", "6000000"
	if os.Getenv(capped) == "" {
		child := exec.CommandContext(t.Context(), "sh", "-c", `ulimit -v `+kibibytes+` && exec "$0" -test.run=^`+t.Name()+`$`, os.Args[0])
		child.Env = append(os.Environ(), capped+"=1")
		if output, err := child.CombinedOutput(); err != nil || string(output[:4]) != "PASS" {
			t.Errorf("got %v and the output %q, want PASS alone", err, output)
		}
		return
	}
	// This fits only if the library has reserved nothing, and the cap is back at its height.
	if _, err := syscall.Mmap(-1, 0, 3400<<20, syscall.PROT_NONE, syscall.MAP_PRIVATE|syscall.MAP_ANON); err != nil {
		t.Error(err)
	}
	if got := answer(t, start(t, "def play(memory): return 6 * 7")).String(); got != "42" {
		t.Errorf("got %s, want 42", got)
	}
}
