// Package editloop owns the loop of edit, save and watch, for the window and
// for "arcade play --watch".
//
// Seats keeps each slot's build up to date with its files, and holds on to the
// last good version. Loop adds the game: it decides what a save, a change of seat
// or a restart does, shows replays beside the person's own game, and keeps any
// game with a person's work in it before that game is dropped.
//
// Both belong to one goroutine, the owner's. Their methods are called there, and
// they call back there, through the dispatcher that the owner gives them.
package editloop
