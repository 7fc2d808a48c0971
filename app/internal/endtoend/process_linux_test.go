package endtoend

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

// stat returns a number of /proc/PID/stat, counted from 1 as proc(5) does.
func (a *app) stat(field int) int {
	a.t.Helper()
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", a.process.Process.Pid))
	must(a.t, err)
	n, err := strconv.Atoi(strings.Fields(string(stat))[field-1])
	must(a.t, err)
	return n
}

func (a *app) cpuTime() time.Duration {
	const user, system, tick = 14, 15, 10 * time.Millisecond
	return time.Duration(a.stat(user)+a.stat(system)) * tick
}

func (a *app) residentMiB() int {
	const residentPages = 24
	return a.stat(residentPages) * os.Getpagesize() >> 20
}

// processesNaming lists the command lines that contain a text.
func processesNaming(text string) (commands []string) {
	files, _ := filepath.Glob("/proc/[0-9]*/cmdline")
	for _, file := range files {
		if command, err := os.ReadFile(file); err == nil && strings.Contains(string(command), text) {
			commands = append(commands, strings.ReplaceAll(string(command), "\x00", " "))
		}
	}
	return commands
}
