package main

import (
	"fyne.io/fyne/v2"
	"github.com/go-gl/glfw/v3.3/glfw"
)

// glfwApp implements shell.Driver with Fyne's window library.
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

// InterceptInput wraps the callbacks through which Fyne gets a window's input.
func (glfwApp) InterceptInput(window fyne.Window, key, mouse func(deliver func()), character func(char rune, deliver func())) {
	native := glfwWindow(window)
	if native == nil {
		return
	}
	typedKey := native.SetKeyCallback(nil)
	native.SetKeyCallback(func(w *glfw.Window, name glfw.Key, scanCode int, action glfw.Action, modifiers glfw.ModifierKey) {
		key(func() { typedKey(w, name, scanCode, action, modifiers) })
	})
	typedRune := native.SetCharCallback(nil)
	native.SetCharCallback(func(w *glfw.Window, char rune) {
		character(char, func() { typedRune(w, char) })
	})
	clicked := native.SetMouseButtonCallback(nil)
	native.SetMouseButtonCallback(func(w *glfw.Window, button glfw.MouseButton, action glfw.Action, modifiers glfw.ModifierKey) {
		mouse(func() { clicked(w, button, action, modifiers) })
	})
	moved := native.SetCursorPosCallback(nil)
	native.SetCursorPosCallback(func(w *glfw.Window, x, y float64) {
		mouse(func() { moved(w, x, y) })
	})
	scrolled := native.SetScrollCallback(nil)
	native.SetScrollCallback(func(w *glfw.Window, dx, dy float64) {
		mouse(func() { scrolled(w, dx, dy) })
	})
	if dropped := native.SetDropCallback(nil); dropped != nil {
		native.SetDropCallback(func(w *glfw.Window, paths []string) {
			mouse(func() { dropped(w, paths) })
		})
	}
}

// glfwWindow finds a window by its OpenGL context, since Fyne does not hand it out. It may return nil.
func glfwWindow(window fyne.Window) (native *glfw.Window) {
	if w, hasContext := window.(interface{ RunWithContext(func()) }); hasContext {
		w.RunWithContext(func() { native = glfw.GetCurrentContext() })
	}
	return native
}
