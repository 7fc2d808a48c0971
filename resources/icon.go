package resources

import _ "embed" // for the directive below

// Icon is the app's icon, as a PNG.
//
//go:embed icon.png
var Icon []byte
