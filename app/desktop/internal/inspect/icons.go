package inspect

import "botarcade/widgets"

const dot = " M9.5 19.5a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0z"

var (
	enterIcon        = widgets.Icon("enter", "M11 3h10v18h-10v-2h8v-14h-8z M2 11h8v-4l6 5l-6 5v-4h-8z")
	continueBackIcon = widgets.Icon("continue-back", "M17 5h3v14h-3z M14 5v14l-11 -7z")
	stepBackIcon     = widgets.Icon("step-back", "M21 14a9.3 9.3 0 0 0 -15.4 -5.2l-2.6 -2.8v8h8l-3.7 -3.7a7 7 0 0 1 11.4 3.7z"+dot)
	stepIcon         = widgets.Icon("step", "M10.8 2h2.4v7h4.3l-5.5 6l-5.5 -6h4.3z"+dot)
	stepOverIcon     = widgets.Icon("step-over", "M3 14a9.3 9.3 0 0 1 15.4 -5.2l2.6 -2.8v8h-8l3.7 -3.7a7 7 0 0 0 -11.4 3.7z"+dot)
	stepOutIcon      = widgets.Icon("step-out", "M10.8 15h2.4v-7h4.3l-5.5 -6l-5.5 6h4.3z"+dot)
	continueIcon     = widgets.Icon("continue", "M4 5h3v14h-3z M10 5v14l11 -7z")
)
