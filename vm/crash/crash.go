// Package crash turns a panic into an error and saves its stack trace, so that
// a bug in one engine or compiler fails one game or build, and not the app.
package crash

import (
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"time"
)

// maxTraces keeps a bug that strikes in every game of a tournament from filling the disk.
const maxTraces = 20

// Error is a recovered panic.
type Error struct {
	// Task is what was being done, such as "building my.lisp".
	Task string
	// Cause is the panic's value as text.
	Cause string
	// TraceFile holds the stack trace. It is empty if that could not be written.
	TraceFile string
}

func (e *Error) Error() string {
	message := fmt.Sprintf("internal error in Bot Arcade while %s: %s", e.Task, e.Cause)
	if e.TraceFile != "" {
		message += "; the stack trace is in " + e.TraceFile
	}
	return message
}

var traces struct {
	sync.Mutex
	folder string
	// files has the trace that was saved for each cause.
	files map[string]string
}

// SetFolder chooses where traces are saved. The default is the system's temporary folder.
func SetFolder(folder string) {
	traces.Lock()
	defer traces.Unlock()
	traces.folder, traces.files = folder, nil
}

// Catch must be deferred directly. It stops a panic and stores an *Error in err.
func Catch(task string, err *error) {
	if cause := recover(); cause != nil {
		failure := &Error{Task: task, Cause: fmt.Sprint(cause)}
		failure.TraceFile = saveTrace(failure, debug.Stack())
		*err = failure
	}
}

// Guard calls f, and returns an *Error if it panics.
func Guard(task string, f func()) (err error) {
	defer Catch(task, &err)
	f()
	return nil
}

func saveTrace(failure *Error, stack []byte) (path string) {
	traces.Lock()
	defer traces.Unlock()
	if path, saved := traces.files[failure.Cause]; saved || len(traces.files) >= maxTraces {
		return path
	}
	if traces.folder != "" && os.MkdirAll(traces.folder, 0o755) != nil {
		return ""
	}
	file, err := os.CreateTemp(traces.folder, time.Now().Format("botarcade-crash-20060102-150405-*.txt"))
	if err != nil {
		return ""
	}
	defer file.Close()
	if _, err := fmt.Fprintf(file, "%v\n\n%s", failure, stack); err != nil {
		return ""
	}
	if traces.files == nil {
		traces.files = map[string]string{}
	}
	traces.files[failure.Cause] = file.Name()
	return file.Name()
}
