package atomicfile

import (
	"os"
	"path/filepath"
	"testing"
	"time"
)

// Only Windows minds the reader.
func TestWrite_WaitsForAReaderToCloseTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bot.star")
	if err := Write(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	reader, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer reader.Close()
	defer time.AfterFunc(100*time.Millisecond, func() { _ = reader.Close() }).Stop()
	if err := Write(path, []byte("new")); err != nil {
		t.Fatal(err)
	}
	if data, _ := os.ReadFile(path); string(data) != "new" {
		t.Errorf("the file holds %q", data)
	}
}
