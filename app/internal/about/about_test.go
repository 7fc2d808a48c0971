package about

import (
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestIdentity_MatchesFyneAppToml(t *testing.T) {
	toml, err := os.ReadFile("../../../FyneApp.toml")
	if err != nil {
		t.Fatal(err)
	}
	for key, value := range map[string]string{"ID": ID, "Name": Name, "Version": Version, "Icon": "resources/icon.png"} {
		if line := fmt.Sprintf("\n%s = %q\n", key, value); !strings.Contains(string(toml), line) {
			t.Errorf("FyneApp.toml lacks %s", strings.TrimSpace(line))
		}
	}
}

func TestImports_PointOneWay(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "botarcade/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	layers := []string{"botarcade/app", "botarcade/widgets", "botarcade/engines", "botarcade/vm"}
	layer := func(path string) int {
		return slices.IndexFunc(layers, func(prefix string) bool { return strings.HasPrefix(path, prefix) })
	}
	drawsWindows := func(path string) bool {
		return path == "botarcade/app/botarcade" || strings.HasPrefix(path, "botarcade/app/desktop") || strings.HasPrefix(path, "botarcade/widgets")
	}
	packages := 0
	for line := range strings.Lines(string(listing)) {
		words := strings.Fields(line)
		from := words[0]
		packages++
		for _, to := range words[1:] {
			switch {
			case layer(to) >= 0 && layer(to) < layer(from):
				t.Errorf("%s imports %s, which lies above it", from, to)
			case (strings.HasPrefix(to, "fyne.io/") || drawsWindows(to) || to == "C") && !drawsWindows(from):
				t.Errorf("%s imports %s, but must work without a window", from, to)
			case to == "fyne.io/fyne/v2/app" && from != "botarcade/app/botarcade":
				t.Errorf("%s imports %s, which brings in GLFW", from, to)
			}
		}
	}
	if packages < 20 {
		t.Errorf("only %d packages were listed", packages)
	}
}
