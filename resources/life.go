package resources

import "embed"

// Life holds the bots, the starter and the pattern library of Life.
//
//go:embed life
var Life embed.FS
