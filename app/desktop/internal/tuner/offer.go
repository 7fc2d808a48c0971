package tuner

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/diffview"
	"botarcade/app/desktop/internal/shell"
	"botarcade/app/internal/diff"
	"botarcade/app/internal/tuning"
	"botarcade/engines/atomicfile"
	"botarcade/engines/match"
	"botarcade/vm/text"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

// noteLines is how many lines there are under the headline.
const noteLines = 4

// proposal is a tuned version of a file.
type proposal struct {
	original match.Source
	tuned    []byte
	changes  diff.File
}

func propose(original match.Source, tuned []byte) (proposal, error) {
	before, err := text.Decode(original.Name, original.Data)
	if err != nil {
		return proposal{}, err
	}
	after, err := text.Decode(original.Name, tuned)
	return proposal{original, tuned, diff.Compare(original.Name, before, after)}, err
}

// apply replaces the file, unless that would undo an edit made since tuning began.
func (p proposal) apply() error {
	present, err := text.ReadFile(p.original.Path, match.MaxSourceBytes)
	if err != nil {
		return err
	}
	if !bytes.Equal(present, p.original.Data) {
		return fmt.Errorf("%s has changed since tuning began, and is left as it is. Save a copy with the tuned values, or tune it again", p.original.Name)
	}
	return atomicfile.Write(p.original.Path, p.tuned)
}

// offer is the lower half of the window: a headline, its explanation, and perhaps a diff to accept.
type offer struct {
	shell  *shell.Shell
	object fyne.CanvasObject

	headline *widgets.Label
	lines    [noteLines]*widgets.Label
	diff     *diffview.View
	buttons  []*widgets.Button
	// proposal is nil unless one waits for the person's answer.
	proposal *proposal
	settled  func()
}

func newOffer(sh *shell.Shell, settled func()) *offer {
	o := &offer{shell: sh, settled: settled, headline: widgets.NewLabel("", widgets.Plain), diff: diffview.New()}
	o.headline.Font = paint.Font{Size: o.headline.Font.Size + 3, Bold: true}
	o.diff.Rows.Empty = "No change to accept"
	note := container.New(layout.NewCustomPaddedVBoxLayout(0), o.headline)
	for i := range o.lines {
		o.lines[i] = widgets.NewLabel("", widgets.Plain)
		note.Add(o.lines[i])
	}
	accept := widgets.NewButton("Accept", o.accept)
	accept.Importance = widget.HighImportance
	o.buttons = []*widgets.Button{widgets.NewButton("Discard", o.discard), widgets.NewButton("Save a Copy…", o.saveCopy), accept}
	row := container.NewHBox(layout.NewSpacer(), o.buttons[0], o.buttons[1], o.buttons[2])
	o.object = container.NewBorder(note, row, nil, nil, o.diff.Rows)
	o.close()
	return o
}

func (o *offer) isOpen() bool { return o.proposal != nil }

// showNote also drops any proposal.
func (o *offer) showNote(headline string, tone widgets.Tone, note string) {
	o.close()
	o.headline.Set(headline, tone)
	for i, label := range o.lines {
		var line string
		line, note, _ = strings.Cut(note, "\n")
		if i == noteLines-1 && note != "" {
			line += " …"
		}
		label.Set(line, widgets.Plain)
		shell.SetShown(label, line != "")
	}
	o.object.Refresh()
}

func (o *offer) open(p proposal) {
	o.proposal = &p
	o.diff.Show(p.changes)
	o.enable(true)
}

func (o *offer) close() {
	o.proposal = nil
	o.diff.Show()
	o.enable(false)
}

func (o *offer) enable(enabled bool) {
	for _, button := range o.buttons {
		shell.SetEnabled(button, enabled)
	}
}

func (o *offer) discard() {
	o.shell.Confirm("Discard the tuned values?", o.proposal.original.Name+" stays as it is.", "Discard", func() {
		o.close()
		o.settled()
	})
}

func (o *offer) accept() {
	p := o.proposal
	o.enable(false)
	o.shell.Go(func(context.Context) {
		err := p.apply()
		o.shell.Do(func() {
			if err != nil {
				o.enable(o.isOpen())
				o.shell.Alert(err)
				return
			}
			o.shell.Say("Saved "+p.original.Name+". Earlier Versions has the one before.", widgets.Good)
			if o.proposal == p {
				o.close()
				o.settled()
			}
		})
	})
}

func (o *offer) saveCopy() {
	p := o.proposal
	extension := filepath.Ext(p.original.Name)
	o.shell.SaveFile("Save the tuned bot", strings.TrimSuffix(p.original.Name, extension)+"-tuned"+extension, func(path string) {
		o.shell.Write("Saved "+path, func() error {
			if err := atomicfile.CheckCopy(path, p.original.Name, p.original.Path); err != nil {
				return err
			}
			return tuning.WriteCopy(path, p.tuned, p.original)
		})
	})
}
