// Package widgets holds the controls that all tabs share. They draw a snapshot
// and report gestures. Each game's board is in a package below this one.
//
// A click never leaves the focus on one of these controls, and keys that a
// focused one has no use for go on to the window, so that its shortcuts always work.
package widgets
