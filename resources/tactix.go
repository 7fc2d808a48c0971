package resources

import "embed"

// TacTix holds that game's boards, bots and template.
//
//go:embed tactix
var TacTix embed.FS
