package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"botarcade/vm"
	"botarcade/widgets/internal/editing"
	"botarcade/widgets/paint"
	"botarcade/widgets/textbuf"
)

var (
	_ fyne.Shortcutable  = (*Source)(nil)
	_ fyne.Tabbable      = (*Source)(nil)
	_ desktop.Keyable    = (*Source)(nil)
	_ desktop.Mouseable  = (*Source)(nil)
	_ desktop.Cursorable = (*Source)(nil)
)

// Annotations are what a Source shows beside and behind its text. Keys are lines from 1.
type Annotations struct {
	// Current is the line about to run, or 0.
	Current int
	// Failed shows the current line as the one that went wrong.
	Failed   bool
	Problems vm.Diagnostics
	// Breakpoints maps a line to whether its breakpoint has a condition.
	Breakpoints map[int]bool
	// Heat is the instructions spent on each line, out of HeatTotal.
	Heat      map[int]uint64
	HeatTotal uint64
}

// HeatColor tints what a profile has counted.
var HeatColor = paint.RGB(0xf0b42a)

// Source is a code editor, which can also just show a file. Its row n is line n+1.
//
// File is the version that was built, and a buffer may hold edits of it.
// Annotations, Select, Selected, Reveal, Menu and OnGutter count the lines of
// File, and the editor finds them in the edited text.
type Source struct {
	Rows
	// OnGutter gets a click beside a line.
	OnGutter func(line int)
	// OnReadOnly is called for an attempt to change a file that is only shown.
	OnReadOnly func()
	// OnCursorMoved is called when the selection or the text has changed.
	OnCursorMoved func()
	// Completions are the names that are offered while typing.
	Completions []Completion

	file     vm.File
	editor   *editing.Editor
	origins  *editing.Origins
	editable bool
	release  func() // stops observing the buffer
	// picked tells that the cursor has been put somewhere.
	picked bool

	notes    Annotations
	problems map[int]vm.Diagnostic
	hottest  uint64
	// unsaved are problems of the edited text, in its own lines.
	unsaved vm.Diagnostics
	query   textbuf.Query

	font      paint.Font
	cellWidth float32
	widest    int // in columns
	tokens    tokenCache

	shift      bool
	copiedLine string
	mouse      mouseState
	completion completionList
}

// NewSource returns an empty view.
func NewSource() *Source {
	s := &Source{release: func() {}}
	s.init(s, s.drawLine)
	s.Unselectable = true // the cursor marks the line
	s.setBuffer(textbuf.New(""), false)
	s.SetFontSize(paint.Code.Size)
	return s
}

// File returns the version that the annotations are about.
func (s *Source) File() vm.File { return s.file }

// Buffer returns the text that is shown.
func (s *Source) Buffer() *textbuf.Buffer { return s.editor.Buffer }

// Editable reports whether the text can be changed.
func (s *Source) Editable() bool { return s.editable }

// Focused reports whether keys go to the editor.
func (s *Source) Focused() bool {
	c := canvasOf(s)
	return c != nil && c.Focused() == fyne.Focusable(s)
}

// Annotations returns what is shown beside the text.
func (s *Source) Annotations() Annotations { return s.notes }

// SetFile shows a file that cannot be changed. A new text of the same file keeps the scroll position.
func (s *Source) SetFile(file vm.File) {
	if file != s.file || s.editable {
		buffer := textbuf.New(file.Text)
		if file.Name == s.file.Name {
			buffer.Select(s.editor.Selection())
		}
		s.show(file, buffer, false)
	}
}

// Edit shows a buffer for editing, with the annotations of a version of its text.
func (s *Source) Edit(file vm.File, buffer *textbuf.Buffer) {
	if buffer != s.Buffer() || file.Name != s.file.Name {
		s.show(file, buffer, true)
	} else if file != s.file {
		s.file, s.origins = file, editing.NewOrigins(buffer, file.Text)
		s.Refresh()
	}
}

func (s *Source) show(file vm.File, buffer *textbuf.Buffer, editable bool) {
	if file.Name != s.file.Name {
		s.top, s.left, s.picked, s.ScrolledByHand = 0, 0, false, false
	}
	s.file = file
	s.setBuffer(buffer, editable)
	if cursor := s.editor.Cursor(); editable && cursor != (textbuf.Pos{}) {
		s.picked, s.ScrolledByHand = true, true
		s.Rows.Reveal(cursor.Line)
	}
	s.notifyCursor()
}

func (s *Source) setBuffer(buffer *textbuf.Buffer, editable bool) {
	s.release()
	s.editor, s.origins = editing.New(buffer, s.file.Name), editing.NewOrigins(buffer, s.file.Text)
	s.editable, s.release = editable, buffer.Observe(s.changed)
	s.unsaved, s.completion, s.tokens, s.widest = nil, completionList{}, tokenCache{}, 0
	s.measure(buffer.Lines())
}

func (s *Source) changed(change textbuf.Change) {
	s.editor.Changed(change)
	s.origins.Changed(change)
	for i := range s.unsaved {
		if pos := &s.unsaved[i].Pos; pos.Line-1 > change.OldEnd.Line {
			pos.Line += change.NewEnd.Line - change.OldEnd.Line
		}
	}
	s.completion = completionList{}
	lines := s.editor.Lines()
	if change.OldEnd.Line-change.From.Line > 1 { // a block has gone, perhaps with the widest line
		s.widest = 0
	} else {
		lines = lines[change.From.Line : change.NewEnd.Line+1]
	}
	s.measure(lines)
	s.notifyCursor()
}

// measure makes room for the text, of which some lines are new.
func (s *Source) measure(lines []string) {
	for _, line := range lines {
		s.widest = max(s.widest, editing.Width(line))
	}
	count := len(s.editor.Lines())
	if !s.editable && s.file.Text == "" {
		count = 0
	}
	s.count = count
	s.ContentWidth = s.textLeft() + float32(s.widest+1)*s.cellWidth
	s.leaveRoomForScrollbar()
	s.SetCount(count)
}

func (s *Source) leaveRoomForScrollbar() {
	s.extraBottom = 0
	if s.maxLeft() > 0 {
		s.extraBottom = scrollbarWidth
	}
}

// SetFontSize changes the size of the text, and keeps the top line in place.
func (s *Source) SetFontSize(size float32) {
	if size == s.font.Size {
		return
	}
	top, follow := s.top/s.pitch(), s.cursorInView()
	s.font = paint.Font{Size: size, Mono: true}
	s.cellWidth, s.extraHeight = s.font.Width("0"), float32(int(size*1.4+0.5))-RowHeight
	s.top = top * s.pitch()
	s.measure(nil)
	if follow {
		s.followCursorLine()
	}
}

// InView returns how many whole columns and lines of text fit.
func (s *Source) InView() (columns, lines int) {
	return int((s.Size().Width - s.textLeft() - scrollbarWidth) / s.cellWidth), int((s.Size().Height - 2) / s.rowHeight())
}

// Annotate replaces the annotations.
func (s *Source) Annotate(notes Annotations) {
	s.notes, s.problems, s.hottest = notes, map[int]vm.Diagnostic{}, 0
	for _, problem := range notes.Problems {
		if shown, taken := s.problems[problem.Pos.Line]; problem.Pos.File == s.file.Name && (!taken || shown.Warning) {
			s.problems[problem.Pos.Line] = problem
		}
	}
	for _, count := range notes.Heat {
		s.hottest = max(s.hottest, count)
	}
	s.measure(nil)
}

// SetUnsavedProblems marks problems that were found in the buffer as it is now.
func (s *Source) SetUnsavedProblems(problems vm.Diagnostics) {
	s.unsaved = slices.DeleteFunc(slices.Clone(problems), func(d vm.Diagnostic) bool { return d.Pos.File != s.file.Name })
	s.Refresh()
}

// Highlight marks every match of a query. An empty one marks nothing.
func (s *Source) Highlight(query textbuf.Query) {
	s.query = query
	s.Refresh()
}
