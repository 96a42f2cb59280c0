package localsearch

// Sequential 2-opt and 3-opt moves, in the notation of Lin and Kernighan: the edges t1t2, t3t4
// and t5t6 give way to t2t3, t4t5 and t6t1, and every partial gain is positive. Or-opt, the
// move of a segment to another place either way round, is the case where t4 follows t3.

// chain is a move as far as t4. The stop t2 follows t1 in the direction d.
type chain struct {
	t1, t2, t3, t4 int32
	d              direction
	added, removed float64
}

func shortens(added, removed float64) bool { return added < removed*(1-noise) }

// reroute applies the first move that shortens the tour and removes an edge at t2.
func (s *tourSearch) reroute(t2 int32) bool {
	return s.size() >= 4 && (s.rerouteFrom(t2, forward) || s.rerouteFrom(t2, backward))
}

func (s *tourSearch) rerouteFrom(t2 int32, d direction) bool {
	back := d.opposite()
	t1, first, tried := s.next(t2, back), s.costToNext(t2, back), 0
	for _, e := range s.near[t2] {
		if s.work++; e.cost >= first || tried == breadth {
			break
		}
		t3 := e.to
		if !s.visits(t3) || t3 == t1 || t3 == s.next(t2, d) {
			continue
		}
		tried++
		if s.closeReversal(&chain{t1, t2, t3, s.next(t3, back), d, e.cost, first + s.costToNext(t3, back)}) ||
			s.closeSubtour(&chain{t1, t2, t3, s.next(t3, d), d, e.cost, first + s.costToNext(t3, d)}) {
			return true
		}
	}
	return false
}

// closeReversal completes a chain in which t4 precedes t3, by one reversal or by two.
func (s *tourSearch) closeReversal(c *chain) bool {
	back := c.d.opposite()
	if shortens(c.added+s.cost(c.t4, c.t1), c.removed) && s.keepsOrder(stretch{c.t4, c.t2, back}, stretch{c.t3, c.t1, c.d}) {
		s.wake(c.t1, c.t2, c.t3, c.t4)
		s.exchange(c.t1, c.t2, c.t4, c.t3)
		return true
	}
	tried := 0
	for _, e := range s.near[c.t4] {
		if s.work++; c.added+e.cost >= c.removed || tried == breadth {
			break
		}
		t5 := e.to
		if !s.visits(t5) || t5 == c.t3 || t5 == c.t1 {
			continue
		}
		tried++
		s.work += 2
		side := back
		if s.between(c.t2, t5, c.t4, c.d) {
			side = c.d
		}
		if t6 := s.next(t5, side); shortens(c.added+e.cost+s.cost(c.t1, t6), c.removed+s.costToNext(t5, side)) &&
			s.reversalsKeepOrder(c, t5, t6, side) {
			s.wake(c.t1, c.t2, c.t3, c.t4, t5, t6)
			s.exchange(c.t1, c.t2, c.t4, c.t3)
			s.exchange(c.t1, c.t4, t6, t5)
			return true
		}
	}
	return false
}

// reversalsKeepOrder judges the move of two reversals in which t6 is on the given side of t5.
func (s *tourSearch) reversalsKeepOrder(c *chain, t5, t6 int32, side direction) bool {
	if side == c.d {
		return s.keepsOrder(stretch{t6, c.t4, c.d}, stretch{t5, c.t2, c.d.opposite()}, stretch{c.t3, c.t1, c.d})
	}
	return s.keepsOrder(stretch{t6, c.t3, side}, stretch{c.t2, c.t4, c.d}, stretch{t5, c.t1, c.d})
}

// closeSubtour completes a chain in which t4 follows t3, by opening the cycle t2 … t3.
func (s *tourSearch) closeSubtour(c *chain) bool {
	back, tried := c.d.opposite(), 0
	for _, e := range s.near[c.t4] {
		if s.work++; c.added+e.cost >= c.removed || tried == breadth {
			break
		}
		t5, added := e.to, c.added+e.cost
		if !s.visits(t5) || t5 == c.t3 || !s.between(c.t2, t5, c.t3, c.d) {
			continue
		}
		tried++
		s.work += 3
		if t6 := s.next(t5, c.d); shortens(added+s.cost(c.t1, t6), c.removed+s.costToNext(t5, c.d)) &&
			s.keepsOrder(stretch{t6, c.t3, c.d}, stretch{c.t2, t5, c.d}, stretch{c.t4, c.t1, c.d}) {
			s.swapSegments(c.t1, c.t2, t5, t6, c.t3, c.t4)
			return true
		}
		if t6 := s.next(t5, back); t5 != c.t2 && shortens(added+s.cost(c.t1, t6), c.removed+s.costToNext(t5, back)) &&
			s.keepsOrder(stretch{t6, c.t2, back}, stretch{c.t3, t5, back}, stretch{c.t4, c.t1, c.d}) {
			s.wake(c.t1, c.t2, c.t3, c.t4, t5, t6)
			s.exchange(c.t1, c.t2, t6, t5)
			s.exchange(c.t2, t5, c.t3, c.t4)
			return true
		}
	}
	return false
}

// swapSegments turns a b…c d…e f into a d…e b…c f.
func (s *tourSearch) swapSegments(a, b, c, d, e, f int32) {
	s.wake(a, b, c, d, e, f)
	s.exchange(a, b, e, f)
	s.exchange(a, e, d, c)
	s.exchange(e, c, b, f)
}

// straighten shortens the tour without changing its stops.
func (s *tourSearch) straighten() {
	s.wakeAll()
	for !s.awake.empty() && !s.interrupted() {
		s.reroute(s.awake.pop())
		s.commit()
	}
}
