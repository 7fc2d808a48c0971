//go:build !amd64

package solver

func expand(n *node, moves uint64, _ *table, c *children) { expandPlainly(n, moves, c) }
