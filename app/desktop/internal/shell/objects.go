package shell

import "fyne.io/fyne/v2"

// SetShown shows or hides an object, and reports whether that changed anything.
func SetShown(object fyne.CanvasObject, shown bool) (changed bool) {
	changed = object.Visible() != shown
	if changed && shown {
		object.Show()
	} else if changed {
		object.Hide()
	}
	return changed
}

// SetEnabled enables or disables a control, and redraws it only if that is a change.
func SetEnabled(control fyne.Disableable, enabled bool) {
	if enabled && control.Disabled() {
		control.Enable()
	} else if !enabled && !control.Disabled() {
		control.Disable()
	}
}
