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
	listIndent = 20
	cellGap    = 16
)

// run is text in one style, at a distance from the left margin.
type run struct {
	x    float32
	text string
	font paint.Font
	link string
}

// line is one row of a page: text, or a strip of an image.
type line struct {
	runs          []run
	shaded, ruled bool
	image         string
	strip         int
}

type typesetter struct {
	source []byte
	width  float32
	lines  []line
}

// typeset breaks Markdown into lines of a width.
func typeset(source []byte, width float32) []line {
	t := &typesetter{source: source, width: width}
	document := goldmark.New(goldmark.WithExtensions(extension.Table)).Parser().Parse(text.NewReader(source))
	for node := document.FirstChild(); node != nil; node = node.NextSibling() {
		if _, afterHeading := node.PreviousSibling().(*ast.Heading); !afterHeading || node.PreviousSibling().PreviousSibling() == nil {
			t.lines = append(t.lines, line{})
		}
		t.block(node, 0)
	}
	return append(t.lines, line{})
}

func (t *typesetter) block(node ast.Node, indent float32) {
	switch node := node.(type) {
	case *ast.Heading:
		t.flow(node, paint.Font{Size: max(19.5-2.5*float32(node.Level), paint.TextSize), Bold: true}, indent)
	case *ast.FencedCodeBlock, *ast.CodeBlock:
		for i := range node.Lines().Len() {
			segment := node.Lines().At(i)
			code := strings.ReplaceAll(strings.TrimRight(string(segment.Value(t.source)), "\n"), "\t", "    ")
			t.lines = append(t.lines, line{shaded: true, runs: []run{{x: indent + 8, text: code, font: paint.Code}}})
		}
	case *ast.List:
		for item, number := node.FirstChild(), node.Start; item != nil; item, number = item.NextSibling(), number+1 {
			first, marker := len(t.lines), "•"
			if node.IsOrdered() {
				marker = strconv.Itoa(number) + "."
			}
			if t.block(item, indent+listIndent); first < len(t.lines) {
				t.lines[first].runs = append(t.lines[first].runs, run{x: indent + 2, text: marker, font: paint.Body})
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
	for _, runs := range wrap(t.inline(node, run{font: font}), indent, t.width) {
		t.lines = append(t.lines, line{runs: runs})
	}
}

func (t *typesetter) image(name string) {
	data, _ := docs.Pages.ReadFile(name)
	if size, err := png.DecodeConfig(bytes.NewReader(data)); err == nil {
		for strip := range 1 + int(t.width*float32(size.Height)/float32(size.Width)/widgets.RowHeight) {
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
			if content = string(value); child.SoftLineBreak() {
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
		for word := range strings.SplitAfterSeq(content, " ") {
			if inner.text = word; word != "" {
				words = append(words, inner)
			}
		}
		words = append(words, t.inline(child, inner)...)
	}
	return words
}

// wrap places words between left and right, and breaks only after a space.
func wrap(words []run, left, right float32) [][]run {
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
	widths := make([]float32, len(table.Alignments))
	for row, font := table.FirstChild(), paint.Strong; row != nil; row, font = row.NextSibling(), paint.Body {
		var rowCells [][]run
		for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
			words, width := t.inline(cell, run{font: font}), float32(cellGap+1)
			for _, word := range words {
				width += word.font.Width(word.text)
			}
			widths[len(rowCells)] = max(widths[len(rowCells)], width)
			rowCells = append(rowCells, words)
		}
		cells = append(cells, rowCells)
	}
	narrow(widths, t.width-indent)
	for _, row := range cells {
		first, left := len(t.lines), indent
		for column, words := range row {
			for i, runs := range wrap(words, left, left+widths[column]-cellGap) {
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
