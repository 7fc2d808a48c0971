package widgets

import (
	"fyne.io/fyne/v2"

	"botarcade/widgets/textbuf"
)

// Selected returns the row of File that the cursor is in, or -1 if it has not been placed.
func (s *Source) Selected() int {
	if !s.picked {
		return -1
	}
	return s.origins.From(s.editor.Cursor().Line)
}

// Select puts the cursor in a row of File, and brings it into view. -1 selects none.
func (s *Source) Select(row int) {
	if row >= 0 {
		s.GoTo(s.EditedLine(row+1), 0)
		return
	}
	s.picked = false
	s.Refresh()
}

// Reveal scrolls, if it has to, so that a row of File is in view.
func (s *Source) Reveal(row int) {
	if row >= 0 {
		s.Rows.Reveal(s.origins.Now(row))
	}
}

// EditedLine returns where a line of File is in the buffer. Both count from 1.
func (s *Source) EditedLine(line int) int { return s.origins.Now(line-1) + 1 }

// GoTo puts the cursor at a line and character of the buffer, both from 1. Character 0 is the end of the indentation.
func (s *Source) GoTo(line, character int) {
	at := s.editor.Clamp(textbuf.Pos{Line: line - 1})
	s.editor.MoveTo(textbuf.Pos{Line: at.Line}, false)
	if character > 0 {
		at.Byte = byteOf(s.editor.Lines()[at.Line], character)
	} else {
		at = s.editor.Home()
	}
	s.SetSelection(textbuf.At(at))
}

func byteOf(line string, character int) int {
	for at := range line {
		character--
		if character == 0 {
			return at
		}
	}
	return len(line)
}

// ScrollToCode scrolls past the comments that a file starts with, if they would fill half the view.
func (s *Source) ScrollToCode() {
	line := s.editor.FirstCode().Line
	if _, lines := s.InView(); line > lines/2 {
		s.ScrollToRow(line - 2)
	} else {
		s.ScrollToRow(0)
	}
}

// GoToCode puts the cursor at the first line of code.
func (s *Source) GoToCode() {
	s.ScrollToCode()
	s.moveTo(s.editor.FirstCode(), false)
}

// SetSelection selects a part of the buffer, and brings it into view with some lines around it.
func (s *Source) SetSelection(selection textbuf.Selection) {
	s.editor.Select(selection)
	s.completion = completionList{}
	s.Rows.Reveal(s.editor.Cursor().Line)
	s.cursorMoved()
}

// CursorPlace returns the cursor's line and column, both from 1.
func (s *Source) CursorPlace() (line, column int) {
	return s.editor.Cursor().Line + 1, s.editor.Column(s.editor.Cursor()) + 1
}

// cursorMoved scrolls just far enough to show the cursor.
func (s *Source) cursorMoved() {
	s.picked, s.ScrolledByHand = true, true
	if size := s.Size(); size.Height > 0 {
		x := float32(s.editor.Column(s.editor.Cursor())) * s.cellWidth
		room := size.Width - s.textLeft() - scrollbarWidth
		if x < s.left {
			s.left = x - room/2
		}
		s.left = max(s.left, x+s.cellWidth-room)
		s.followCursorLine()
	}
	s.notifyCursor()
}

func (s *Source) followCursorLine() {
	y := float64(s.editor.Cursor().Line) * s.pitch()
	bottom := y + s.pitch() + 2 + s.extraBottom
	s.scrollTo(min(max(s.top, bottom-float64(s.Size().Height)), y))
}

// Resize implements fyne.CanvasObject. A cursor whose line is in view keeps it in view.
func (s *Source) Resize(size fyne.Size) {
	if size == s.Size() {
		return
	}
	follow := s.cursorInView()
	s.Rows.Resize(size)
	s.leaveRoomForScrollbar()
	if follow {
		s.followCursorLine()
	}
}

func (s *Source) cursorInView() bool {
	y := float64(s.editor.Cursor().Line)*s.pitch() - s.top
	return s.picked && y >= 0 && y < float64(s.Size().Height)
}

func (s *Source) notifyCursor() {
	if s.OnCursorMoved != nil {
		s.OnCursorMoved()
	}
}
