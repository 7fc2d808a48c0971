//go:build !linux && !darwin

package budget

func mapPages(bytes int) ([]byte, error) { return make([]byte, bytes), nil }

func unmapPages([]byte) {}
