package verdict

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/vm/text"
)

const (
	keptVersions  = 20
	versionFormat = "botarcade-version"
	formatVersion = 1
	// maxVersionBytes holds the largest source in base 64.
	maxVersionBytes  = 2 * match.MaxSourceBytes
	versionExtension = ".json"
	// fileTime begins the name of a version's file.
	fileTime = "20060102-150405.000000000"
)

// store keeps versions in a folder for each bot, one file for each, so that a
// failed write or a second copy of the app can spoil none of the others.
type store struct{ folder string }

// version is a stored file.
type version struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
	// Path is the person's file or command.
	Path   string       `json:"path"`
	Saved  time.Time    `json:"saved"`
	Source match.Source `json:"source"`
}

func (s store) folderOf(path string) string {
	hash := sha256.Sum256([]byte(path))
	return filepath.Join(s.folder, fmt.Sprintf("%x", hash[:8]))
}

// files lists a bot's versions, the newest first. Their names begin with the time.
func (s store) files(path string) ([]string, error) {
	entries, err := os.ReadDir(s.folderOf(path))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var files []string
	for _, entry := range slices.Backward(entries) {
		if filepath.Ext(entry.Name()) == versionExtension {
			files = append(files, filepath.Join(s.folderOf(path), entry.Name()))
		}
	}
	return files, err
}

// holdingDigest returns a test of whether a file has the version with a digest.
func holdingDigest(digest string) func(file string) bool {
	ending := fileEnding(digest)
	return func(file string) bool { return strings.HasSuffix(file, ending) }
}

func holding(src match.Source) func(file string) bool { return holdingDigest(src.Digest()) }

func fileEnding(digest string) string { return fmt.Sprintf("-%.16s%s", digest, versionExtension) }

// savedAt reads the time in a file's name, or returns zero.
func savedAt(file string) time.Time {
	name := filepath.Base(file)
	saved, _ := time.Parse(fileTime, name[:min(len(name), len(fileTime))])
	return saved
}

// keep stores a version, unless it is the newest already, and then prunes all but the latest and the pinned one.
func (s store) keep(path string, src match.Source, saved time.Time) error {
	files, err := s.files(path)
	isThis := holding(src)
	if err != nil || len(files) > 0 && isThis(files[0]) {
		return err
	}
	if err := s.write(path, src, saved); err != nil {
		return err
	}
	pinned, pinErr := s.pinned(path)
	kept := 1
	for _, file := range files {
		// While the pin cannot be read, any version may be the pinned one.
		if !isThis(file) && (kept < keptVersions || pinErr != nil || holdingDigest(pinned)(file)) {
			kept++
		} else {
			_ = os.Remove(file) // the next save tries again
		}
	}
	return nil
}

func (s store) write(path string, src match.Source, saved time.Time) error {
	data, err := json.MarshalIndent(version{versionFormat, formatVersion, path, saved, src}, "", "\t")
	if err == nil {
		err = os.MkdirAll(s.folderOf(path), 0o755)
	}
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(s.folderOf(path), saved.UTC().Format(fileTime)+fileEnding(src.Digest())), append(data, '\n'))
}

// list returns the versions that can be read, the newest first, and what is wrong with the others.
func (s store) list(path string) ([]version, error) {
	files, failure := s.files(path)
	var versions []version
	for _, file := range files {
		v, err := readVersion(file)
		if err == nil {
			versions = append(versions, v)
		}
		failure = errors.Join(failure, err)
	}
	return versions, failure
}

// newest returns the latest of a bot's versions that can be read.
func (s store) newest(path string) (match.Source, bool) {
	files, _ := s.files(path) // a folder that cannot be read holds none
	for _, file := range files {
		if v, err := readVersion(file); err == nil {
			return v.Source, true
		}
	}
	return match.Source{}, false
}

func readVersion(file string) (version, error) {
	data, err := text.ReadFile(file, maxVersionBytes)
	if err != nil {
		return version{}, err
	}
	return decodeVersion(file, data)
}

func decodeVersion(name string, data []byte) (v version, err error) {
	decoded, err := text.Decode(name, data)
	if err != nil {
		return v, err
	}
	switch err := json.Unmarshal([]byte(decoded), &v); {
	case v.Format == versionFormat && v.Version > formatVersion:
		return v, fmt.Errorf("%s: this version needs a newer Bot Arcade", name)
	case err != nil:
		return v, fmt.Errorf("%s: this version is damaged: %w", name, err)
	case v.Format != versionFormat || v.Version < 1 || v.Source.Origin != match.FromFile && v.Source.Origin != match.FromCommand:
		return v, fmt.Errorf("%s: this is not a version of a bot", name)
	}
	return v, nil
}

// datedName is the bot's name with the time of the save.
func (v version) datedName() string {
	extension := filepath.Ext(v.Source.Name)
	if v.Source.Origin == match.FromCommand {
		extension = ""
	}
	stem := strings.TrimSuffix(v.Source.Name, extension)
	if strings.EqualFold(filepath.Ext(stem), ".tar") {
		stem, extension = stem[:len(stem)-len(".tar")], stem[len(stem)-len(".tar"):]+extension
	}
	return stem + v.Saved.Local().Format("@15h04m05") + extension
}

// saveAs writes the version to a new file, with what it includes beside it. It replaces no file.
func (v version) saveAs(path string) error {
	missing := map[string][]byte{}
	for _, name := range slices.Sorted(maps.Keys(v.Source.Includes)) {
		file, data := filepath.FromSlash(name), v.Source.Includes[name]
		local := filepath.IsLocal(file)
		if !filepath.IsAbs(file) {
			file = filepath.Join(filepath.Dir(path), file)
		}
		switch present, err := text.ReadFile(file, match.MaxSourceBytes); {
		case err == nil && bytes.Equal(present, data):
		case !errors.Is(err, fs.ErrNotExist):
			return fmt.Errorf("this version includes another %s than %s; save it in an empty folder", name, file)
		case !local:
			return fmt.Errorf("this version includes %s, which would lie outside the folder; seat it instead", name)
		default:
			missing[file] = data
		}
	}
	for file, data := range missing {
		if err := errors.Join(os.MkdirAll(filepath.Dir(file), 0o777), atomicfile.Create(file, data)); err != nil {
			return err
		}
	}
	if err := atomicfile.Create(path, v.Source.Data); err != nil {
		return err
	}
	if original, err := os.Stat(v.Path); err == nil && original.Mode()&0o111 != 0 {
		return os.Chmod(path, original.Mode().Perm())
	}
	return nil
}
