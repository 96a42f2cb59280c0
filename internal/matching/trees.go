package matching

// The four changes to the alternating trees: grow, augment, shrink and expand.
// A blossom's inside is matched only when it is opened, from the arc that then matches the blossom.

import "slices"

func (s *solver) useTightArc(a int32) {
	if s.nodes[s.across(a^1)].label != outer {
		a ^= 1
	}
	from, to := &s.nodes[s.across(a^1)], &s.nodes[s.across(a)]
	switch {
	case to.label == free:
		s.attach(s.across(a), inner, from.tree, a^1)
		s.attach(s.across(to.mate), outer, from.tree, to.mate^1)
	case to.tree == from.tree:
		s.shrink(a)
	default:
		s.augment(a)
		s.augment(a ^ 1)
		s.dissolve(from.tree)
		s.dissolve(to.tree)
		s.unmatched -= 2
	}
}

func (s *solver) attach(b int32, as label, tree, up int32) {
	s.nodes[b].tree, s.nodes[b].up = tree, up
	s.members[tree] = append(s.members[tree], b)
	s.relabel(b, as)
}

// augment matches the outer node at the tail of a along it, and flips the path to the root.
func (s *solver) augment(a int32) {
	for {
		n := &s.nodes[s.across(a^1)]
		n.mate = a
		if n.up == none {
			return
		}
		above := &s.nodes[s.across(n.up)]
		above.mate, a = above.up, above.up^1
	}
}

// dissolve frees a tree's nodes, the outer ones first so that edges inside it raise no events.
func (s *solver) dissolve(tree int32) {
	for _, side := range [...]label{outer, inner} {
		for _, b := range s.members[tree] {
			if s.nodes[b].label == side && s.nodes[b].tree == tree {
				s.relabel(b, free)
			}
		}
	}
	s.members[tree] = nil
}

// commonAncestor climbs from two outer nodes of one tree in turn, leaving a mark.
func (s *solver) commonAncestor(a, b, mark int32) int32 {
	for ; ; a, b = b, a {
		if a == none {
			continue
		}
		n := &s.nodes[a]
		if n.seen == mark {
			return a
		}
		if n.seen, a = mark, none; n.up != none {
			a = s.across(s.nodes[s.across(n.up)].up)
		}
	}
}

// shrink makes an outer blossom of the odd cycle that the arc closes.
func (s *solver) shrink(a int32) {
	b := int32(len(s.nodes))
	base := s.commonAncestor(s.across(a^1), s.across(a), b)
	var links []int32
	for c := s.across(a ^ 1); c != base; c = s.across(s.nodes[c].up) {
		links = append(links, s.nodes[c].up^1)
	}
	slices.Reverse(links)
	links = append(links, a)
	for c := s.across(a); c != base; c = s.across(s.nodes[c].up) {
		links = append(links, s.nodes[c].up)
	}
	children := make([]int32, len(links))
	for i, link := range links {
		children[i] = s.across(link ^ 1)
	}

	blossom := s.nodes[base]
	blossom.width, blossom.children, blossom.links = -s.now, children, links
	for i, c := range children {
		child := &s.nodes[c]
		s.setTop(c, b)
		if child.label == inner {
			s.relabel(c, outer)
		}
		child.width, child.label, s.parent[c] = child.width+s.now, free, b
		if i > 0 {
			s.vertices[blossom.last].next, blossom.last = child.first, child.last
		}
	}
	s.vertices[blossom.last].next = none
	s.nodes, s.parent = append(s.nodes, blossom), append(s.parent, none)
	s.members[blossom.tree] = append(s.members[blossom.tree], b)
}

func (s *solver) setTop(b, top int32) {
	n := &s.nodes[b]
	for v, end := n.first, s.vertices[n.last].next; v != end; v = s.vertices[v].next {
		s.vertices[v].top = top
		s.work--
	}
}

// open takes an outermost blossom apart and matches its children.
// It returns the cycle, starting at the child that is matched to the outside.
func (s *solver) open(b int32) (children, links []int32) {
	n := &s.nodes[b]
	base := s.head[n.mate^1]
	for s.parent[base] != b {
		base = s.parent[base]
	}
	at := slices.Index(n.children, base)
	children, links = slices.Concat(n.children[at:], n.children[:at]), slices.Concat(n.links[at:], n.links[:at])
	n.children, n.links = nil, nil
	s.nodes[base].mate = n.mate
	for i := 1; i < len(children); i += 2 {
		s.nodes[children[i]].mate, s.nodes[children[i+1]].mate = links[i], links[i]^1
	}
	for _, c := range children {
		s.parent[c] = none
	}
	return children, links
}

// expand replaces an inner blossom of width 0 by the even path through it, and frees the other children.
func (s *solver) expand(b int32) {
	n := &s.nodes[b]
	children, links := s.open(b)
	n.width, n.label = 0, free
	for _, c := range children {
		s.setTop(c, c)
		s.nodes[c].width, s.nodes[c].label = s.nodes[c].width+s.now, inner
	}

	entry := slices.Index(children, s.across(n.up^1))
	onPath := make([]bool, len(children))
	for i, up, side := entry, n.up, inner; !onPath[0]; side = -side {
		s.attach(children[i], side, n.tree, up)
		if onPath[i] = true; entry%2 != 0 {
			i, up = (i+1)%len(children), links[i]^1
		} else if i > 0 {
			i, up = i-1, links[i-1]
		}
	}
	for i, c := range children {
		if !onPath[i] {
			s.relabel(c, free)
		}
	}
}
