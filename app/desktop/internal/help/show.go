package help

import "botarcade/app/desktop/internal/shell"

// latest is the manual of the main window that last asked for one.
var latest *Manual

// Show opens the manual of a main window at a page.
func Show(main *shell.Shell, page string) {
	if latest == nil || latest.main != main {
		latest = New(main)
	}
	latest.Show(page)
}
