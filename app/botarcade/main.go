// Command botarcade is the desktop app.
package main

import (
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"botarcade/app/desktop"
)

func main() { os.Exit(desktop.Main(os.Args[1:], newApp)) }

// newApp withholds the ID until the app exists. With one, Fyne watches a preferences
// file of its own, which we have no use for, and truncates it at exit: this copy
// of the app or another then reads it half written, and logs an error.
func newApp(metadata fyne.AppMetadata) fyne.App {
	anonymous := metadata
	anonymous.ID = ""
	app.SetMetadata(anonymous)
	created := app.NewWithID("")
	app.SetMetadata(metadata)
	return glfwApp{created}
}
