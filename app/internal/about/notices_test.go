package about

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestNotices_AreGatheredForEveryModuleAndFoundBesideTheProgram(t *testing.T) {
	prefix := t.TempDir()
	file := filepath.Join(prefix, "share", "doc", "botarcade", NoticesName)
	if output, err := exec.Command("bash", "../../../.ci/notices", "linux", file).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	if err := os.Mkdir(filepath.Join(prefix, "bin"), 0o755); err != nil {
		t.Fatal(err)
	}
	text, _ := packagedNotices(filepath.Join(prefix, "bin"))
	for _, want := range []string{"The Go standard library", "fyne.io/fyne/v2 v2.7.1", "go.starlark.net", "gonum.org/v1/gonum", "SIL OPEN FONT LICENSE", "Marcus Geelnard"} {
		if !strings.Contains(text, want) {
			t.Errorf("the notices lack %q", want)
		}
	}
}
