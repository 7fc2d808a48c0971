package document

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/vm/text"
)

const (
	draftFormat  = "botarcade-draft"
	draftVersion = 1
	// maxDraftBytes allows for two texts, and JSON's escapes.
	maxDraftBytes = 16 * maxBytes
)

// draft is the stored form of unsaved text.
type draft struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	Path    string `json:"path"`
	// Base is the SHA-256 of the file that the text was edited from.
	Base string `json:"base"`
	// BaseText is that file's text, for a merge once the file has changed. Older drafts have none.
	BaseText *string `json:"base_text,omitempty"`
	// Line and Byte are the cursor, from 0.
	Line int    `json:"line"`
	Byte int    `json:"byte"`
	Text string `json:"text"`
}

// base is the version of a file that edits start from.
type base struct {
	digest string
	// lines is nil if only the digest is known.
	lines []string
}

func (d *draft) base() base {
	if d.BaseText == nil {
		return base{digest: d.Base}
	}
	return base{d.Base, strings.Split(*d.BaseText, "\n")}
}

func digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

// draftFile is where one document's draft is kept. Only the document's worker uses it.
type draftFile struct {
	path string
	// ours is the digest of what this app last read or wrote there. Anything
	// else is the draft of a second copy of the app, and is not removed.
	ours string
}

func newDraftFile(folder, document string) *draftFile {
	return &draftFile{path: filepath.Join(folder, digest([]byte(document))[:32]+".json")}
}

// read returns the draft, or nil. With an error, there may still be a draft.
func (f *draftFile) read() (*draft, error) {
	data, err := text.ReadFile(f.path, maxDraftBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var d draft
	if err == nil {
		err = json.Unmarshal(data, &d)
	}
	switch {
	case d.Version > draftVersion:
		newer := f.path
		f.path = fmt.Sprintf("%s.v%d", newer, draftVersion)
		own, err := f.read()
		return own, errors.Join(fmt.Errorf("the unsaved text in %s is from a newer Bot Arcade, so it is left as it is", newer), err)
	case err != nil:
		return nil, f.setAside(err)
	case d.Format != draftFormat || d.Version < 1:
		return nil, f.setAside(errors.New("it is not a draft"))
	}
	f.ours = digest(data)
	return &d, nil
}

func (f *draftFile) setAside(cause error) error {
	aside := fmt.Sprintf("%s.damaged-%s", f.path, time.Now().Format("20060102-150405.000"))
	if os.Rename(f.path, aside) != nil {
		return fmt.Errorf("unsaved text cannot be read (%w)", cause)
	}
	return fmt.Errorf("unsaved text cannot be read (%w); it is kept as %s", cause, aside)
}

func (f *draftFile) write(d draft) error {
	d.Format, d.Version = draftFormat, draftVersion
	data, err := json.MarshalIndent(d, "", "\t")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(f.path), 0o700); err != nil {
		return err
	}
	if err := atomicfile.Write(f.path, data); err != nil {
		return err
	}
	f.ours = digest(data)
	return nil
}

func (f *draftFile) remove() error {
	if f.ours == "" {
		return nil
	}
	data, err := os.ReadFile(f.path)
	if err == nil && digest(data) == f.ours {
		err = os.Remove(f.path)
	}
	f.ours = ""
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
