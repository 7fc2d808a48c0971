// Package docs embeds the manual, so that the Help menu shows the same text.
package docs

import "embed"

// Pages holds the Markdown pages and their images.
//
//go:embed *.md images
var Pages embed.FS
