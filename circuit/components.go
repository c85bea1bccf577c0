package circuit

// components is Tarjan's search for strongly connected components, with a stack of
// its own because paths can be a million gates long. It costs time only for the
// nodes that its arcs touch.
type components struct {
	arcs  []arc
	nodes []node
	path  []Lead
	open  []Lead // visited, and in no component yet
}

type arc struct {
	from, to Lead
	next     int32 // the node's arc before this one, or none
}

type node struct {
	arc   int32 // the next to follow, or none
	index int32 // 0 until it is visited, and then its place in open, from 1
	low   int32
	root  Lead // of its component, or NoLead while that is open
}

const none = -1

// together reports whether the last search put two nodes of its arcs in one component.
func (s *components) together(a, b Lead) bool { return s.nodes[a].root == s.nodes[b].root }

func (s *components) search() {
	for _, a := range s.arcs {
		s.nodes[a.from] = node{arc: none, root: NoLead}
		s.nodes[a.to] = node{arc: none, root: NoLead}
	}
	for i, a := range s.arcs {
		s.arcs[i].next = s.nodes[a.from].arc
		s.nodes[a.from].arc = int32(i)
	}
	for _, a := range s.arcs {
		if s.nodes[a.from].index == 0 {
			s.enter(a.from)
		}
		for len(s.path) > 0 {
			s.advance()
		}
	}
}

func (s *components) enter(l Lead) {
	s.path = append(s.path, l)
	s.open = append(s.open, l)
	s.nodes[l].index = int32(len(s.open))
	s.nodes[l].low = s.nodes[l].index
}

// advance deals with the next arc at the end of the path, or else steps back. An
// arc to a new node stays the next until the search is back from there.
func (s *components) advance() {
	l := s.path[len(s.path)-1]
	n := &s.nodes[l]
	if n.arc != none {
		a := s.arcs[n.arc]
		to := &s.nodes[a.to]
		if to.index == 0 {
			s.enter(a.to)
			return
		}
		if to.root == NoLead {
			n.low = min(n.low, to.low)
		}
		n.arc = a.next
		return
	}
	s.path = s.path[:len(s.path)-1]
	if n.low == n.index {
		for _, member := range s.open[n.index-1:] {
			s.nodes[member].root = l
		}
		s.open = s.open[:n.index-1]
	}
}
