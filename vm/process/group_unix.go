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

// group is a process and all that it starts: a process group, led by a guard.
// Until the guard is reaped, the group's number cannot pass to a stranger.
type group struct {
	guard    *exec.Cmd
	lifeline io.Closer
	first    int
	// escaped lists the processes that have left the group.
	escaped []*os.Process
}

func newGroup(scratch string) (*group, error) {
	guard := exec.Command("/bin/sh", "-c", guardScript, "botarcade-guard", scratch)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	lifeline, err := guard.StdinPipe()
	if err != nil {
		return nil, err
	}
	if err := guard.Start(); err != nil {
		return nil, err
	}
	return &group{guard: guard, lifeline: lifeline}, nil
}

func startGroup(cmd *exec.Cmd, scratch string) (*group, error) {
	g, err := newGroup(scratch)
	if err != nil {
		return nil, err
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: g.guard.Process.Pid}
	if err := cmd.Start(); err != nil {
		g.kill()
		return nil, err
	}
	g.first = cmd.Process.Pid
	return g, nil
}

// noteEscaped must be called while the first process lives: orphans cannot be traced.
func (g *group) noteEscaped() {
	for _, pid := range processTree(g.first) {
		if id, err := syscall.Getpgid(pid); err != nil || id == g.guard.Process.Pid {
			continue
		}
		if process, err := os.FindProcess(pid); err == nil {
			g.escaped = append(g.escaped, process)
		}
	}
}

func (g *group) terminate() { g.signal(syscall.SIGTERM) }

func (g *group) kill() {
	g.signal(syscall.SIGKILL)
	_ = g.lifeline.Close()
	_ = g.guard.Wait()
	for _, process := range g.escaped {
		_ = process.Release()
	}
}

// signal ignores errors, which only say that a process has gone already.
func (g *group) signal(signal syscall.Signal) {
	_ = syscall.Kill(-g.guard.Process.Pid, signal)
	for _, process := range g.escaped {
		_ = process.Signal(signal)
	}
}

// firstJavaVersion tells a class from a fat Mach-O, which starts alike and has its few architectures in that place.
const firstJavaVersion = 45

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
	case starts("\xca\xfe\xba\xbe") && len(data) > 7 && data[7] >= firstJavaVersion:
		return errors.New("this is a Java class: seat a .jar file, or cmd:java -cp FOLDER CLASS")
	case starts("\xcf\xfa\xed\xfe"), starts("\xca\xfe\xba\xbe"): // Mach-O, thin and fat
	default:
		return ErrNotProgram
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&0o111 == 0 {
		return errors.New("the file may not be run: allow it with chmod +x")
	}
	return nil
}
