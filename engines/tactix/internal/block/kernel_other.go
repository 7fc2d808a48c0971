//go:build !amd64

package block

func newFastestKernel() kernel { return newPortableKernel() }
