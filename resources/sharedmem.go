package resources

import "embed"

// SharedMem holds that game's bots and templates.
//
//go:embed sharedmem
var SharedMem embed.FS
