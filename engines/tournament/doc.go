// Package tournament plays many games to tell bots apart: tournaments with
// ratings, and the verdict on two versions of one bot.
//
// A tournament's games are numbered, and a game is a function of its number and
// the settings. Its results are only ever added up in whole numbers. So the
// standings do not depend on the order of play, and workers, shards and a
// resumed log all give the same.
//
// The package knows no game by name; see Roles for what it reads from the slots.
package tournament
