package desktop

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"botarcade/app/desktop/internal/frametest"
	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
)

func (w window) untilFolder(folder string) {
	w.t.Helper()
	w.UntilText(folder, func(text string) bool { return text == folder })
}

func (w window) untilName(name string) {
	w.t.Helper()
	frametest.Find(w.App, func(e *shell.Entry) bool { return e.Text == name })
}

func TestFileDialog_MakesFoldersAndProposesAFreeName(t *testing.T) {
	w := start(t, "")
	w.Current().Pause()
	folder := filepath.Dir(w.WriteFile("my.star", "taken"))
	w.save(filepath.Join(folder, "my-2.star"), "taken")
	chosen := ""
	w.Current().Shell.NewFile("New", "my.star", nil, func(path string) { chosen = path })
	w.Answer(folder)
	w.untilName("my-3.star")

	w.Press("New Folder…")
	w.Answer("../outside")
	w.untilSays("type a name for the folder")
	w.Answer(".secret")
	w.untilFolder(filepath.Join(folder, ".secret"))
	w.untilName("my.star")
	w.tapTool("Parent folder")
	w.untilName("my-3.star")
	list := frametest.Find[*widgets.Rows](w.App, nil)
	if list.Count() != 2 {
		t.Fatalf("%d entries are listed", list.Count())
	}
	test.Tap(frametest.Find(w.App, func(c *widgets.Check) bool { return c.Text == "Hidden" }))
	w.Until("the hidden folder", func() bool { return list.Count() == 3 })
	tapRow(list, 0, 50)
	w.untilName("my.star")
	w.Key(fyne.KeyReturn)
	w.Until("the choice", func() bool { return chosen == filepath.Join(folder, ".secret", "my.star") })
}

func TestFileDialog_KeepsAFolderForEachPurpose(t *testing.T) {
	w := start(t, "")
	folders := map[string]string{"a.star": t.TempDir(), "a.replay": t.TempDir(), "a.csv": t.TempDir()}
	for name, folder := range folders {
		w.Current().Shell.SaveFile("Save", name, func(string) {})
		w.Answer(filepath.Join(folder, name))
		w.Until("the dialog to close", func() bool { return !w.Current().Shell.Modal() })
	}
	w.Close()
	w = start(t, w.DataDir)
	for name, like := range map[string]string{"b.asm": "a.star", "b.replay": "a.replay", "b.png": "a.csv"} {
		w.Current().Shell.SaveFile("Save", name, func(string) {})
		w.untilFolder(folders[like])
		w.Key(fyne.KeyEscape)
	}
}

func TestFileDialog_ReplacesNeitherAnotherKindNorAReadOnlyFile(t *testing.T) {
	w := start(t, "")
	w.Current().Pause()
	bot, table := w.WriteFile("bot.star", "# mine\n"), w.WriteFile("old.csv", "1,2\n")
	w.Menu("Save Replay…")
	w.Answer(bot)
	w.untilSays("is not a replay")
	w.Key(fyne.KeyEscape)

	if err := os.Chmod(table, 0o444); err != nil {
		t.Fatal(err)
	}
	w.Menu("Export Charts as CSV…")
	w.Answer(table)
	w.untilSays("read-only")
	if err := os.Chmod(table, 0o644); err != nil {
		t.Fatal(err)
	}
	w.Answer(table)
	w.Press("Replace")
	w.untilSays("Saved " + table)
	if data, _ := os.ReadFile(table); !strings.HasPrefix(string(data), "round,") {
		t.Errorf("the export is %q", data)
	}
}
