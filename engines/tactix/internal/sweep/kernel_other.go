//go:build !amd64

package sweep

func kernels() []kernel { return []kernel{portableKernel{}} }
