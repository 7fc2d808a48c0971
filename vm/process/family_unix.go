//go:build unix

package process

import (
	"bytes"
	"debug/elf"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"syscall"
)

// guardScript waits for the end of its input, which comes however the app ends,
// and then clears up. Nothing inside the app could do that after a SIGKILL.
const guardScript = `trap '' HUP INT TERM; read line; [ -z "$1" ] || rm -rf "$1"; kill -s KILL 0`

// family is a process and all that it starts: a process group, led by a guard.
// Until the guard is reaped, the group's number cannot pass to a stranger.
type family struct {
	guard    *exec.Cmd
	lifeline io.Closer
	first    int
	// strays have left the group.
	strays []*os.Process
}

func startFamily(cmd *exec.Cmd, scratch string) (*family, error) {
	guard := exec.Command("/bin/sh", "-c", guardScript, "botarcade-guard", scratch)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := guard.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := guard.Start(); err != nil {
		return nil, err
	}
	f := &family{guard: guard, lifeline: lifeline}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: guard.Process.Pid}
	if err := cmd.Start(); err != nil {
		f.kill()
		return nil, err
	}
	f.first = cmd.Process.Pid
	return f, nil
}

// noteStrays must be called while the first process lives: orphans cannot be traced.
func (f *family) noteStrays() {
	for _, pid := range lineage(f.first) {
		if group, err := syscall.Getpgid(pid); err != nil || group == f.guard.Process.Pid {
			continue
		}
		if stray, err := os.FindProcess(pid); err == nil {
			f.strays = append(f.strays, stray)
		}
	}
}

func (f *family) terminate() { f.signal(syscall.SIGTERM) }

func (f *family) kill() {
	f.signal(syscall.SIGKILL)
	_ = f.lifeline.Close()
	_ = f.guard.Wait()
	for _, stray := range f.strays {
		_ = stray.Release()
	}
}

// signal ignores errors, which only say that a process has gone already.
func (f *family) signal(signal syscall.Signal) {
	_ = syscall.Kill(-f.guard.Process.Pid, signal)
	for _, stray := range f.strays {
		_ = stray.Signal(signal)
	}
}

func checkExecutable(path string, data []byte) error {
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	switch {
	case starts(elf.ELFMAG):
		if _, err := elf.NewFile(bytes.NewReader(data)); err != nil {
			return fmt.Errorf("the executable is damaged or only partly written: %w", err)
		}
	case starts("#!"):
		if line, _, _ := bytes.Cut(data, []byte("\n")); bytes.HasSuffix(line, []byte("\r")) {
			return errors.New("the #! line ends in CRLF, which this system cannot run: save the file with LF line ends")
		}
	case starts("\xcf\xfa\xed\xfe"), starts("\xca\xfe\xba\xbe"): // Mach-O, thin and fat
	default:
		return ErrNotProgram
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&0o111 == 0 {
		return errors.New("the file may not be run: allow it with chmod +x")
	}
	return nil
}
