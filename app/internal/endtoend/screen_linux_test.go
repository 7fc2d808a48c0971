package endtoend

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const (
	screenWidth, screenHeight = 1280, 720
	patience                  = 90 * time.Second
)

var scratch string

// underWine tells that the installed programs are wrappers for those of the Windows package.
var underWine = os.Getenv("ARCADE_UNDER_WINE") != ""

// typedPath is a path as the app's user would type it.
func typedPath(path string) string {
	if underWine {
		return "Z:" + path
	}
	return path
}

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "endtoend"); err != nil {
		panic(err)
	}
	code := m.Run()
	_ = os.RemoveAll(scratch)
	os.Exit(code)
}

var programs = sync.OnceValues(func() (string, error) {
	if installed := os.Getenv("ARCADE_INSTALLED"); installed != "" {
		return installed, nil
	}
	output, err := exec.Command("go", "build", "-o", scratch+"/", "botarcade/app/botarcade", "botarcade/app/arcade").CombinedOutput()
	if err != nil {
		err = fmt.Errorf("%w\n%s", err, output)
	}
	return scratch, err
})

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func program(t testing.TB, name string) string {
	t.Helper()
	folder, err := programs()
	must(t, err)
	return filepath.Join(folder, name)
}

// screen is a private X server whose pixels can be read.
type screen struct {
	t       testing.TB
	display string
	pixels  []byte // blue, green, red, unused
	// environment is added to that of the programs that it runs.
	environment []string
}

func newScreen(t testing.TB) *screen {
	t.Helper()
	for _, tool := range []string{"Xvfb", "xdotool", "xprop"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is missing; make test installs it", tool)
		}
	}
	folder := t.TempDir()
	server := exec.Command("Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-fbdir", folder,
		"-screen", "0", fmt.Sprintf("%dx%dx24", screenWidth, screenHeight))
	output, err := server.StdoutPipe()
	must(t, err)
	must(t, server.Start())
	t.Cleanup(func() {
		_ = server.Process.Signal(syscall.SIGTERM)
		_ = server.Wait()
	})
	number, err := bufio.NewReader(output).ReadString('\n')
	must(t, err)

	// The frame buffer is an XWD file: a header, a colour table, and the pixels.
	file, err := os.Open(filepath.Join(folder, "Xvfb_screen0"))
	must(t, err)
	defer file.Close()
	info, err := file.Stat()
	must(t, err)
	data, err := syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ, syscall.MAP_SHARED)
	must(t, err)
	t.Cleanup(func() { _ = syscall.Munmap(data) })
	const colourCountAt, colourBytes = 76, 12
	start := binary.BigEndian.Uint32(data) + colourBytes*binary.BigEndian.Uint32(data[colourCountAt:])
	return &screen{t: t, display: ":" + strings.TrimSpace(number), pixels: data[start:]}
}

func (s *screen) command(name string, args ...string) *exec.Cmd {
	command := exec.Command(name, args...)
	command.Env = append(os.Environ(), "DISPLAY="+s.display, "FYNE_SCALE=1", "LANG=en_US.UTF-8")
	command.Env = append(command.Env, s.environment...)
	return command
}

func (s *screen) run(name string, args ...string) string {
	s.t.Helper()
	output, err := s.command(name, args...).CombinedOutput()
	if err != nil {
		s.t.Fatalf("%s %s: %v\n%s", name, args, err, output)
	}
	return strings.TrimSpace(string(output))
}

// app is the running window.
type app struct {
	*screen
	process *exec.Cmd
	output  strings.Builder
	window  string
	stop    func() error
}

func (s *screen) start(dataDir string, files ...string) *app {
	s.t.Helper()
	a := &app{screen: s, process: s.command(program(s.t, "botarcade"), append([]string{"--data-dir", dataDir}, files...)...)}
	a.process.Dir, a.process.Stdout, a.process.Stderr = s.t.TempDir(), &a.output, &a.output
	must(s.t, a.process.Start())
	a.stop = sync.OnceValue(func() error {
		if underWine {
			_ = a.command("xdotool", "key", "ctrl+q").Run() // Windows has no such signal
		} else {
			_ = a.process.Process.Signal(syscall.SIGTERM)
		}
		stuck := time.AfterFunc(patience, func() { _ = a.process.Process.Kill() })
		defer stuck.Stop()
		return a.process.Wait()
	})
	s.t.Cleanup(func() {
		if err := a.stop(); err != nil {
			s.t.Errorf("the app did not end cleanly: %v\n%s", err, a.output.String())
		}
	})
	return a
}

// focus does what a window manager would.
func (a *app) focus() {
	a.t.Helper()
	a.until("a window called Bot Arcade", func() bool {
		found, _ := a.command("xdotool", "search", "--onlyvisible", "--name", "^Bot Arcade$").Output()
		a.window = strings.TrimSpace(string(found))
		return a.window != ""
	})
	a.run("xdotool", "windowmove", a.window, "0", "0", "windowfocus", a.window)
}

func (s *screen) until(what string, holds func() bool) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(4 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatal("gave up waiting for " + what)
		}
	}
}

// The board's part of a window of the default size, and its halves.
var (
	board     = image.Rect(260, 70, 830, 590)
	leftHalf  = image.Rect(260, 70, 500, 590)
	rightHalf = image.Rect(590, 70, 830, 590)
)

// each visits every third pixel of every third row.
func (s *screen) each(area image.Rectangle, visit func(rgb uint32)) {
	for y := area.Min.Y; y < area.Max.Y; y += 3 {
		for x := area.Min.X; x < area.Max.X; x += 3 {
			visit(binary.LittleEndian.Uint32(s.pixels[4*(y*screenWidth+x):]) & 0xffffff)
		}
	}
}

// shows reports whether a good patch of an area has a colour.
func (s *screen) shows(area image.Rectangle, colour uint32) bool {
	count := 0
	s.each(area, func(rgb uint32) {
		if rgb == colour {
			count++
		}
	})
	return count > 60
}

func (s *screen) fingerprint(area image.Rectangle) (hash uint64) {
	s.each(area, func(rgb uint32) { hash = hash*1099511628211 + uint64(rgb) })
	return hash
}
