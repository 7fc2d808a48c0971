package solver

import "golang.org/x/sys/cpu"

var hasVectors = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VPOPCNTDQ

// expand describes the moves of n. t is the table that their positions belong in.
func expand(n *node, moves uint64, t *table, c *children) {
	if hasVectors {
		expandAVX512(n, moves, t, &featureWeights[n.stones&1], c)
	} else {
		expandPlainly(n, moves, c)
	}
}

// expandAVX512 works on all columns at once, and prefetches their buckets meanwhile.
//
//go:noescape
func expandAVX512(n *node, moves uint64, t *table, weights *[featureCount]int64, c *children)
