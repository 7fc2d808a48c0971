package verdict

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"botarcade/engines/atomicfile"
	"botarcade/vm/text"
)

// Two small files lie beside a bot's folder of versions: its pin, and its measured strengths.
const (
	baselineFormat  = "botarcade-baseline"
	strengthsFormat = "botarcade-strengths"
	sidecarVersion  = 1
	maxSidecarBytes = 4 << 20
)

var errNewer = errors.New("it needs a newer Bot Arcade")

type stamp struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// pinFile names the baseline by its content, so the pin outlasts saving that content again.
type pinFile struct {
	stamp
	Digest string `json:"digest"`
}

// strengthsFile is a cache: whatever it lacks is measured again.
type strengthsFile struct {
	stamp
	// Conditions is the digest of the opponents, options and seed.
	Conditions string `json:"conditions"`
	// Values has each version's result on each opening, by the version's digest.
	Values map[string][]float64 `json:"values"`
}

func (s store) pinPath(ref string) string       { return s.folderOf(ref) + ".baseline.json" }
func (s store) strengthsPath(ref string) string { return s.folderOf(ref) + ".strengths.json" }

// readSidecar returns the zero value for a file that does not exist.
func readSidecar[T pinFile | strengthsFile](path, format string) (content T, err error) {
	data, err := text.ReadFile(path, maxSidecarBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return content, nil
	}
	if err == nil {
		data, err = text.DecodeJSON(path, data)
	}
	if err != nil {
		return content, err
	}
	var found stamp
	switch err := json.Unmarshal(data, &found); {
	case found.Format == format && found.Version > sidecarVersion:
		return content, fmt.Errorf("%s: %w", path, errNewer)
	case err != nil || found != stamp{format, sidecarVersion} || json.Unmarshal(data, &content) != nil:
		return *new(T), fmt.Errorf("%s is damaged", path)
	}
	return content, nil
}

// writeSidecar replaces a damaged file, but not one of a newer version.
func writeSidecar[T pinFile | strengthsFile](path, format string, content T) error {
	if _, err := readSidecar[T](path, format); errors.Is(err, errNewer) {
		return err
	}
	data, err := json.Marshal(content)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o755)
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(path, append(data, '\n'))
}

// pinned returns the digest of a bot's pinned version, or "".
func (s store) pinned(ref string) (string, error) {
	pin, err := readSidecar[pinFile](s.pinPath(ref), baselineFormat)
	if err != nil {
		return "", fmt.Errorf("the pinned baseline is unknown: %w", err)
	}
	return pin.Digest, nil
}

// pinnedFile returns the file of a bot's pinned version, or "".
func (s store) pinnedFile(ref string) (string, error) {
	digest, err := s.pinned(ref)
	if digest == "" {
		return "", err
	}
	files, err := s.files(ref)
	if at := slices.IndexFunc(files, holdingDigest(digest)); at >= 0 {
		return files[at], nil
	}
	return "", errors.Join(errors.New("the pinned version's file has been removed"), err)
}

// pin makes a version the baseline, or with nil none.
func (s store) pin(ref string, v *version) error {
	pin := pinFile{stamp: stamp{baselineFormat, sidecarVersion}}
	if v != nil {
		pin.Digest = v.Source.Digest()
		// Saves may have pruned it since it was listed.
		if files, _ := s.files(ref); !slices.ContainsFunc(files, holding(v.Source)) {
			if err := s.write(ref, v.Source, v.Saved); err != nil {
				return err
			}
		}
	}
	return writeSidecar(s.pinPath(ref), baselineFormat, pin)
}

// strengths returns the values that were measured under some conditions.
func (s store) strengths(ref, conditions string) map[string][]float64 {
	file, err := readSidecar[strengthsFile](s.strengthsPath(ref), strengthsFormat)
	if err != nil || file.Conditions != conditions {
		return nil
	}
	return file.Values
}

func (s store) keepStrengths(ref, conditions string, values map[string][]float64) error {
	return writeSidecar(s.strengthsPath(ref), strengthsFormat, strengthsFile{stamp{strengthsFormat, sidecarVersion}, conditions, values})
}
