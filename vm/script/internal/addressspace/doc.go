// Package addressspace keeps go.starlark.net from reserving 4 GiB of addresses for
// its small integers in a process whose address space has a tight cap, as batch
// systems set. There the reservation would take most of what the games need, and Go
// would die of the lack. Without it the library's integers are slower, but scripts
// meet them only at the border with the game.
//
// The library has no switch for this, but it copes if the reservation fails. Go
// initializes packages in the order of their paths as far as their imports allow, so
// this one, which imports less than the library does, gets to lower the cap first.
package addressspace

var restore = func() {}

// Restore puts the cap back. It is for the init function of a package that imports the library.
func Restore() { restore() }
