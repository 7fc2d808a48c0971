//go:build !amd64 || purego

package torus

const hasAVX2 = false

func stepAVX2(next, west, here, east, settled *strip, holders *[tiles]uint8, out *kernelResult, awake uint32) (unsettled uint32) {
	return stepPortable(next, west, here, east, settled, holders, out, awake)
}
