package cli

import (
	"os"
	"path/filepath"
	"testing"
)

func TestRun_ExpandsWildcardsThatTheShellHasLeft(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "bots [old]")
	if err := os.Mkdir(folder, 0o755); err != nil {
		t.Fatal(err)
	}
	putFile(t, filepath.Join(folder, "a.asm"), columnBot("0"))
	putFile(t, filepath.Join(folder, "b.asm"), columnBot("1"))
	tournament := []string{"tournament", "connect4", filepath.Join(folder, "?.asm"), "--games", "4", "--json"}
	whole, _ := callArcade(t, 0, tournament...)
	for _, shard := range []string{"1", "2"} {
		callArcade(t, 0, append(tournament, "--shard", shard+"/2", "--out", filepath.Join(folder, "part-"+shard+".jsonl"))...)
	}
	if merged, _ := callArcade(t, 0, "merge", filepath.Join(folder, "part-*.jsonl"), "--json"); merged != whole {
		t.Errorf("merged:\n%s\nwhole:\n%s", merged, whole)
	}
	callArcade(t, exitBadInput, "merge", filepath.Join(folder, "none-*.jsonl"))
}
