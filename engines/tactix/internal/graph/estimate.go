package graph

import "math/rand/v2"

// estimateWork bounds the tokens that EstimateSubsets visits.
const estimateWork = 200_000

// keepChances is by the number of tokens that keeping one brings in reach.
var keepChances = [...]float64{0.5, 0.7, 0.8, 0.875, 0.875}

// EstimateSubsets estimates the number of connected subsets, without bias, by
// Knuth's method for the size of a tree. A shape always gets the same estimate.
func (g *Graph) EstimateSubsets() float64 {
	n := len(g.Cells)
	random := rand.New(rand.NewPCG(1, 2))
	samples := min(max(estimateWork/n, 4), 2000)
	seen := make([]int32, n) // the last sample that reached each token
	var open []int32
	total := 0.0
	for sample := int32(1); int(sample) <= samples; sample++ {
		root := int32(random.IntN(n))
		seen[root], open = sample, append(open[:0], root)
		weight, size := 1.0, 0
		for i := 0; i < len(open); i++ {
			token, before := open[i], len(open)
			for _, next := range g.Links[token] {
				if next != None && seen[next] != sample {
					open = append(open, next)
				}
			}
			chance := keepChances[len(open)-before]
			if token == root {
				chance = 1
			}
			if random.Float64() >= chance {
				weight, open = weight/(1-chance), open[:before]
				continue
			}
			weight, size = weight/chance, size+1
			for _, next := range open[before:] {
				seen[next] = sample
			}
		}
		// Any of a subset's tokens could have been its root.
		total += weight * float64(n) / float64(size)
	}
	return total / float64(samples)
}
