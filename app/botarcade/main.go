// Command botarcade is the desktop app.
package main

import (
	"os"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"
	"github.com/go-gl/glfw/v3.3/glfw"

	"botarcade/app/desktop"
)

func main() {
	os.Exit(desktop.Main(os.Args[1:], func(metadata fyne.AppMetadata) fyne.App {
		app.SetMetadata(metadata)
		return glfwApp{app.NewWithID(metadata.ID)}
	}))
}

// glfwApp adds what only Fyne's window library knows.
type glfwApp struct{ fyne.App }

// WorkArea must be called on the UI goroutine, once the app has started.
func (glfwApp) WorkArea() (width, height int) {
	// Which screen the window is on is not known, so the largest counts.
	for _, monitor := range glfw.GetMonitors() {
		if _, _, w, h := monitor.GetWorkarea(); w*h > width*height {
			width, height = w, h
		}
	}
	return width, height
}
