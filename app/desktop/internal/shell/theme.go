package shell

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"botarcade/widgets/paint"
)

// Theme is the app's look: Fyne's controls in the colours of package paint, and
// a little denser. Its value is "light", "dark", or anything else to follow the system.
type Theme string

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	p := paint.DarkPalette
	if t == "light" || t != "dark" && variant == theme.VariantLight {
		p, variant = paint.LightPalette, theme.VariantLight
	} else {
		variant = theme.VariantDark
	}
	switch name {
	case theme.ColorNameBackground, theme.ColorNameOverlayBackground, theme.ColorNameHeaderBackground:
		return p.Window
	case theme.ColorNameMenuBackground:
		if p.Dark {
			return p.Raised
		}
		return p.Sunken
	case theme.ColorNameButton:
		return p.Raised
	case theme.ColorNameDisabledButton:
		return paint.Mix(p.Window, p.Raised, 0.5)
	case theme.ColorNameInputBackground:
		return p.Sunken
	case theme.ColorNameInputBorder:
		return paint.Mix(p.Border, p.Muted, 0.25)
	case theme.ColorNameSeparator:
		return p.Border
	case theme.ColorNameForeground:
		// Fyne gives a menu's shortcuts the low byte of 0.95 times this alpha, which for
		// an opaque colour is all but invisible. This one is opaque to eight bits.
		r, g, b, _ := p.Ink.RGBA()
		return color.RGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: 0xff70}
	case theme.ColorNamePlaceHolder:
		return p.Muted
	case theme.ColorNameDisabled:
		return paint.Mix(p.Window, p.Muted, 0.6)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return p.Accent
	case theme.ColorNameForegroundOnPrimary:
		return paint.On(p.Accent)
	case theme.ColorNameFocus, theme.ColorNameSelection:
		return paint.Fade(p.Accent, 0.35)
	case theme.ColorNameError:
		return p.Bad
	case theme.ColorNameWarning:
		return p.Warning
	case theme.ColorNameSuccess:
		return p.Good
	}
	return theme.DefaultTheme().Color(name, variant)
}

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource { return theme.DefaultTheme().Font(style) }

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

// Size implements fyne.Theme.
func (Theme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return paint.TextSize
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInlineIcon:
		return 18
	case theme.SizeNameScrollBar:
		return 10
	}
	return theme.DefaultTheme().Size(name)
}
