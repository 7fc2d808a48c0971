package thin

import "botarcade/engines/tactix/internal/graph"

// node is a token of the position in hand. Nodes are numbered in the order of a
// depth-first walk, so all that lies beyond a bridge is a range of them.
type node struct {
	token int32
	links [4]int32 // nodes, or graph.None
	// size counts the node and its descendants if the link from its parent is a bridge, and is otherwise 0.
	size int32
	// beyond is the nimsum of what lies past each bridge, and 0 for other directions.
	beyond  [4]uint16
	back    uint8 // the direction of the parent
	onCycle uint8 // a bit for each direction whose link is no bridge
}

// frame is the working memory for one position.
type frame struct {
	*branched
	depth  int
	tokens set
	nodes  []node
	place  []int32 // from token to node
	// prefixes holds, for each i, the set of the nodes before i.
	prefixes         []uint64
	unvisited, piece set
	cyclic           bool
	line, queue      []int32
	heads            []uint16
	// inner lists what each move within a cluster leaves, in the order in which markLine wants them.
	inner []uint16
	taken int
}

func (f *frame) prefix(i int32) set {
	return f.prefixes[int(i)*len(f.piece):][:len(f.piece)]
}

func (f *frame) survey(tokens set) {
	f.tokens, f.nodes, f.cyclic = tokens, f.nodes[:0], false
	copy(f.unvisited, tokens)
	f.walk(firstOf(tokens), graph.None, 0)
}

// walk adds a token and all that it leads to. It returns the earliest node that they link to.
func (f *frame) walk(token, parent int32, back int) int32 {
	i := int32(len(f.nodes))
	f.nodes = append(f.nodes, node{token: token, back: uint8(back)})
	n := &f.nodes[i] // the capacity is fixed, so this stays valid
	f.place[token] = i
	f.toggle(f.unvisited, token)
	through := f.prefix(i + 1)
	for w := range through {
		through[w] = f.tokens[w] ^ f.unvisited[w]
	}
	earliest := i
	for direction, next := range f.Links[token] {
		switch {
		case next == graph.None || !f.tokens.has(next):
			n.links[direction] = graph.None
		case f.unvisited.has(next):
			n.links[direction] = int32(len(f.nodes))
			if reach := f.walk(next, i, direction^2); reach <= i {
				n.onCycle |= 1 << direction
				earliest = min(earliest, reach)
			}
		default:
			n.links[direction] = f.place[next]
			if f.place[next] != parent {
				n.onCycle |= 1 << direction
				earliest, f.cyclic = min(earliest, f.place[next]), true
			}
		}
	}
	if earliest < i {
		n.onCycle |= 1 << back
	} else {
		n.size = int32(len(f.nodes)) - i
	}
	return earliest
}

// valueSides values both sides of every bridge. Small sides tend to come first,
// which keeps the recursion shallow.
func (f *frame) valueSides() {
	piece := f.piece
	for i := int32(len(f.nodes)) - 1; i > 0; i-- {
		if n := &f.nodes[i]; n.size > 0 {
			from, to := f.prefix(i), f.prefix(i+n.size)
			for w := range piece {
				piece[w] = from[w] ^ to[w]
			}
			f.nodes[n.links[n.back]].beyond[n.back^2] = f.value(piece, int(n.size), f.depth+1)
		}
	}
	for i := int32(1); int(i) < len(f.nodes); i++ {
		if n := &f.nodes[i]; n.size > 0 {
			from, to := f.prefix(i), f.prefix(i+n.size)
			for w := range piece {
				piece[w] = f.tokens[w] ^ from[w] ^ to[w]
			}
			n.beyond[n.back] = f.value(piece, len(f.nodes)-int(n.size), f.depth+1)
		}
	}
}

// eachLine calls do with every full row and column of nodes. A node alone counts as a row only.
func (f *frame) eachLine(do func(line []int32, direction int)) {
	for i := range f.nodes {
		for direction := graph.Right; direction <= graph.Down; direction++ {
			links := &f.nodes[i].links
			if links[direction^2] != graph.None || direction == graph.Down && links[direction] == graph.None {
				continue
			}
			f.line = f.line[:0]
			for at := int32(i); at != graph.None; at = f.nodes[at].links[direction] {
				f.line = append(f.line, at)
			}
			do(f.line, direction)
		}
	}
}

// clusterEnd returns where the cluster that starts at line[start] ends: a cluster
// is a part of a line from one of its bridges to the next.
func (f *frame) clusterEnd(line []int32, start, direction int) int {
	for f.nodes[line[start]].onCycle>>direction&1 != 0 {
		start++
	}
	return start + 1
}

// valueCycles fills f.inner for the clusters that touch a cycle.
func (f *frame) valueCycles() {
	f.inner, f.taken = f.inner[:0], 0
	if !f.cyclic {
		return
	}
	f.eachLine(func(line []int32, direction int) {
		for start := 0; start < len(line); start = f.clusterEnd(line, start, direction) {
			end := f.clusterEnd(line, start, direction)
			if f.nodes[line[start]].onCycle == 0 {
				continue
			}
			for first := start; first < end && f.err == nil; first++ {
				for last := first; last < end; last++ {
					room := cap(f.inner)
					f.inner = append(f.inner, f.without(line[first:last+1]))
					if cap(f.inner) > room {
						f.reserve(2 * (cap(f.inner) - room))
					}
				}
			}
		}
	})
}

// without returns the nimsum of the position less a run of nodes.
func (f *frame) without(run []int32) (nimsum uint16) {
	f.spend(tokenCost / 5 * len(f.nodes))
	if f.err != nil {
		return 0
	}
	copy(f.unvisited, f.tokens)
	for _, i := range run {
		f.toggle(f.unvisited, f.nodes[i].token)
	}
	for _, i := range run {
		n := &f.nodes[i]
		for direction, next := range n.links {
			if next == graph.None || !f.unvisited.has(f.nodes[next].token) {
				continue
			}
			if n.onCycle>>direction&1 == 0 {
				nimsum ^= n.beyond[direction]
			} else {
				size := f.flood(next)
				nimsum ^= f.value(f.piece, size, f.depth+1)
			}
		}
	}
	return nimsum
}

// flood moves the piece around a node from f.unvisited to f.piece, and returns its size.
func (f *frame) flood(start int32) int {
	copy(f.piece, f.unvisited)
	f.queue = append(f.queue[:0], start)
	f.toggle(f.unvisited, f.nodes[start].token)
	for i := 0; i < len(f.queue); i++ {
		for _, next := range f.nodes[f.queue[i]].links {
			if next != graph.None && f.unvisited.has(f.nodes[next].token) {
				f.toggle(f.unvisited, f.nodes[next].token)
				f.queue = append(f.queue, next)
			}
		}
	}
	for w := range f.piece {
		f.piece[w] ^= f.unvisited[w]
	}
	return len(f.queue)
}

// markLine marks what every move along a line leaves. A move that crosses a
// bridge of the line leaves parts that cannot meet: those of its first cluster,
// those of the clusters that it takes whole, and those of its last. With between
// as the running xor over whole clusters, that is heads[first] ^ a tail.
func (f *frame) markLine(line []int32, direction int, visit graph.Visit) {
	heads, between := f.heads[:0], uint16(0)
	for start := 0; start < len(line); start = f.clusterEnd(line, start, direction) {
		end := f.clusterEnd(line, start, direction)
		n := &f.nodes[line[start]]
		size := end - start
		// moves has the moves from the cluster's first node, then those from its second, and so on.
		moves := []uint16{n.beyond[0] ^ n.beyond[1] ^ n.beyond[2] ^ n.beyond[3]}
		if n.onCycle != 0 {
			moves = f.inner[f.taken:][:size*(size+1)/2]
			f.taken += len(moves)
		}
		before, after := n.beyond[direction^2], f.nodes[line[end-1]].beyond[direction]
		for i, value := range moves[:size] {
			tail := value ^ before ^ between
			f.seen.add(heads, tail)
			for first := 0; visit != nil && first < len(heads); first++ {
				f.report(visit, line, first, start+i, direction, heads[first]^tail)
			}
		}
		between ^= moves[size-1] ^ before ^ after
		for first := start; first < end; first++ {
			own := moves[:end-first]
			moves = moves[len(own):]
			for i, value := range own {
				f.seen[value] = 1
				if visit != nil {
					f.report(visit, line, first, first+i, direction, value)
				}
			}
			heads = append(heads, own[len(own)-1]^after^between)
		}
	}
	f.heads = heads
	if len(line) > tokenCost {
		f.spend(len(line) * len(line) / 4)
	}
}

// report leaves a single token to its row.
func (f *frame) report(visit graph.Visit, line []int32, first, last, direction int, value uint16) {
	if first != last || direction == graph.Right {
		visit(f.nodes[line[first]].token, f.nodes[line[last]].token, int(value))
	}
}
