//go:build !purego

package torus

import "golang.org/x/sys/cpu"

var hasAVX2 = cpu.X86.HasAVX2

// stepAVX2 is stepPortable with a tile to a register.
//
//go:noescape
func stepAVX2(next, west, here, east, settled *strip, holders *[tiles]uint8, out *kernelResult, awake uint32) (unsettled uint32)
