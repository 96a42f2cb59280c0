package localsearch

import (
	"cmp"
	"slices"
)

const (
	longestString, longestCut, longestBridge = 15, 40, 25
	// longestDetour bounds the cuts that end near their start.
	longestDetour  = 100
	largestCluster = 30
)

// perturb changes the tour round one random place, and wakes the vertices that it touches.
func (s *tourSearch) perturb() {
	s.loose, s.gaps = s.loose[:0], s.gaps[:0]
	centre := s.members[s.rng.IntN(s.size())]
	switch kind := s.rng.IntN(100); {
	case kind < 25 && s.size() < s.n:
		s.forceCluster(centre)
	case kind < 35 && s.cutSegment(centre):
	case kind >= 70 && kind < 85 && len(s.legs) > 1 && s.swapStrings(centre):
	case kind >= 85 && s.size() >= 8 && s.doubleBridge(centre):
	default:
		s.ruin(centre)
		s.recreate()
	}
	s.work += 30
}

// someCount returns a number from 1 to most, mostly a small one.
func (s *tourSearch) someCount(most int) int {
	u := s.rng.Float64()
	return 1 + int(u*u*u*float64(most))
}

func (s *tourSearch) someDirection() direction { return direction(s.rng.IntN(2)) }

// ruin removes a few strings of stops that pass near centre, as in the method of Christiaens
// and Vanden Berghe.
func (s *tourSearch) ruin(centre int32) {
	more := s.rng.IntN(3)
	s.removeString(centre)
	for _, e := range s.near[centre] {
		if more == 0 {
			break
		}
		if s.visits(e.to) {
			s.removeString(e.to)
			more--
		}
	}
}

func (s *tourSearch) removeString(v int32) {
	count, d := min(1+s.rng.IntN(longestString), s.size()-1), s.someDirection()
	for range s.rng.IntN(max(1, count)) {
		v = s.next(v, d.opposite())
	}
	for range count {
		following := s.next(v, d)
		if !s.pinned(v) {
			s.drop(v)
			s.loose = append(s.loose, v)
		} else if !s.link(v) {
			s.gaps = append(s.gaps, v)
		}
		v = following
	}
	s.gaps = append(s.gaps, v, s.next(v, d.opposite()))
}

// recreate offers the removed vertices and some unvisited neighbours to the tour, in a random
// order or by value. A random discount on detours lets in vertices that pay only together.
func (s *tourSearch) recreate() {
	for _, v := range s.loose {
		if near := s.near[v]; len(near) > 0 {
			if w := near[s.rng.IntN(min(len(near), 8))].to; !s.visits(w) && !slices.Contains(s.loose, w) {
				s.loose = append(s.loose, w)
			}
		}
	}
	s.rng.Shuffle(len(s.loose), func(i, j int) { s.loose[i], s.loose[j] = s.loose[j], s.loose[i] })
	if s.rng.IntN(3) == 0 {
		value := func(v int32) float64 { return s.penalties[v] + s.price*s.prizes[v] }
		slices.SortFunc(s.loose, func(u, v int32) int { return cmp.Compare(value(v), value(u)) })
	}
	share := min(1, 1.3*s.rng.Float64())
	for _, v := range s.loose {
		s.work += 10
		at := s.placeLoose(v)
		c := s.insertion(v, at)
		c.added = c.removed + share*at.detour()
		if blink := s.rng.IntN(16) == 0; s.required[v] || !blink && s.gain(&s.totals, c) > 0 {
			s.add(v, at)
		}
	}
}

// placeLoose finds a place for v near its neighbours, or in a gap that this step has left.
func (s *tourSearch) placeLoose(v int32) place {
	if at := s.placeNear(v, s.gaps); at.found() {
		return at
	}
	return s.placeAnywhere(v)
}

// forceCluster inserts some unvisited vertices that lie together, whatever they cost.
func (s *tourSearch) forceCluster(v int32) {
	const longestWalk = 6
	for i := 0; i < longestWalk && len(s.near[v]) > 0 && s.visits(v); i++ {
		v = s.near[v][s.rng.IntN(len(s.near[v]))].to
	}
	if s.visits(v) || s.rng.IntN(4) == 0 {
		for v = int32(s.rng.IntN(s.n)); s.visits(v); s.work++ {
			v = (v + 1) % int32(s.n)
		}
		s.add(v, s.placeAnywhere(v))
	} else {
		s.add(v, s.placeLoose(v))
	}
	s.loose = append(s.loose, v)
	count := s.someCount(min(largestCluster, s.n/2))
	for i := 0; i < len(s.loose) && len(s.loose) < count; i++ {
		near := s.near[s.loose[i]]
		for _, e := range near[:min(len(near), 6)] {
			if !s.visits(e.to) && len(s.loose) < count {
				s.add(e.to, s.placeNear(e.to, s.loose[i:i+1]))
				s.loose = append(s.loose, e.to)
			}
		}
	}
}

// cutSegment drops the optional stops of a segment, and reports whether there were any. Half
// the time the segment is a detour, which comes back to a neighbour of its start.
func (s *tourSearch) cutSegment(a int32) bool {
	d, count, end := s.someDirection(), s.someCount(min(longestCut, s.size())), a
	if near := s.near[a]; len(near) > 0 && s.rng.IntN(2) == 0 {
		if b := near[s.rng.IntN(len(near))].to; s.visits(b) && b != s.next(a, d) {
			if !s.between(a, b, s.walk(a, d, min(longestDetour, s.size()/2)), d) {
				return false
			}
			count, end = s.size(), b
		}
	}
	size := s.size()
	for v := s.next(a, d); count > 0 && v != end; count-- {
		following := s.next(v, d)
		if !s.required[v] {
			s.drop(v)
		}
		v = following
	}
	return s.size() < size
}

func (s *tourSearch) walk(v int32, d direction, steps int) int32 {
	for range steps {
		v = s.next(v, d)
	}
	s.work += int64(steps / 2)
	return v
}

// doubleBridge turns the three short segments after a from B C D into D C B, which no
// sequential move undoes. It reports whether the pins allow that.
func (s *tourSearch) doubleBridge(a int32) bool {
	most := min(longestBridge, (s.size()-2)/3)
	var first, last [3]int32
	end := a
	for i := range first {
		first[i] = s.next(end, forward)
		end = s.walk(first[i], forward, s.rng.IntN(most))
		last[i] = end
	}
	z := s.next(end, forward)
	cuts := [...]int32{a, first[0], last[0], first[1], last[1], first[2], last[2], z}
	segment := func(i int) stretch { return stretch{first[i], last[i], forward} }
	if slices.ContainsFunc(cuts[:], s.link) || !s.keepsOrder(segment(2), segment(1), segment(0), stretch{z, a, forward}) {
		return false
	}
	s.wake(cuts[:]...)
	s.exchange(a, first[0], last[2], z)
	s.exchange(a, last[2], first[2], last[1])
	s.exchange(last[2], last[1], first[1], last[0])
	s.exchange(last[1], last[0], first[0], z)
	return true
}
