// Package help shows the pages of the manual in a dialog.
package help

import (
	"cmp"
	"io/fs"
	"path"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"botarcade/app/desktop/internal/shell"
	"botarcade/docs"
	"botarcade/widgets"
	"botarcade/widgets/paint"
)

const indexWidth = 190

var readingOrder = strings.Fields(`window shortcuts sharedmem connect4 connect4-analysis lambdaman life tactix
	starlark lisp debugger tournaments command-line files installing`)

// Show opens the manual at the page with a file name, less its extension.
func Show(sh *shell.Shell, page string) {
	files, _ := fs.Glob(docs.Pages, "*.md") // fails only for a bad pattern
	// The pages that are not named come last.
	rank := func(file string) uint { return uint(slices.Index(readingOrder, strings.TrimSuffix(file, ".md"))) }
	slices.SortStableFunc(files, func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
	titles := make([]string, len(files))
	for i, file := range files {
		data, _ := docs.Pages.ReadFile(file)
		first, _, _ := strings.Cut(string(data), "\n")
		titles[i] = strings.TrimPrefix(first, "# ")
	}
	reader := newReader()
	index := widgets.NewRows(func(c *paint.Canvas, row int, box paint.Box) {
		font := paint.Body
		if files[row] == reader.file {
			font = paint.Strong
		}
		c.Text(fyne.NewPos(8, box.Center().Y), font.Fit(titles[row], box.W-12), font, paint.Left, c.Ink)
	})
	index.SetCount(len(files))
	reader.open = func(name string) {
		for row, file := range files {
			if file == path.Base(name) {
				data, _ := docs.Pages.ReadFile(file)
				reader.show(file, data)
				index.Select(row)
			}
		}
	}
	index.OnTapped = func(row int, _ float32) { reader.open(files[row]) }
	reader.open(page + ".md")

	spacer := widgets.NewLabel("", widgets.Plain)
	spacer.MinWidth = indexWidth
	dialog := sh.NewDialog("Manual", container.NewBorder(nil, nil, container.NewStack(spacer, index), nil, reader.rows), "", nil)
	dialog.Resize(fyne.NewSize(1060, 900))
	dialog.Show(reader.rows)
}
