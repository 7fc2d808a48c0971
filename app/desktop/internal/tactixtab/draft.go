package tactixtab

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/engines/tactix"
	"botarcade/widgets"
)

// draftSetting is the key of the path of a draft that is still being edited.
const draftSetting = "draft"

// draftFile is where one spell of editing keeps its board. Each has a file of its
// own, so no draft is ever written over a finished board.
type draftFile struct {
	path string
	// offered counts the boards given to store, on the UI goroutine.
	offered int

	mu      sync.Mutex
	written int
}

func newDraftFile(dataDir string) *draftFile {
	path := filepath.Join(dataDir, "tactix", time.Now().Format("board-20060102-150405.000.pbm"))
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return &draftFile{path: path}
}

// store returns a job for any goroutine that writes the board, unless a later one has been written.
func (f *draftFile) store(board *tactix.Board) func() error {
	f.offered++
	number := f.offered
	return func() error {
		f.mu.Lock()
		defer f.mu.Unlock()
		if number < f.written {
			return nil
		}
		f.written = number
		if err := os.MkdirAll(filepath.Dir(f.path), 0o755); err != nil {
			return err
		}
		return atomicfile.Write(f.path, board.PBM())
	}
}

// keepDraft writes the draft as it changes, so that it outlives the app.
func (v *view) keepDraft() {
	e := v.editor
	if e.file == nil {
		e.file = newDraftFile(v.tab.Shell.DataDir)
	}
	if v.tab.Setting(draftSetting) != e.file.path {
		v.tab.SetSetting(draftSetting, e.file.path)
	}
	write := e.file.store(e.draft)
	v.drafts.Run(func() func() {
		err := write()
		return func() {
			if err != nil {
				v.tab.Shell.Say("Your edits are not kept on disk: "+err.Error(), widgets.Warning)
			}
		}
	})
}

// close runs as the app ends, when there is nobody left to tell of a failure.
func (v *view) close() {
	if e := v.editor; e != nil && e.file != nil {
		_ = e.file.store(e.draft)()
	}
}

// resumeDraft goes on editing the board that was unfinished at the last exit.
func (v *view) resumeDraft() {
	path := v.tab.Setting(draftSetting)
	if path == "" {
		return
	}
	v.tab.Shell.Go(func(ctx context.Context) {
		board, err := readBoard(ctx, v.tab.Game, path)
		v.tab.Shell.Do(func() {
			switch {
			case err != nil:
				v.tab.SetSetting(draftSetting, "")
				v.tab.Shell.Say("Your unfinished board cannot be read: "+err.Error(), widgets.Warning)
			case v.editor == nil && v.startEditing():
				v.editor.file = &draftFile{path: path}
				v.change(board, true)
			default:
				v.tab.AddRecent(path)
			}
		})
	})
}

func readBoard(ctx context.Context, game *match.Game, path string) (*tactix.Board, error) {
	loaded := game.LoadContext(ctx, tactix.BoardSlot, path)
	if loaded.Part == nil {
		return nil, loaded.Diagnostics
	}
	setup, err := game.Complete(match.Setup{Parts: []match.Part{match.Human, match.Human, loaded.Part}})
	if err != nil {
		return nil, err
	}
	state, err := game.Start(setup)
	if err != nil {
		return nil, err
	}
	return state.(*tactix.State).Opening(), nil
}

// abandonDraft ends the editing without a game. A changed board stays in the Board menu.
func (v *view) abandonDraft() {
	e := v.stopEditing()
	if !e.draft.Equal(e.base) {
		v.tab.AddRecent(e.file.path)
		v.tab.Shell.Write(fmt.Sprintf("Your unfinished board is in the Board menu, as %s", filepath.Base(e.file.path)), e.file.store(e.draft))
	}
}
