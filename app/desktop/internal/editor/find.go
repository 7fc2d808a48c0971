package editor

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"botarcade/app/desktop/internal/shell"
	"botarcade/vm/phrase"
	"botarcade/widgets"
	"botarcade/widgets/paint"
	"botarcade/widgets/textbuf"
)

// findBar finds and replaces, under the text.
type findBar struct {
	pane                 *Pane
	object               *fyne.Container
	replacing            *fyne.Container
	wanted, replacement  *findEntry
	matchCase, wholeWord *widgets.Check
	count                *widgets.Label
}

// findEntry acts on Enter, and closes the bar on Escape.
type findEntry struct {
	widget.Entry
	bar     *findBar
	entered func(shift bool)
	shift   bool
}

func (b *findBar) newEntry(placeHolder string, entered func(shift bool)) *findEntry {
	e := &findEntry{bar: b, entered: entered}
	e.PlaceHolder, e.Wrapping = placeHolder, fyne.TextWrap(fyne.TextTruncateClip)
	e.ExtendBaseWidget(e)
	return e
}

// KeyDown implements desktop.Keyable.
func (e *findEntry) KeyDown(key *fyne.KeyEvent) {
	e.shift = e.shift || key.Name == desktop.KeyShiftLeft || key.Name == desktop.KeyShiftRight
	e.Entry.KeyDown(key)
}

// KeyUp implements desktop.Keyable.
func (e *findEntry) KeyUp(key *fyne.KeyEvent) {
	e.shift = e.shift && key.Name != desktop.KeyShiftLeft && key.Name != desktop.KeyShiftRight
	e.Entry.KeyUp(key)
}

// FocusLost implements fyne.Focusable.
func (e *findEntry) FocusLost() {
	e.shift = false
	e.Entry.FocusLost()
}

// TypedKey implements fyne.Focusable.
func (e *findEntry) TypedKey(key *fyne.KeyEvent) {
	switch name := key.Name; {
	case name == fyne.KeyEscape:
		e.bar.close()
	case name == fyne.KeyReturn, name == fyne.KeyEnter:
		e.entered(e.shift)
	case name == fyne.KeyF3: // as in other editors; the debugger's F3 would run the game
		e.bar.step(e.shift)
	case widgets.IsFunctionKey(name):
		widgets.PassKey(e, key)
	default:
		e.Entry.TypedKey(key)
	}
}

func newFindBar(p *Pane) *findBar {
	b := &findBar{pane: p, count: widgets.NewLabel("", widgets.Muted)}
	b.count.Font, b.count.Align = paint.Small, paint.Right
	b.wanted = b.newEntry("Find", b.step)
	b.wanted.OnChanged = func(string) { b.search() }
	b.replacement = b.newEntry("Replace with", func(bool) { b.replace() })
	b.matchCase = widgets.NewCheck("Match case", false, func(bool) { b.search() })
	b.wholeWord = widgets.NewCheck("Whole word", false, func(bool) { b.search() })
	tips := p.shell.Tips
	steps := container.New(layout.NewCustomPaddedHBoxLayout(0),
		tips.Tool(theme.MoveUpIcon(), "Previous Match  (Shift+Enter)", func() { b.step(true) }),
		tips.Tool(theme.MoveDownIcon(), "Next Match  (Enter)", func() { b.step(false) }),
		tips.Tool(theme.CancelIcon(), "Close  (Escape)", b.close))
	buttons := container.NewHBox(widgets.NewButton("Replace", b.replace), widgets.NewButton("All", b.replaceAll))
	b.replacing = container.NewBorder(nil, nil, nil, buttons, b.replacement)
	switches := container.NewBorder(nil, nil, container.NewHBox(b.matchCase, b.wholeWord), nil, b.count)
	b.object = container.New(findLayout{}, b.wanted, b.replacing, switches, steps)
	b.object.Hide()
	b.pane.Source.OnKey = func(key *fyne.KeyEvent) bool {
		closes := key.Name == fyne.KeyEscape && b.object.Visible() && len(p.Source.Offered()) == 0
		if closes {
			b.close()
		}
		return closes
	}
	return b
}

// findLayout takes the entry, the replacing row, the switches and the arrows. That
// is the order of Tab, so the arrows come last although they stand beside the entry.
type findLayout struct{}

const findRow = 32

func (findLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	arrows, y := objects[3], float32(2)
	width := arrows.MinSize().Width
	arrows.Move(fyne.NewPos(size.Width-width, y))
	arrows.Resize(fyne.NewSize(width, findRow-2))
	for _, row := range objects[:3] {
		if row.Visible() {
			row.Move(fyne.NewPos(0, y))
			row.Resize(fyne.NewSize(size.Width-width, findRow-2))
			y, width = y+findRow, 0
		}
	}
}

func (findLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	if objects[1].Visible() {
		return fyne.NewSize(0, 3*findRow)
	}
	return fyne.NewSize(0, 2*findRow)
}

func (b *findBar) hasFocus() bool {
	entry, is := b.pane.shell.Window.Canvas().Focused().(*findEntry)
	return is && entry.bar == b
}

func (b *findBar) query() textbuf.Query {
	if !b.object.Visible() {
		return textbuf.Query{}
	}
	return textbuf.Query{Text: b.wanted.Text, MatchCase: b.matchCase.Checked, WholeWord: b.wholeWord.Checked}
}

func (b *findBar) open(replace bool) {
	p := b.pane
	p.OnAttention()
	shell.SetShown(b.replacing, replace && p.editing())
	b.object.Show()
	p.Object.Refresh()
	buffer := p.Source.Buffer()
	if selected := buffer.Slice(buffer.Selection().Range()); selected != "" && !strings.Contains(selected, "\n") {
		b.wanted.SetText(selected)
	}
	p.shell.Window.Canvas().Focus(b.wanted)
	b.wanted.TypedShortcut(&fyne.ShortcutSelectAll{})
	b.search()
}

func (b *findBar) close() {
	b.pane.setShown(b.object, false)
	b.pane.Source.Highlight(b.query())
	b.pane.problems.rows.Refresh()
	b.pane.Focus()
}

// search selects the first match from the selection's start on, so that typing refines it.
func (b *findBar) search() {
	from, _ := b.pane.Source.Buffer().Selection().Range()
	b.selectMatch(from, false)
}

func (b *findBar) step(back bool) {
	from, to := b.pane.Source.Buffer().Selection().Range()
	if !back {
		from = to
	}
	b.selectMatch(from, back)
}

// selectMatch selects the first match that starts at or after a place, or the last before it. It wraps around.
func (b *findBar) selectMatch(place textbuf.Pos, before bool) {
	source, query := b.pane.Source, b.query()
	source.Highlight(query)
	matches := source.Buffer().Find(query)
	if len(matches) > 0 {
		index, _ := slices.BinarySearchFunc(matches, place, func(match textbuf.Selection, p textbuf.Pos) int { return match.Anchor.Compare(p) })
		if before {
			index += len(matches) - 1
		}
		source.SetSelection(matches[index%len(matches)])
	}
	b.showCount(matches)
}

// recount follows a change of the text or of its errors.
func (b *findBar) recount() {
	if query := b.query(); query.Text != "" {
		b.showCount(b.pane.Source.Buffer().Find(query))
	}
}

func (b *findBar) showCount(matches []textbuf.Selection) {
	var found []string
	query := b.query()
	if index := slices.Index(matches, b.pane.Source.Buffer().Selection()); index >= 0 {
		found = append(found, fmt.Sprintf("%s of %s", phrase.Count(index+1), phrase.Count(len(matches))))
	} else if len(matches) > 0 {
		found = append(found, phrase.Count(len(matches))+" found")
	}
	if count := b.pane.problems.search(query); count > 0 {
		found = append(found, "in "+phrase.Plural(count, "error"))
	}
	if len(found) == 0 && query.Text != "" {
		b.count.Set("No match", widgets.Bad)
	} else {
		b.count.Set(strings.Join(found, ", and "), widgets.Muted)
	}
}

// replace replaces the selection if it is a match, and goes on to the next.
func (b *findBar) replace() {
	buffer := b.pane.Source.Buffer()
	from, to := buffer.Selection().Range()
	if match := (textbuf.Selection{Anchor: from, Cursor: to}); b.pane.editing() && slices.Contains(buffer.Find(b.query()), match) {
		buffer.Replace(match, b.replacement.Text)
	}
	b.search()
}

func (b *findBar) replaceAll() {
	if b.pane.editing() {
		b.count.Set("Replaced "+phrase.Count(b.pane.Source.Buffer().ReplaceAll(b.query(), b.replacement.Text)), widgets.Good)
	}
}

// AskForLine asks for a line to go to.
func (p *Pane) AskForLine() {
	p.OnAttention()
	p.shell.Ask("Go to line", fmt.Sprintf("A line from 1 to %d. A column may follow, as in 12:5.", max(1, p.Source.Count())), "", func(answer string) error {
		lineText, columnText, hasColumn := strings.Cut(strings.TrimSpace(answer), ":")
		line, err := strconv.Atoi(lineText)
		column := 0
		if err == nil && hasColumn {
			column, err = strconv.Atoi(columnText)
		}
		if err != nil || line < 1 || column < 0 {
			return fmt.Errorf("%q is not a line number", answer)
		}
		p.Source.GoTo(line, column)
		p.shell.Do(p.Focus) // once the dialog has gone
		return nil
	})
}
