//go:build !amd64

package block

func kernels() []func() kernel { return []func() kernel{newPortableKernel} }
