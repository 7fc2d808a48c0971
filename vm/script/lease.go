package script

import (
	"sync"

	"botarcade/vm"
)

// A lease is the hold that the stops of one run have on its memory. Stops too large
// to be copied out keep it until they are released, and from then on read from a rerun.
type lease struct {
	mutex sync.Mutex
	// release is nil unless the run is over and its stops point into its memory.
	release  func()
	released bool
	rerun    func(index uint64) *Stop
}

// Release lets the next run have the memory of this stop and the others of its trail: in fresh
// memory it may take three times as long. They stay valid, but reading one may cost a run.
func (s *Stop) Release() {
	l := s.lease
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.release != nil {
		l.release()
		l.release, l.released = nil, true
	}
}

// hold returns the stop, or an equal one, whose values can be read until done is called.
func (s *Stop) hold() (intact *Stop, done func()) {
	s.lease.mutex.Lock()
	intact = s
	if s.lease.released {
		if s.twin == nil {
			s.twin = s.lease.rerun(s.progress.Steps)
		}
		intact = s.twin
	}
	return intact, s.lease.mutex.Unlock
}

// layOut returns rows that outlast a release: after one they find their children by their path.
func (s *Stop) layOut(rows func(intact *Stop) []vm.Node) []vm.Node {
	intact, done := s.hold()
	defer done()
	nodes := rows(intact)
	for i, node := range nodes {
		if node.Children == nil {
			continue
		}
		nodes[i].Children = func() []vm.Node {
			return s.layOut(func(now *Stop) []vm.Node {
				children := node.Children
				if now != intact {
					children = rows(now)[i].Children
				}
				if children == nil {
					return nil
				}
				return children()
			})
		}
	}
	return nodes
}
