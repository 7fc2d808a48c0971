//go:build unix

package process

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func detached() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

func ignoreTermination() { signal.Ignore(syscall.SIGTERM) }

func alive(pid string) bool {
	// An orphan stays a zombie where nothing reaps it, as in a container.
	if stat, err := os.ReadFile("/proc/" + pid + "/stat"); err == nil && strings.Contains(string(stat), ") Z ") {
		return false
	}
	n, _ := strconv.Atoi(pid)
	return syscall.Kill(n, 0) == nil
}

func wantGone(t *testing.T, pids []string) {
	t.Helper()
	if len(pids) != 2 {
		t.Fatalf("got processes %q, want a bot and its child", pids)
	}
	for deadline := time.Now().Add(20 * time.Second); alive(pids[0]) || alive(pids[1]); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("one of %v lives on", pids)
		}
	}
}

func TestProcess_CloseEndsTheWholeGroup(t *testing.T) {
	process, _ := launchRole(t, "parent")
	pids := mustAsk(t, process, "\n")
	if !alive(pids[0]) || !alive(pids[1]) {
		t.Fatal("the bot is not running")
	}
	process.Close()
	wantGone(t, pids)
}

func TestProcess_CloseEndsAChildInItsOwnSession(t *testing.T) {
	if _, err := os.Stat(fmt.Sprintf("/proc/self/task/%d/children", os.Getpid())); err != nil {
		t.Skip("this system does not list a process's children")
	}
	t.Setenv("ARCADE_TEST_DETACH", "yes")
	for _, crashes := range []bool{false, true} {
		process, _ := launchRole(t, "parent")
		pids := mustAsk(t, process, "\n")
		if crashes {
			if err := process.child.process.Kill(); err != nil {
				t.Fatal(err)
			}
			<-process.exited
		}
		process.Close()
		wantGone(t, pids)
	}
}

func TestProcess_DoesNotOutliveTheApp(t *testing.T) {
	for _, death := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		temporary := t.TempDir()
		app := exec.Command(os.Args[0])
		app.Env = append(os.Environ(), roleVariable+"=app", "TMPDIR="+temporary)
		input, inErr := app.StdinPipe()
		output, outErr := app.StdoutPipe()
		if err := errors.Join(inErr, outErr, app.Start()); err != nil {
			t.Fatal(err)
		}
		pids, _ := bufio.NewReader(output).ReadString('\n')
		if made, _ := os.ReadDir(temporary); len(made) != 1 {
			t.Errorf("the app made %v, want one temporary folder", made)
		}
		if err := app.Process.Signal(death); err != nil {
			t.Fatal(err)
		}
		input.Close() // a test that runs in the background inherits a deafness to SIGINT
		_ = app.Wait()
		wantGone(t, strings.Fields(pids))
		if left, _ := os.ReadDir(temporary); len(left) > 0 {
			t.Errorf("after %v, %v is left", death, left)
		}
	}
}

func TestBuild_RefusesWhatCannotRun(t *testing.T) {
	for content, want := range map[string]string{
		"just notes":        ErrNotProgram.Error(),
		"\x7fELF\x02\x01":   "only partly written",
		"#!/bin/sh\r\n":     "CRLF",
		"#!/bin/sh\necho\n": "chmod +x",
	} {
		path := save(t, t.TempDir(), "bot", content, 0o644)
		if _, err := Build("bot", path, []byte(content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}
