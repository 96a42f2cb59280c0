package separation

// stamps is a set of vertices or nodes that is emptied in constant time.
type stamps struct {
	stamp  []int
	latest int
}

func newStamps(n int) stamps { return stamps{stamp: make([]int, n), latest: 1} }

func (s *stamps) has(v int) bool { return s.stamp[v] == s.latest }

func (s *stamps) add(members ...int) {
	for _, v := range members {
		s.stamp[v] = s.latest
	}
}

// only empties the set, and then adds members.
func (s *stamps) only(members []int) {
	s.latest++
	s.add(members...)
}
