//go:build unix

package process

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"sync"
	"syscall"
	"time"
)

// forkPython is a variable so that tests can try the way of Windows here.
var forkPython = true

func newSupplier(p *Program, hashSeed int) supplier {
	if p.script.language != python || !forkPython {
		return &spares{program: p, hashSeed: hashSeed}
	}
	return &forkServer{program: p, hashSeed: hashSeed}
}

// forkServer is a Python that has compiled the bot, and forks a copy of itself for each
// game. A request names the copy's process group, and carries its standard streams and
// a pipe on which its process ID, and later its wait status, come back.
type forkServer struct {
	program  *Program
	hashSeed int

	mu      sync.Mutex
	server  *child
	control *os.File
}

func socketPair() (ours, theirs *os.File, err error) {
	// No child may be started while the sockets can be inherited.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	fds, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM, 0)
	if err != nil {
		return nil, nil, err
	}
	syscall.CloseOnExec(fds[0])
	syscall.CloseOnExec(fds[1])
	return os.NewFile(uintptr(fds[0]), "control"), os.NewFile(uintptr(fds[1]), "control"), nil
}

func (f *forkServer) start() error {
	ours, theirs, err := socketPair()
	if err != nil {
		return err
	}
	defer theirs.Close()
	server, err := f.program.spawnPrimed(f.hashSeed, runServer, theirs)
	if err != nil {
		closeAll(ours)
		return err
	}
	f.server, f.control = server, ours
	return nil
}

func (f *forkServer) request(group int, files ...*os.File) error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.server == nil {
		if err := f.start(); err != nil {
			return err
		}
	}
	var fds []int
	for _, file := range files {
		fds = append(fds, int(file.Fd())) // Fd also makes it block, as a program expects
	}
	return syscall.Sendmsg(int(f.control.Fd()), fmt.Appendf(nil, "%010d", group), syscall.UnixRights(fds...), nil, 0)
}

func (f *forkServer) take() (*child, error) {
	return newChild(func(c *child, stdin, stdout, stderr *os.File) (err error) {
		c.group, err = newGroup("")
		if err != nil {
			return err
		}
		if err := f.fork(c, stdin, stdout, stderr); err != nil {
			c.group.kill()
			return err
		}
		return nil
	})
}

func (f *forkServer) fork(c *child, stdin, stdout, stderr *os.File) error {
	pipe, theirs, err := os.Pipe()
	if err != nil {
		return err
	}
	err = f.request(c.group.guard.Process.Pid, stdin, stdout, stderr, theirs)
	closeAll(theirs)
	reports := bufio.NewReaderSize(pipe, 64)
	if err == nil {
		_ = pipe.SetReadDeadline(time.Now().Add(warmUpLimit)) // pipes have deadlines on Unix
		_, err = fmt.Fscanf(reports, "started %d\n", &c.group.first)
		_ = pipe.SetReadDeadline(time.Time{})
	}
	if err == nil {
		c.process, err = os.FindProcess(c.group.first)
	}
	if err != nil {
		closeAll(pipe)
		return err
	}
	c.wait = func() error {
		defer pipe.Close()
		var status syscall.WaitStatus
		if _, err := fmt.Fscanf(reports, "ended %d\n", &status); err != nil {
			return errors.New("the interpreter that started it has ended")
		}
		return statusError(status)
	}
	return nil
}

// statusError words a status as os/exec does.
func statusError(status syscall.WaitStatus) error {
	switch {
	case status.Signaled():
		return fmt.Errorf("signal: %v", status.Signal())
	case status.ExitStatus() != 0:
		return fmt.Errorf("exit status %d", status.ExitStatus())
	}
	return nil
}

func (f *forkServer) close() {
	if f.server != nil {
		closeAll(f.control)
		f.server.discard()
	}
}
