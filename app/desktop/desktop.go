// Package desktop is the app's window, with a tab for each game.
package desktop

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
	"github.com/alecthomas/kong"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/internal/about"
	"botarcade/resources"
	"botarcade/vm/crash"
)

type arguments struct {
	Files   []string         `arg:"" optional:"" sep:"none" name:"file" help:"Bots, replays, maps, patterns or boards to open, each in its own tab."`
	DataDir string           `type:"path" placeholder:"FOLDER" help:"Where settings, saved worlds and earlier versions of bots are kept."`
	Version kong.VersionFlag `help:"Print the version."`
}

// Main runs the app until its window closes, and returns the exit status.
// newApp is called only once it is clear that there will be a window.
func Main(args []string, newApp func(fyne.AppMetadata) fyne.App) int {
	var parsed arguments
	parser := kong.Must(&parsed, kong.Name("botarcade"), kong.Vars{"version": about.Name + " " + about.Version},
		kong.Description("A workbench for people who write game bots. The arcade command plays without a window."))
	if _, err := parser.Parse(args); err != nil {
		fmt.Fprintf(os.Stderr, "botarcade: %v\nTry \"botarcade --help\".\n", err)
		return 2
	}
	if !hasDisplay() {
		fmt.Fprintln(os.Stderr, "botarcade: there is no display, since DISPLAY is not set. The arcade command plays without one.")
		return 1
	}
	if parsed.DataDir == "" {
		parsed.DataDir = defaultDataDir()
	}
	crash.SetFolder(filepath.Join(parsed.DataDir, "crashes"))
	app := newApp(metadata())
	window := frame.NewWindow(config(app, parsed.DataDir, fyne.Do))
	defer window.Close()
	window.OpenArguments(parsed.Files...)
	window.Native().ShowAndRun()
	return 0
}

func metadata() fyne.AppMetadata {
	return fyne.AppMetadata{
		ID: about.ID, Name: about.Name, Version: about.Version, Build: 1,
		Icon:       fyne.NewStaticResource("icon.png", resources.Icon),
		Migrations: map[string]bool{"fyneDo": true},
	}
}

func hasDisplay() bool {
	return runtime.GOOS == "windows" || runtime.GOOS == "darwin" || os.Getenv("DISPLAY") != ""
}

func defaultDataDir() string {
	folder, err := os.UserConfigDir()
	if err != nil {
		return ".botarcade" // there is no home folder
	}
	return filepath.Join(folder, "botarcade")
}
