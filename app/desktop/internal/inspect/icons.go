package inspect

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// icon makes a filled outline on a 24-unit square follow the theme.
func icon(name, path string) fyne.Resource {
	svg := `<svg xmlns="http://www.w3.org/2000/svg" width="24" height="24" viewBox="0 0 24 24"><path fill="#000000" d="` + path + `"/></svg>`
	return theme.NewThemedResource(fyne.NewStaticResource(name+".svg", []byte(svg)))
}

const dot = " M9.5 19.5a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0z"

var (
	enterIcon        = icon("enter", "M11 3h10v18h-10v-2h8v-14h-8z M2 11h8v-4l6 5l-6 5v-4h-8z")
	continueBackIcon = icon("continue-back", "M17 5h3v14h-3z M14 5v14l-11 -7z")
	stepBackIcon     = icon("step-back", "M21 14a9.3 9.3 0 0 0 -15.4 -5.2l-2.6 -2.8v8h8l-3.7 -3.7a7 7 0 0 1 11.4 3.7z"+dot)
	stepIcon         = icon("step", "M10.8 2h2.4v7h4.3l-5.5 6l-5.5 -6h4.3z"+dot)
	stepOverIcon     = icon("step-over", "M3 14a9.3 9.3 0 0 1 15.4 -5.2l2.6 -2.8v8h-8l3.7 -3.7a7 7 0 0 0 -11.4 3.7z"+dot)
	stepOutIcon      = icon("step-out", "M10.8 15h2.4v-7h4.3l-5.5 -6l-5.5 6h4.3z"+dot)
	continueIcon     = icon("continue", "M4 5h3v14h-3z M10 5v14l11 -7z")
)
