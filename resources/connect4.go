package resources

import "embed"

// Connect4 holds the folders connect4/bots and connect4/templates.
//
//go:embed connect4
var Connect4 embed.FS
