package endtoend

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The halves of the board in the writing layout.
var (
	writingLeftHalf  = image.Rect(10, 70, 230, 400)
	writingRightHalf = image.Rect(310, 70, 530, 400)
)

// startWithoutEditor starts the app with a PATH on which there is nothing.
func (s *screen) startWithoutEditor(dataDir string) *app {
	s.t.Helper()
	a := &app{screen: s, process: s.command(program(s.t, "botarcade"), "--data-dir", dataDir)}
	a.process.Env = append(a.process.Env, "PATH="+s.t.TempDir(), "VISUAL=", "EDITOR=")
	must(s.t, a.process.Start())
	s.t.Cleanup(func() { kill(a.process) })
	a.focus()
	return a
}

func kill(process *exec.Cmd) {
	_ = process.Process.Kill()
	_ = process.Wait()
}

func (a *app) typeLines(lines ...string) {
	a.t.Helper()
	for _, line := range lines {
		a.run("xdotool", "type", line)
		a.run("xdotool", "key", "Return")
	}
}

func (a *app) untilFileHas(pattern, part string) {
	a.t.Helper()
	a.until(part+" in "+pattern, func() bool {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			if data, _ := os.ReadFile(path); strings.Contains(string(data), part) {
				return true
			}
		}
		return false
	})
}

// untilTyping waits for the focus ring at the left edge of the editor.
func (a *app) untilTyping() {
	const darkAccent, lightAccent = 0x6c9ff8, 0x2563d9
	a.t.Helper()
	a.until("the editor to have the focus", func() bool {
		for x := 530; x < 570; x++ {
			if edge := image.Rect(x, 200, x+1, 500); a.shows(edge, darkAccent) || a.shows(edge, lightAccent) {
				return true
			}
		}
		return false
	})
}

func TestEditor_ANewBotIsChangedSavedAndPlayedWithNoEditorInstalled(t *testing.T) {
	dataDir, bot := t.TempDir(), filepath.Join(t.TempDir(), "mine.asm")
	settings := `{"version": 1, "tab": "connect4", "games": {"connect4": {"seed": "1", "speed": 6, "slots": {"second": "human"}}}}`
	must(t, os.WriteFile(filepath.Join(dataDir, "settings.json"), []byte(settings), 0o644))
	s := newScreen(t)
	a := s.startWithoutEditor(dataDir)
	a.until("the bundled bot's disc", func() bool { return a.shows(board, redDisc) })
	a.run("xdotool", "key", "ctrl+n", "ctrl+a")
	a.typeLines(typedPath(bot))
	a.untilTyping()

	// The cursor is at the first instruction. The space and the comma would pause and step the game.
	a.typeLines("lw r0, 6", "yield")
	a.run("xdotool", "key", "ctrl+s")
	a.untilOnlyDiscIn(writingRightHalf, writingLeftHalf)
	a.untilFileHas(bot, "\nlw r0, 6\nyield\n.label ")

	a.run("xdotool", "key", "Up", "Up", "End", "shift+Left", "1")
	a.untilFileHas(filepath.Join(dataDir, "drafts", "*.json"), "lw r0, 1")
	a.untilFileHas(filepath.Join(dataDir, "settings.json"), "mine.asm")
	kill(a.process)
	s.until("the window to go", func() bool { return !s.shows(writingRightHalf, redDisc) })

	a = s.startWithoutEditor(dataDir)
	a.untilOnlyDiscIn(writingRightHalf, writingLeftHalf)
	a.run("xdotool", "key", "ctrl+shift+e")
	a.untilTyping()
	a.run("xdotool", "key", "ctrl+s")
	a.untilOnlyDiscIn(writingLeftHalf, writingRightHalf)
}
