// Package endtoend tests the built programs, the window on a real X server.
//
// The tests build them, unless ARCADE_INSTALLED names a folder that holds both.
package endtoend
