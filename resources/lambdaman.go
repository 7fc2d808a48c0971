package resources

import "embed"

// LambdaMan holds the folder "lambdaman": AIs, ghosts, maps and templates.
//
//go:embed lambdaman
var LambdaMan embed.FS
