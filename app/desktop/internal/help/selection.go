package help

import (
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
)

// doubleClick is timed here, since Fyne would delay every single click to detect one.
const doubleClick = 400 * time.Millisecond

// selection is the selected text of a reader, and the gestures that make it.
type selection struct {
	selected span
	// anchor is where the latest click or drag began.
	anchor    int
	clickedAt time.Time
}

// offsetAt returns the gap between characters that is nearest to a point.
func (r *reader) offsetAt(row int, x float32) int {
	for ; row >= 0; row, x = row-1, margin+r.width {
		runs := slices.DeleteFunc(slices.Clone(r.lines[row].runs), func(each run) bool { return each.offset < 0 })
		if len(runs) == 0 {
			continue
		}
		under := runs[0]
		for _, each := range runs {
			if margin+each.x <= x {
				under = each
			}
		}
		for i, char := range under.text {
			if x < margin+under.x+under.font.Width(under.text[:i])+under.font.Width(string(char))/2 {
				return under.offset + i
			}
		}
		return under.span().to
	}
	return 0
}

func (r *reader) setSelected(s span) {
	r.selected = s
	r.rows.Refresh()
}

// reveal selects a span and brings it into view.
func (r *reader) reveal(s span) {
	r.rows.Reveal(r.rowOf(s.from))
	r.setSelected(s)
}

func (r *reader) dragged(row int, x float32, begins bool) {
	offset := r.offsetAt(row, x)
	if begins {
		r.anchor = offset
		r.focus()
	}
	r.setSelected(span{min(r.anchor, offset), max(r.anchor, offset)})
}

// focus takes the keys, Ctrl+C among them, from the search field.
func (r *reader) focus() {
	if canvas := fyne.CurrentApp().Driver().CanvasForObject(r.rows); canvas != nil {
		canvas.Focus(r.rows)
	}
}

func (r *reader) tapped(row int, x float32) {
	r.focus()
	if left, has := r.copyButton(row); has && x >= left {
		r.copyExample(row)
		return
	}
	for _, run := range r.lines[row].runs {
		if run.link != "" && x >= margin+run.x && x < margin+run.x+run.font.Width(run.text) {
			r.follow(run.link)
			return
		}
	}
	offset := r.offsetAt(row, x)
	if offset == r.anchor && time.Since(r.clickedAt) < doubleClick {
		r.setSelected(wordAt(r.page.text, offset))
	} else {
		r.setSelected(span{})
	}
	r.anchor, r.clickedAt = offset, time.Now()
}

func wordAt(text string, offset int) span {
	inWord := func(char rune) bool {
		return char == '_' || char != utf8.RuneError && (unicode.IsLetter(char) || unicode.IsDigit(char))
	}
	return span{len(strings.TrimRightFunc(text[:offset], inWord)), len(text) - len(strings.TrimLeftFunc(text[offset:], inWord))}
}

func (r *reader) selectAll() { r.setSelected(span{0, len(r.page.text)}) }

// selectNextExample goes on from the selection, or else from the top of the view, and wraps round.
func (r *reader) selectNextExample() (found bool) {
	if len(r.page.examples) == 0 {
		return false
	}
	after := r.place().offset
	if !r.selected.empty() {
		after = r.selected.to
	}
	next := slices.IndexFunc(r.page.examples, func(s span) bool { return s.to > after })
	r.reveal(r.page.examples[max(next, 0)])
	return true
}

func (r *reader) copySelected() {
	if !r.selected.empty() {
		r.copy(r.page.text[r.selected.from:r.selected.to])
	}
}

func (r *reader) copyExample(row int) {
	example, _ := r.exampleAt(row)
	r.setSelected(example)
	r.copySelected()
}

func (r *reader) menu(row int, _ float32) []*fyne.MenuItem {
	_, inExample := r.exampleAt(row)
	return []*fyne.MenuItem{
		{Label: "Copy", Disabled: r.selected.empty(), Action: r.copySelected},
		{Label: "Copy this example", Disabled: !inExample, Action: func() { r.copyExample(row) }},
		{Label: "Select all", Action: r.selectAll},
	}
}
