package moat

import "slices"

const noAlarm = -1

// An alarm is a node of a pairing heap. Its key is relative to its parent's,
// so that a whole heap shifts when its root's key does.
type alarm[T amount] struct {
	key            T
	end            int32 // 2e or 2e+1, for the two ends of edge e
	child, sibling int32
}

// alarms stores all heaps. A heap is the number of its root.
type alarms[T amount] struct {
	less    func(a, b T) bool
	nodes   []alarm[T]
	current []int32 // the one alarm of each end that counts, or noAlarm if it has had none
	spare   int32   // a list of unused nodes
}

func newAlarms[T amount](less func(a, b T) bool, ends, room int) alarms[T] {
	return alarms[T]{less: less, nodes: make([]alarm[T], 0, room), current: slices.Repeat([]int32{noAlarm}, ends), spare: noAlarm}
}

func (h *alarms[T]) meld(a, b int32) int32 {
	if a == noAlarm || b == noAlarm {
		return max(a, b)
	}
	if h.less(h.nodes[b].key, h.nodes[a].key) {
		a, b = b, a
	}
	above, below := &h.nodes[a], &h.nodes[b]
	below.key, below.sibling, above.child = below.key-above.key, above.child, b
	return a
}

// set gives an end a new alarm. Its old one stays in the heap, and no longer counts.
func (h *alarms[T]) set(heap *int32, end int32, key T) {
	i := h.spare
	if i == noAlarm {
		i, h.nodes = int32(len(h.nodes)), append(h.nodes, alarm[T]{})
	} else {
		h.spare = h.nodes[i].sibling
	}
	h.nodes[i], h.current[end] = alarm[T]{key: key, end: end, child: noAlarm, sibling: noAlarm}, i
	*heap = h.meld(*heap, i)
}

// pop removes a heap's first alarm, and returns its end and whether it counts.
func (h *alarms[T]) pop(heap *int32) (end int32, current bool) {
	root := *heap
	first := h.nodes[root]
	h.nodes[root].sibling, h.spare = h.spare, root

	// Meld the children in pairs, and then the pairs from last to first.
	pairs := int32(noAlarm)
	for next := first.child; next != noAlarm; {
		a, b := next, h.nodes[next].sibling
		if next = noAlarm; b != noAlarm {
			next = h.nodes[b].sibling
		}
		pair := h.meld(a, b)
		h.nodes[pair].sibling, pairs = pairs, pair
	}
	rest := int32(noAlarm)
	for pairs != noAlarm {
		pair := pairs
		pairs = h.nodes[pair].sibling
		rest = h.meld(rest, pair)
	}
	if *heap = rest; rest != noAlarm {
		h.nodes[rest].key += first.key
	}
	return first.end, h.current[first.end] == root
}
