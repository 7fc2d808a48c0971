package process

import (
	"errors"
	"os"
	"os/exec"
)

// child is a running process with its standard streams.
type child struct {
	process *os.Process
	group   *group
	// wait returns when the process has ended, with nil for status 0. It is called once.
	wait func() error

	stdin, stdout, stderr *os.File
	// stderrInput is the end that the process writes to. See errorLog.catchUp.
	stderrInput *os.File
	// cleanUp, if not nil, is called last.
	cleanUp func()
	// program and park are set for a child that may play again.
	program      *Program
	returnToPool func()

	// These are set by watch.
	chunks  chan []byte   // standard output, closed at its end
	exited  chan struct{} // closed once exitErr is set
	exitErr error
}

// newChild makes the pipes, and has start give the process its ends of them.
// They are plain pipes: those of os/exec close when the process ends, with output still unread.
func newChild(start func(c *child, stdin, stdout, stderr *os.File) error) (*child, error) {
	theirIn, stdin, inErr := os.Pipe()
	stdout, theirOut, outErr := os.Pipe()
	stderr, theirErr, errErr := os.Pipe()
	defer closeAll(theirIn, theirOut)
	c := &child{stdin: stdin, stdout: stdout, stderr: stderr, stderrInput: theirErr}
	err := errors.Join(inErr, outErr, errErr)
	if err == nil {
		err = start(c, theirIn, theirOut, theirErr)
	}
	if err != nil {
		c.release()
		return nil, err
	}
	return c, nil
}

// spawn starts cmd. The folder scratch, if there is one, is removed with the child or on failure.
func spawn(cmd *exec.Cmd, scratch string) (*child, error) {
	return newChild(func(c *child, stdin, stdout, stderr *os.File) (err error) {
		if scratch != "" {
			c.cleanUp = func() { _ = os.RemoveAll(scratch) }
		}
		cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, stdout, stderr
		c.group, err = startGroup(cmd, scratch)
		c.process, c.wait = cmd.Process, cmd.Wait
		return err
	})
}

// watch starts to read the child's output and to wait for its end, unless it has.
func (c *child) watch() {
	if c.exited != nil {
		return
	}
	c.chunks, c.exited = make(chan []byte, 1), make(chan struct{})
	go c.read()
	go func() {
		defer close(c.exited)
		c.exitErr = c.wait()
		closeAll(c.stderrInput)
	}()
}

// read stays a chunk ahead of Exchange, so a bot that floods only blocks itself.
func (c *child) read() {
	defer close(c.chunks)
	buffer := make([]byte, 32<<10)
	for {
		n, err := c.stdout.Read(buffer)
		if n > 0 {
			c.chunks <- append([]byte(nil), buffer[:n]...)
		}
		if err != nil {
			return
		}
	}
}

// release frees what is left of a child that has ended.
func (c *child) release() {
	closeAll(c.stdin, c.stdout, c.stderr, c.stderrInput)
	if c.cleanUp != nil {
		c.cleanUp()
	}
}

// discard ends a child that no Process has at present.
func (c *child) discard() {
	c.watch()
	c.group.kill()
	_ = c.process.Kill() // in case it has left its group
	<-c.exited
	c.release()
	for range c.chunks {
	}
}
