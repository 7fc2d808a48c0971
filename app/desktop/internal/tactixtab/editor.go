package tactixtab

import (
	"context"
	"errors"
	"fmt"
	"image"
	"math/rand/v2"
	"path/filepath"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/frame"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/session"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/engines/tactix"
	"botarcade/vm/phrase"
	"botarcade/widgets"
)

const (
	maxUndo       = 100
	chanceSetting = "random-percent"
)

// editor holds a draft of the game's opening board, while the game is paused.
type editor struct {
	// base is the opening that the game has.
	base, draft *tactix.Board
	history     []*tactix.Board
	// file is nil until the first change.
	file *draftFile
	// paused tells that the game has come to rest, so that any further step is the person's doing.
	paused     bool
	wasPlaying bool
}

func (v *view) toggleEditing() {
	if e := v.editor; e != nil {
		v.finishEditing()
		if e.wasPlaying && e.draft.Equal(e.base) {
			v.tab.Play()
		}
	} else if v.startEditing() {
		v.showScene()
	}
}

// startEditing reports false if there is no board yet.
func (v *view) startEditing() bool {
	if v.editor == nil && v.shown != nil {
		opening := v.state().Opening()
		v.editor = &editor{base: opening, draft: opening, paused: !v.shown.Playing, wasPlaying: v.shown.Playing}
		v.tab.Pause()
		v.showEditing()
	}
	return v.editor != nil
}

func (v *view) showEditing() {
	v.edit.Text, v.edit.Importance = "Edit", widget.MediumImportance
	if v.editor != nil {
		v.edit.Text, v.edit.Importance = "Done", widget.HighImportance
	}
	v.edit.Refresh()
	shell.SetEnabled(v.undo, v.editor != nil && len(v.editor.history) > 0)
	v.tab.SyncMenus()
}

// stopEditing returns the editor that has ended.
func (v *view) stopEditing() *editor {
	e := v.editor
	v.editor = nil
	v.tab.SetSetting(draftSetting, "")
	v.showEditing()
	return e
}

// status replaces the game's own line, which counts the game's tokens, while a draft is in view.
func (v *view) status() string {
	if v.editor == nil {
		return ""
	}
	return "The draft has " + phrase.Plural(v.editor.draft.Tokens(), "token")
}

// followGame keeps the editor in step with what else the person does.
func (v *view) followGame(before *session.Frame) {
	e, f := v.editor, v.shown
	switch opening := v.state().Opening(); {
	case f.Serial != before.Serial && (v.tab.Replaying() || e.draft.Equal(e.base) && !opening.Equal(e.base)):
		v.abandonDraft() // another game was opened
	case f.Serial != before.Serial:
		// A reloaded board replaces the draft, which one undo brings back.
		if !opening.Equal(e.base) {
			e.base = opening
			v.change(opening, true)
		}
		e.paused = false
		v.tab.Pause()
	case e.paused && (f.Playing || f.Step != before.Step):
		v.finishEditing()
	default:
		e.paused = !f.Playing
	}
}

// finishEditing starts a game on the draft, unless nothing changed.
func (v *view) finishEditing() {
	e := v.stopEditing()
	v.showScene()
	if e.draft.Equal(e.base) {
		return
	}
	path, write := e.file.path, e.file.store(e.draft)
	v.tab.Shell.Go(func(context.Context) {
		err := write()
		v.tab.Shell.Do(func() {
			if err == nil {
				v.tab.Choose(tactix.BoardSlot, path)
				return
			}
			v.tab.Shell.Say("The board lasts only until you quit: "+err.Error(), widgets.Warning)
			v.tab.Fill(tactix.BoardSlot, func() (match.Source, error) {
				return match.Source{Origin: match.FromFile, Name: filepath.Base(path), Data: e.draft.PBM()}, nil
			})
		})
	})
}

// change replaces the draft. With undoable false it continues the latest change.
func (v *view) change(draft *tactix.Board, undoable bool) {
	e := v.editor
	if undoable {
		e.history = append(e.history[max(0, len(e.history)-maxUndo+1):], e.draft)
		v.undo.Enable()
	}
	e.draft = draft
	v.keepDraft()
	v.showScene()
}

func (v *view) undoEdit() {
	if e := v.editor; e != nil && len(e.history) > 0 {
		last := len(e.history) - 1
		draft := e.history[last]
		e.history = e.history[:last]
		v.change(draft, false)
		v.showEditing()
	}
}

func (v *view) brush(cells []image.Point, token, first bool) {
	draft := v.editor.draft.Clone()
	for _, cell := range cells {
		draft.Set(cell.X, cell.Y, token)
	}
	v.change(draft, first)
}

func (v *view) clear() {
	if v.startEditing() {
		if empty, err := tactix.NewBoard(v.editor.draft.Width(), v.editor.draft.Height()); err == nil {
			v.change(empty, true)
		}
	}
}

func (v *view) askSize() {
	v.askBoard("Resize the board", "Resize", nil, func(width, height int) (*tactix.Board, error) {
		v.startEditing()
		return v.editor.draft.Resized(width, height)
	})
}

func (v *view) askRandom() {
	percent := v.tab.Shell.Entry("40")
	if stored := v.tab.Setting(chanceSetting); stored != "" {
		percent.SetText(stored)
	}
	v.askBoard("A random board", "Make", frame.Labelled("Tokens (%)", percent), func(width, height int) (*tactix.Board, error) {
		chance, err := strconv.Atoi(strings.Trim(percent.Text, " %"))
		if err != nil || chance < 0 || chance > 100 {
			return nil, errors.New("the share of tokens must be from 0 to 100")
		}
		v.tab.SetSetting(chanceSetting, strconv.Itoa(chance))
		return tactix.RandomBoard(width, height, float64(chance)/100, rand.Uint64())
	})
}

// askBoard asks for a size, and edits the board that build makes of it.
func (v *view) askBoard(title, verb string, more *fyne.Container, build func(width, height int) (*tactix.Board, error)) {
	board, s := v.board.Scene().Board, v.tab.Shell
	if board == nil {
		return
	}
	width, height := s.Entry(strconv.Itoa(board.Width())), s.Entry(strconv.Itoa(board.Height()))
	form := container.NewVBox(frame.Labelled("Width", width), frame.Labelled("Height", height))
	if more != nil {
		form.Add(more)
	}
	var dialog *shell.Dialog
	dialog = s.NewDialog(title, form, verb, func() {
		columns, rows, err := parseSize(width.Text, height.Text)
		if err == nil {
			board, err = build(columns, rows)
		}
		if err != nil {
			dialog.Refuse(err.Error())
			return
		}
		dialog.Hide()
		v.startEditing()
		v.change(board, true)
	})
	dialog.Resize(fyne.NewSize(460, 0))
	dialog.Show(width)
	width.TypedShortcut(&fyne.ShortcutSelectAll{})
}

func parseSize(width, height string) (columns, rows int, err error) {
	columns, badWidth := strconv.Atoi(strings.TrimSpace(width))
	rows, badHeight := strconv.Atoi(strings.TrimSpace(height))
	switch {
	case badWidth != nil || badHeight != nil || columns < 1 || rows < 1:
		return 0, 0, errors.New("the sides must be whole numbers from 1")
	case columns > tactix.MaxPlayCells/rows:
		return 0, 0, fmt.Errorf("the limit is %s cells", phrase.Count(tactix.MaxPlayCells))
	}
	return columns, rows, nil
}

// save writes the position that is shown.
func (v *view) save() {
	board := v.board.Scene().Board
	if board == nil {
		return
	}
	v.tab.Shell.SaveFile("Save the board as it is shown", "board.pbm", func(path string) {
		v.tab.Shell.Write("Saved "+path, func() error { return atomicfile.Write(path, board.PBM()) })
	})
}
