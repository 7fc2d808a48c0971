package widgets

import (
	"regexp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"botarcade/widgets/internal/editing"
	"botarcade/widgets/paint"
	"botarcade/widgets/textbuf"
)

const (
	completionRows  = 8
	completionWidth = 380
	helpLines       = 3
	helpLineHeight  = 15
)

// openKey matches a key that is being typed, such as turn["wi.
var openKey = regexp.MustCompile(`\w+\["\w*$`)

// Completion is a name that the editor offers.
type Completion struct {
	// Name is what is inserted, such as board.has.
	Name string
	// Usage shows it with its arguments, and Help says what it does.
	Usage, Help string
}

// completionList is the open list of names, or has no choices.
type completionList struct {
	choices []Completion
	// typed is the start of a name, which a choice replaces.
	typed         textbuf.Selection
	selected, top int
	// asked tells that the person opened the list, which then has the file's own names too.
	asked bool
	// wanted lets Enter accept. Without it, Enter after a name that merely starts like another breaks the line.
	wanted bool
}

func (l *completionList) shown() bool { return len(l.choices) > 0 }

// Offered returns the names in the open completion list.
func (s *Source) Offered() []Completion { return s.completion.choices }

// Complete opens the list of names that fit at the cursor.
func (s *Source) Complete() { s.edit(func(*editing.Editor) { s.offer(true) }) }

// HelpAtCursor returns the completion for the name that the cursor is in, or else for its member: on the draw of draw.cell, that is draw.cell.
func (s *Source) HelpAtCursor() (Completion, bool) {
	index := func(span textbuf.Selection) int {
		name := s.editor.Slice(span.Range())
		return slices.IndexFunc(s.Completions, func(c Completion) bool { return inCaseOf(name, c.Name) == name })
	}
	name := s.editor.NameAt(s.editor.Cursor())
	at := index(name)
	if end := name.Cursor; at < 0 && strings.HasPrefix(s.editor.Lines()[end.Line][end.Byte:], ".") {
		at = index(s.editor.NameAt(s.editor.After(end)))
	}
	if at < 0 || !s.editor.InCode(s.editor.Cursor()) {
		return Completion{}, false
	}
	return s.Completions[at], true
}

// inCaseOf follows a person who writes the manual's upper-case mnemonics in lower case.
func inCaseOf(typed, name string) string {
	if typed != "" && typed == strings.ToLower(typed) && name == strings.ToUpper(name) {
		return strings.ToLower(name)
	}
	return name
}

func (s *Source) offer(asked bool) {
	const leastTyped, longestName = 2, 100
	e := s.editor
	s.completion = completionList{}
	name := e.NameAt(e.Cursor())
	list := completionList{typed: textbuf.Selection{Anchor: name.Anchor, Cursor: e.Cursor()}, asked: asked}
	line, at := e.Lines()[e.Cursor().Line], e.Cursor().Byte
	key := openKey.FindString(line[max(0, at-longestName):at])
	if key != "" && !strings.HasPrefix(line[name.Cursor.Byte:], `"`) {
		list.typed.Anchor.Byte = at - len(key)
	}
	typed := e.Slice(list.typed.Range())
	inCode := e.InCode(textbuf.Pos{Line: name.Anchor.Line, Byte: list.typed.Anchor.Byte + 1})
	withinName := name.Cursor != e.Cursor() || strings.HasPrefix(line[at:], ".")
	if !s.editable || !asked && (len(typed) < leastTyped || withinName || !inCode) {
		return
	}
	for _, c := range s.Completions {
		if name := inCaseOf(typed, c.Name); strings.HasPrefix(name, typed) {
			list.choices = append(list.choices, Completion{name, c.Usage, c.Help})
		}
	}
	list.wanted = asked || list.shown() && strings.ContainsAny(typed, ".[")
	if dot := strings.LastIndexByte(typed, '.'); !list.shown() && dot > 0 && (asked || dot < len(typed)-1) {
		list.choices = s.members(typed[:dot+1], typed[dot+1:])
	}
	if asked {
		list.choices = append(list.choices, s.ownNames(typed, list.choices)...)
	}
	list.selected = max(0, slices.IndexFunc(list.choices, func(c Completion) bool { return c.Name == typed }))
	if asked || len(list.choices) > 1 || list.shown() && list.choices[0].Name != typed {
		list.top = max(0, list.selected-completionRows+1)
		s.completion = list
	}
	s.Refresh()
}

// members serves a bot that calls the game's object by a name of its own.
func (s *Source) members(owner, typed string) []Completion {
	var choices []Completion
	for _, c := range s.Completions {
		if _, member, found := strings.Cut(c.Name, "."); found && strings.HasPrefix(member, typed) {
			choices = append(choices, Completion{owner + member, c.Usage, c.Help})
		}
	}
	return choices
}

func (s *Source) ownNames(typed string, known []Completion) []Completion {
	var choices []Completion
	for _, name := range slices.Compact(slices.Sorted(slices.Values(s.editor.NamesNear()))) {
		isNumber := strings.IndexAny(strings.TrimLeft(name, "+-"), "0123456789") == 0
		if strings.HasPrefix(name, typed) && name != typed && len(name) > 2 && !isNumber &&
			!slices.ContainsFunc(known, func(c Completion) bool { return c.Name == name }) {
			choices = append(choices, Completion{Name: name, Usage: name, Help: "A name in this file"})
		}
	}
	return choices
}

func (s *Source) completionKey(name fyne.KeyName) (taken bool) {
	l := &s.completion
	if !l.shown() || s.shiftHeld() {
		return false
	}
	changes := l.choices[l.selected].Name != s.editor.Slice(l.typed.Range())
	switch name {
	case fyne.KeyUp:
		s.selectCompletion((l.selected + len(l.choices) - 1) % len(l.choices))
	case fyne.KeyDown:
		s.selectCompletion((l.selected + 1) % len(l.choices))
	case fyne.KeyEscape:
		*l = completionList{}
		s.Refresh()
	case fyne.KeyTab:
		s.accept()
	case fyne.KeyReturn, fyne.KeyEnter:
		if !l.wanted || !changes {
			return false
		}
		s.accept()
	default:
		return false
	}
	return true
}

func (s *Source) selectCompletion(index int) {
	l := &s.completion
	l.selected, l.wanted = max(0, min(index, len(l.choices)-1)), true
	l.top = max(min(l.top, l.selected), l.selected-completionRows+1)
	s.Refresh()
}

func (s *Source) accept() {
	l := s.completion
	s.completion = completionList{}
	s.edit(func(e *editing.Editor) { e.Replace(l.typed, l.choices[l.selected].Name) })
}

func (s *Source) clickCompletion(at fyne.Position) {
	l := &s.completion
	if row := int((at.Y - s.completionBox().Y - 2) / RowHeight); row < min(len(l.choices), completionRows) {
		s.selectCompletion(l.top + row)
		s.accept()
	}
}

// Scrolled implements fyne.Scrollable.
func (s *Source) Scrolled(event *fyne.ScrollEvent) {
	switch l := &s.completion; {
	case s.regionAt(event.Position) != onCompletions:
		s.Rows.Scrolled(event)
	case event.Scrolled.DY < 0:
		s.selectCompletion(l.selected + 1)
	default:
		s.selectCompletion(l.selected - 1)
	}
}

func (s *Source) completionHelp(width float32) []string {
	lines := paint.Small.Wrap(s.completion.choices[s.completion.selected].Help, width-16)
	if len(lines) > helpLines {
		lines[helpLines-1] = paint.Small.Fit(lines[helpLines-1]+" "+lines[helpLines], width-16)
	}
	return lines[:min(len(lines), helpLines)]
}

// completionBox is below the name or, where that is too low, above it.
func (s *Source) completionBox() paint.Box {
	size, start := s.Size(), s.completion.typed.Anchor
	name := s.boxOf(start.Line, start.Byte, start.Byte)
	box := paint.Box{Y: name.Y + name.H + 1, W: min(completionWidth, size.Width-8)}
	box.X = max(4, min(name.X-8, size.Width-box.W-4))
	box.H = float32(min(len(s.completion.choices), completionRows)*RowHeight+len(s.completionHelp(box.W))*helpLineHeight) + 12
	if box.Y+box.H > size.Height && name.Y > size.Height-box.Y {
		box.Y = max(0, name.Y-box.H-1)
	}
	return box
}

func (s *Source) drawCompletions(c *paint.Canvas) {
	l := &s.completion
	if !l.shown() {
		return
	}
	box := s.completionBox()
	c.RoundRect(box, 5, c.Raised)
	c.Outline(box, 5, 1, c.Border)
	row := paint.Box{X: box.X + 2, Y: box.Y + 2, W: box.W - 4, H: RowHeight}
	for i := l.top; i < min(len(l.choices), l.top+completionRows); i++ {
		if i == l.selected {
			c.RoundRect(row, 3, paint.Fade(c.Accent, 0.3))
			c.Text(fyne.NewPos(row.X+row.W-6, row.Center().Y), "Tab", paint.Small, paint.Right, c.Muted)
		}
		c.Text(fyne.NewPos(row.X+6, row.Center().Y), paint.Code.Fit(l.choices[i].Usage, row.W-40), paint.Code, paint.Left, c.Ink)
		row.Y += RowHeight
	}
	c.Rect(paint.Box{X: box.X, Y: row.Y + 2, W: box.W, H: 1}, c.Border)
	for i, line := range s.completionHelp(box.W) {
		c.Text(fyne.NewPos(box.X+8, row.Y+5+(float32(i)+0.5)*helpLineHeight), line, paint.Small, paint.Left, c.Muted)
	}
}
