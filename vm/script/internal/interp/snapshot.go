package interp

import "slices"

// A Snapshotter copies the variables of a run that goes on, time after time. The copies
// lie in the run's memory, and share with it and with each other what cannot change.
type Snapshotter struct {
	run *Run
	// previous holds the copies of the latest snapshot.
	previous copies
}

// NewSnapshotter returns a snapshotter for the run.
func (r *Run) NewSnapshotter() *Snapshotter { return &Snapshotter{run: r} }

// Take replaces the variables of calls, and other values, with copies, and returns how much
// work that was. If it would be more than limit it changes nothing, and returns false.
func (s *Snapshotter) Take(limit int, calls []Call, others ...*Value) (work int, ok bool) {
	c := s.run.newCopier(&s.run.heap, limit)
	c.previous = &s.previous
	ok = c.replaceRoots(calls, others)
	if ok {
		s.previous = c.copies
	}
	return c.work, ok
}

// isConstant reports whether nothing in a value can change. To be quick it says no
// for a tuple that is long, or nested more than depth deep.
func isConstant(v Value, depth int) bool {
	switch k := v.kind(); k {
	case kindTuple:
		if depth == 0 || v.length() > 16 {
			return false
		}
		for _, item := range v.tuple() {
			if !item.scalar() && !isConstant(item, depth-1) {
				return false
			}
		}
		return true
	case kindFunction, kindBuiltin, kindCell:
		return false
	default:
		return !k.isMutable()
	}
}

// isUnchanged reports whether a container holds the very values that an earlier copy of it does.
func isUnchanged(v, earlier Value) bool {
	switch k := earlier.kind(); {
	case k.isTable():
		return slices.Equal(v.table().entries, earlier.table().entries)
	case k.isSequence():
		return slices.Equal(v.items(), earlier.items())
	}
	return false
}
