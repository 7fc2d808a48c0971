package stats

import (
	"cmp"
	"slices"
)

// sampleSize is how many different hashes a Repeats holds.
const sampleSize = 256

// Repeats tells what share of a stream of hashes is new, in fixed memory and
// whatever their order. It counts the smallest hashes, which are a fair sample:
// the share is exact up to sampleSize different ones, and an estimate beyond.
type Repeats struct{ smallest []sighting }

type sighting struct {
	hash  uint64
	count int
}

// Add takes the next hash.
func (r *Repeats) Add(hash uint64) {
	at, seen := slices.BinarySearchFunc(r.smallest, hash, func(s sighting, hash uint64) int { return cmp.Compare(s.hash, hash) })
	if seen {
		r.smallest[at].count++
	} else if at < sampleSize {
		r.smallest = slices.Insert(r.smallest[:min(len(r.smallest), sampleSize-1)], at, sighting{hash, 1})
	}
}

// Fresh returns the share of the hashes that repeat no earlier one.
func (r *Repeats) Fresh() float64 {
	total := 0
	for _, s := range r.smallest {
		total += s.count
	}
	if total == 0 {
		return 1
	}
	return float64(len(r.smallest)) / float64(total)
}
