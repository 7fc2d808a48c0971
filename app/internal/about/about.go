// Package about names the app. An installed binary cannot read FyneApp.toml, so
// the same facts stand here, and a test holds the two equal.
package about

// The app's identity.
const (
	ID      = "org.botarcade.app"
	Name    = "Bot Arcade"
	Version = "1.0.0"
)
