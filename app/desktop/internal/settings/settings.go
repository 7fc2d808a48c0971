// Package settings keeps what the window remembers between starts, in one versioned JSON file.
package settings

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/vm/text"
)

const (
	fileName = "settings.json"
	version  = 1
	maxBytes = 4 << 20
	// saveDelay gathers the changes of a drag into one write.
	saveDelay = 500 * time.Millisecond
)

// Settings is the stored file. A zero field means the default.
type Settings struct {
	Version int     `json:"version"`
	Width   float32 `json:"width,omitempty"`
	Height  float32 `json:"height,omitempty"`
	Tab     string  `json:"tab,omitempty"`
	// Theme is "light" or "dark"; otherwise the system decides.
	Theme string `json:"theme,omitempty"`
	// Editor is the outside editor's command.
	Editor           string `json:"editor,omitempty"`
	EditorInTerminal bool   `json:"editor_in_terminal,omitempty"`
	// DefaultEditor is BuiltInEditor or OutsideEditor.
	DefaultEditor string `json:"default_editor,omitempty"`
	// CodeSize is the built-in editor's font size.
	CodeSize float32 `json:"code_size,omitempty"`
	// Writing is the layout that gives the editor most of the window, and WritingWidth its width there.
	Writing      bool    `json:"writing,omitempty"`
	WritingWidth float32 `json:"writing_width,omitempty"`
	// Interpreters holds what runs program bots, by the name of a process.Tool.
	Interpreters map[string]string `json:"interpreters,omitempty"`
	// Folder is where the last file was picked, and Folders the same for each purpose, such as "bots".
	Folder  string            `json:"folder,omitempty"`
	Folders map[string]string `json:"folders,omitempty"`
	Left    Panel             `json:"left"`
	Right   Panel             `json:"right"`
	Games   map[string]*Game  `json:"games,omitempty"`
	// Windows holds the sizes of the tool windows by their kind, such as "manual".
	Windows map[string]Size `json:"windows,omitempty"`
}

// Size is a window's.
type Size struct {
	Width  float32 `json:"width"`
	Height float32 `json:"height"`
}

// MaxWindowSide limits a stored width or height, since the file may have been edited.
const MaxWindowSide = 8000

// The values of DefaultEditor.
const (
	BuiltInEditor = "built-in"
	OutsideEditor = "outside"
)

// EditsOutside reports whether new bots open in the outside editor. They do for
// a person who chose one before there was a built-in editor.
func (s *Settings) EditsOutside() bool {
	return s.DefaultEditor == OutsideEditor || s.DefaultEditor == "" && s.Editor != ""
}

// Panel is one side of the window.
type Panel struct {
	Width  float32 `json:"width,omitempty"`
	Folded bool    `json:"folded,omitempty"`
}

// Game is what one tab remembers.
type Game struct {
	// Slots holds references by slot key.
	Slots   map[string]string `json:"slots"`
	Options map[string]string `json:"options"`
	Seed    uint64            `json:"seed,string"`
	// Speed counts notches from the game's own pace.
	Speed int `json:"speed"`
	// OnSave is "restart" or "swap".
	OnSave      string       `json:"on_save,omitempty"`
	Recent      []string     `json:"recent,omitempty"`
	Breakpoints []Breakpoint `json:"breakpoints,omitempty"`
	// View belongs to the game's own view.
	View map[string]string `json:"view"`
}

// Breakpoint is one of the debugger's. Code is the text of its line.
type Breakpoint struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Code      string `json:"code"`
	Condition string `json:"condition,omitempty"`
}

// Game returns a game's settings, ready to be changed.
func (s *Settings) Game(id string) *Game {
	if s.Games == nil {
		s.Games = map[string]*Game{}
	}
	if s.Games[id] == nil {
		s.Games[id] = &Game{Seed: 1}
	}
	game := s.Games[id]
	for _, m := range []*map[string]string{&game.Slots, &game.Options, &game.View} {
		if *m == nil {
			*m = map[string]string{}
		}
	}
	return game
}

// Store holds the settings and writes them in the background. Only the UI goroutine uses it.
type Store struct {
	Settings
	path   string // empty if the file must be left alone
	failed func(error)

	mu      sync.Mutex // guards pending
	pending []byte
	writing sync.Mutex
	timer   *time.Timer
}

// Open reads the settings in a folder. It always returns a usable store; an error
// is for the person to read. failed gets the first error of writing, on any goroutine.
func Open(folder string, failed func(error)) (*Store, error) {
	var once sync.Once
	s := &Store{path: filepath.Join(folder, fileName), failed: func(err error) { once.Do(func() { failed(err) }) }}
	s.timer = time.AfterFunc(time.Hour, s.flush)
	s.timer.Stop()
	data, err := text.ReadFile(s.path, maxBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	} else if err != nil {
		s.path = ""
		return s, fmt.Errorf("%w; settings are not saved this time", err)
	}
	stored, err := decode(s.path, data)
	if stored.Version > version {
		s.path = ""
		return s, errors.New("the settings are from a newer Bot Arcade, so they are left as they are and not used")
	} else if err != nil {
		return s, s.setAside(err)
	}
	s.Settings = stored
	return s, nil
}

func decode(path string, data []byte) (stored Settings, err error) {
	if data, err = text.DecodeJSON(path, data); err != nil {
		return stored, err
	}
	if err = json.Unmarshal(data, &stored); err == nil && stored.Version < 1 {
		err = errors.New("there is no version")
	}
	return stored, err
}

func (s *Store) setAside(cause error) error {
	aside := fmt.Sprintf("%s.damaged-%s", s.path, time.Now().Format("20060102-150405.000"))
	if err := os.Rename(s.path, aside); err != nil {
		path := s.path
		s.path = ""
		return fmt.Errorf("%s is damaged (%w), so the defaults are used and nothing is saved", path, cause)
	}
	return fmt.Errorf("the settings were damaged (%w), so the defaults are used; the old file is kept as %s", cause, aside)
}

// Changed has the settings written soon.
func (s *Store) Changed() {
	s.Version = version
	data, err := json.MarshalIndent(s.Settings, "", "\t")
	if err != nil || s.path == "" {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.pending == nil {
		s.timer.Reset(saveDelay)
	}
	s.pending = append(data, '\n')
}

// Close writes what is still pending.
func (s *Store) Close() {
	s.timer.Stop()
	s.flush()
}

func (s *Store) flush() {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.mu.Lock()
	data := s.pending
	s.pending = nil
	s.mu.Unlock()
	if data == nil {
		return
	}
	err := os.MkdirAll(filepath.Dir(s.path), 0o755)
	if err == nil {
		err = atomicfile.Write(s.path, data)
	}
	if err != nil {
		s.failed(fmt.Errorf("the settings were not saved: %w", err))
	}
}
