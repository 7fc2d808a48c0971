package help

import (
	"bytes"
	"image/png"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tables "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"botarcade/docs"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const (
	listIndent  = 20
	cellGap     = 16
	codePadding = 8
)

// run is text in one style, at a distance from the left margin.
type run struct {
	x    float32
	text string
	font paint.Font
	link string
	// offset is where the run is in the page's text. A list's marker is not in it, and has -1.
	offset int
}

func (r run) span() span { return span{r.offset, r.offset + len(r.text)} }

// line is one row of a page: text, or a strip of an image.
type line struct {
	runs          []run
	shaded, ruled bool
	image         string
	strip         int
}

// typesetter turns Markdown into plain text, and into lines of a width.
type typesetter struct {
	source []byte
	// width is 0 if only the text is wanted.
	width float32
	lines []line

	text     strings.Builder
	headings []heading
	examples []span
}

// typeset breaks Markdown into lines of a width.
func typeset(source []byte, width float32) []line {
	t := &typesetter{source: source, width: width}
	t.document()
	return append(t.lines, line{})
}

// read fills in the page's text, which the offsets in its lines refer to.
func (p *page) read(source []byte) {
	t := &typesetter{source: source}
	t.document()
	p.text, p.headings, p.examples = t.text.String(), t.headings, t.examples
}

func (t *typesetter) document() {
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(t.source))
	for node := document.FirstChild(); node != nil; node = node.NextSibling() {
		if _, afterHeading := node.PreviousSibling().(*ast.Heading); !afterHeading || node.PreviousSibling().PreviousSibling() == nil {
			t.lines = append(t.lines, line{})
		}
		t.block(node, 0)
		t.text.WriteByte('\n')
	}
}

func (t *typesetter) block(node ast.Node, indent float32) {
	switch node := node.(type) {
	case *ast.Heading:
		start := t.text.Len()
		t.flow(node, paint.Font{Size: max(19.5-2.5*float32(node.Level), paint.TextSize), Bold: true}, indent)
		t.headings = append(t.headings, heading{strings.TrimSpace(t.text.String()[start:]), node.Level, start})
	case *ast.FencedCodeBlock, *ast.CodeBlock:
		t.example(node, indent)
	case *ast.List:
		for item, number := node.FirstChild(), node.Start; item != nil; item, number = item.NextSibling(), number+1 {
			first, marker := len(t.lines), "•"
			if node.IsOrdered() {
				marker = strconv.Itoa(number) + "."
			}
			t.block(item, indent+listIndent)
			if first < len(t.lines) {
				t.lines[first].runs = append(t.lines[first].runs, run{x: indent + 2, text: marker, font: paint.Body, offset: -1})
			}
		}
	case *tables.Table:
		t.table(node, indent)
	case *ast.Paragraph, *ast.TextBlock:
		if picture, alone := node.FirstChild().(*ast.Image); alone {
			t.image(string(picture.Destination))
		} else {
			t.flow(node, paint.Body, indent)
		}
	default:
		for child := node.FirstChild(); child != nil; child = child.NextSibling() {
			t.block(child, indent)
		}
	}
}

func (t *typesetter) flow(node ast.Node, font paint.Font, indent float32) {
	for _, runs := range t.wrap(t.inline(node, run{font: font}), indent, t.width) {
		t.lines = append(t.lines, line{runs: runs})
	}
	t.text.WriteByte('\n')
}

// example sets a block of code. A line that is too long goes on in the next row, but stays whole in the text.
func (t *typesetter) example(node ast.Node, indent float32) {
	start := t.text.Len()
	for i := range node.Lines().Len() {
		segment := node.Lines().At(i)
		code := strings.TrimRight(string(segment.Value(t.source)), "\r\n")
		for _, runs := range t.wrap(t.words(code, run{font: paint.Code}), indent+codePadding, t.width-codePadding) {
			t.lines = append(t.lines, line{shaded: true, runs: runs})
		}
		t.text.WriteByte('\n')
	}
	t.examples = append(t.examples, span{start, t.text.Len()})
}

// words adds content to the text, and splits it after each space.
func (t *typesetter) words(content string, style run) []run {
	var words []run
	for word := range strings.SplitAfterSeq(content, " ") {
		style.text, style.offset = word, t.text.Len()
		t.text.WriteString(word)
		if word != "" || content == "" {
			words = append(words, style)
		}
	}
	return words
}

// imageWidth shrinks an image to fit the page, but never enlarges it, which would blur it.
func imageWidth(pixels int, pageWidth float32) float32 { return min(float32(pixels), pageWidth) }

func (t *typesetter) image(name string) {
	data, _ := docs.Pages.ReadFile(name)
	if size, err := png.DecodeConfig(bytes.NewReader(data)); err == nil {
		for strip := range 1 + int(imageWidth(size.Width, t.width)*float32(size.Height)/float32(size.Width)/widgets.RowHeight) {
			t.lines = append(t.lines, line{image: name, strip: strip})
		}
	}
}

// inline flattens a node's text into words, each with the space that follows it.
func (t *typesetter) inline(node ast.Node, style run) []run {
	var words []run
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		inner, content := style, ""
		switch child := child.(type) {
		case *ast.Text:
			value := child.Value(t.source)
			if !child.IsRaw() {
				value = util.UnescapePunctuations(value)
			}
			content = string(value)
			if child.SoftLineBreak() {
				content += " "
			}
		case *ast.AutoLink:
			content = string(child.URL(t.source))
		case *ast.CodeSpan:
			inner.font = paint.Code
		case *ast.Emphasis:
			inner.font.Bold = true
		case *ast.Link:
			if !strings.Contains(string(child.Destination), "://") {
				inner.link = string(child.Destination)
			}
		}
		if content != "" {
			words = append(words, t.words(content, inner)...)
		}
		words = append(words, t.inline(child, inner)...)
	}
	return words
}

// wrap places words between left and right, and breaks only after a space.
func (t *typesetter) wrap(words []run, left, right float32) [][]run {
	if t.width == 0 {
		return nil
	}
	lines, x := [][]run{nil}, left
	for start := 0; start < len(words); {
		end, width := start, float32(0)
		for glued := true; glued && end < len(words); end++ {
			width += words[end].font.Width(strings.TrimSuffix(words[end].text, " "))
			glued = !strings.HasSuffix(words[end].text, " ")
		}
		if x > left && x+width > right {
			lines, x = append(lines, nil), left
		}
		for _, word := range words[start:end] {
			word.x, x = x, x+word.font.Width(word.text)
			lines[len(lines)-1] = append(lines[len(lines)-1], word)
		}
		start = end
	}
	return lines
}

func (t *typesetter) table(table *tables.Table, indent float32) {
	var cells [][][]run
	for row, font := table.FirstChild(), paint.Strong; row != nil; row, font = row.NextSibling(), paint.Body {
		var rowCells [][]run
		for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
			if len(rowCells) > 0 {
				t.text.WriteByte('\t')
			}
			rowCells = append(rowCells, t.inline(cell, run{font: font}))
		}
		t.text.WriteByte('\n')
		cells = append(cells, rowCells)
	}
	if t.width == 0 {
		return
	}
	widths := make([]float32, len(table.Alignments))
	for _, row := range cells {
		for column, words := range row {
			width := float32(cellGap + 1)
			for _, word := range words {
				width += word.font.Width(word.text)
			}
			widths[column] = max(widths[column], width)
		}
	}
	narrow(widths, t.width-indent)
	for _, row := range cells {
		first, left := len(t.lines), indent
		for column, words := range row {
			for i, runs := range t.wrap(words, left, left+widths[column]-cellGap) {
				if first+i == len(t.lines) {
					t.lines = append(t.lines, line{})
				}
				t.lines[first+i].runs = append(t.lines[first+i].runs, runs...)
			}
			left += widths[column]
		}
		t.lines[len(t.lines)-1].ruled = true
	}
}

// narrow takes room from the widest columns until all fit.
func narrow(widths []float32, room float32) {
	for limit := room; limit > cellGap; limit *= 0.97 {
		total := float32(0)
		for i := range widths {
			widths[i] = min(widths[i], limit)
			total += widths[i]
		}
		if total <= room {
			return
		}
	}
}
