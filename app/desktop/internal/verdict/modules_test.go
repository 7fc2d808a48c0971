package verdict

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/connect4tab"
)

func TestVerdict_OldSideRunsTheOldModules(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil {
		t.Skip("there is no Python")
	}
	b := open(t, "", connect4tab.Kind())
	b.Current().Pause()
	const agent = "from plan import pick\ndef agent(obs): return pick([c for c in range(7) if obs.board[c] == 0])\n"
	b.path = b.WriteFile("my.py", agent)
	plan := filepath.Join(filepath.Dir(b.path), "plan.py")
	must(t, os.WriteFile(plan, []byte("pick = min"), 0o644))
	b.Current().Choose(0, b.path)
	b.untilSeated(0, agent)
	must(t, os.WriteFile(plan, []byte("pick = max"), 0o644))
	b.see("Off for programs")
	b.Until("the module to reload", func() bool { return string(b.Current().Seat(0).Part.Source().Includes["plan.py"]) == "pick = max" })
	test.Tap(b.toggle())
	test.Tap(b.link("First difference at move"))
	b.link("Baseline: column 0")
	b.link("New: column 6")
}
