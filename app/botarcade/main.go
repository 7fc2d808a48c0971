// Command botarcade is the desktop app.
package main

import (
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"botarcade/app/desktop"
)

func main() {
	os.Exit(desktop.Main(os.Args[1:], func(metadata fyne.AppMetadata) fyne.App {
		app.SetMetadata(metadata)
		return glfwApp{app.NewWithID(metadata.ID)}
	}))
}
