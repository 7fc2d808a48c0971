package inspect

import (
	"fyne.io/fyne/v2"

	"botarcade/app/desktop/internal/shell"
	"botarcade/widgets"
)

const (
	headerGap = 4
	// A header of at least oneRowWidth is one row, which gives the subject what its name needs, within limits.
	oneRowWidth                      = 680
	minSubjectWidth, maxSubjectWidth = 210, 300
	// The source's part of the height, above a CPU, above a script's memory, and while debugging or profiling.
	machineShare, scriptShare, studiedShare = 0.58, 0.72, 0.5
)

// header lays out the subject, the debugger's buttons, the status and the file controls, in two rows or one.
type header struct{ panel *Panel }

func widthOf(object fyne.CanvasObject) float32 {
	if width := object.MinSize().Width; object.Visible() && width > 0 {
		return width + headerGap
	}
	return 0
}

func (h header) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	subject, toolbar, status, files := objects[0], objects[1], objects[2], objects[3]
	place := func(object fyne.CanvasObject, from, to, middle float32) {
		height := object.MinSize().Height
		object.Move(fyne.NewPos(from, float32(int(middle-height/2))))
		object.Resize(fyne.NewSize(max(0, to-from), height))
	}
	upper, lower := subject.MinSize().Height/2, size.Height-status.MinSize().Height/2
	subjectEnd, statusStart, filesEnd := size.Width-widthOf(toolbar), float32(0), size.Width
	if size.Width >= oneRowWidth {
		width := float32(int(max(minSubjectWidth, min(h.panel.subjects.FullWidth(), maxSubjectWidth))))
		upper, subjectEnd, statusStart, filesEnd = lower, width, width+headerGap, subjectEnd
	}
	place(subject, 0, subjectEnd, upper)
	place(toolbar, size.Width-toolbar.MinSize().Width, size.Width, upper)
	place(status, statusStart, filesEnd-widthOf(files), lower)
	place(files, filesEnd-files.MinSize().Width, filesEnd, lower)
}

func (h header) MinSize(objects []fyne.CanvasObject) fyne.Size {
	height := objects[2].MinSize().Height
	if h.panel.Object == nil || h.panel.Object.Size().Width < oneRowWidth {
		height += objects[0].MinSize().Height + headerGap
	}
	return fyne.NewSize(0, height)
}

// lowerHalf decides how much room the details take from the source.
type lowerHalf struct {
	*widgets.Split
	panel *Panel
	// share is the source's part of the height that adjust last chose. The person may have dragged the grip since.
	share float32
	// filled is the subject that last had something to show. Its details then stay open, rather than come and go with each turn.
	filled *subject
}

func newLowerHalf(p *Panel) *lowerHalf {
	return &lowerHalf{Split: widgets.NewSplit(p.editor.Object, p.details.object), panel: p}
}

// adjust hides the details where they do not apply or are in the way of writing,
// and folds those of a script that keeps nothing. It reports whether anything has moved.
func (l *lowerHalf) adjust() bool {
	p := l.panel
	script, studied := p.snapshot.script, p.debug.attached() || p.details.profile.profile != nil
	if script != nil && len(script.Memory)+len(script.Prints)+len(script.Backtrace) > 0 {
		l.filled = new(p.snapshot.subject)
	}
	share := float32(1)
	if studied {
		share = studiedShare
	} else if script == nil {
		share = machineShare
	} else if l.filled != nil && *l.filled == p.snapshot.subject {
		share = scriptShare
	}
	moved := share != l.share
	if moved {
		l.share, l.Share = share, share
	}
	applies := !p.showsFailedBuild() && (p.snapshot.machine != nil || script != nil)
	return shell.SetShown(p.details.object, applies && (studied || !p.writing)) || moved
}

// SetWriting gives the source the whole panel, except while debugging or profiling.
func (p *Panel) SetWriting(writing bool) {
	if writing != p.writing {
		p.writing = writing
		p.render(false)
	}
}
