package certificate

import "math/big"

// family is a collection of sets of nodes, each with a weight.
type family struct {
	total   []big.Int // at each node, the weight of the sets that hold it
	sets    [][]int32 // the sets that hold a node and a second one
	weights []big.Int // of each such set
	holds   []int32   // for each such set, some node that it holds
	marked  int32     // the node whose sets were all just marked in holds, or −1

	both, entered, left big.Int // scratch
}

func newFamily(nodes int) *family {
	return &family{total: make([]big.Int, nodes), sets: make([][]int32, nodes)}
}

func (f *family) clear() {
	for v := range f.total {
		f.total[v].SetInt64(0)
		f.sets[v] = f.sets[v][:0]
	}
	f.weights, f.holds, f.marked = f.weights[:0], f.holds[:0], -1
}

func (f *family) add(set []int, weight *big.Int) {
	for _, v := range set {
		f.total[v].Add(&f.total[v], weight)
	}
	if len(set) < 2 {
		return
	}
	for _, v := range set {
		f.sets[v] = append(f.sets[v], int32(len(f.weights)))
	}
	f.weights, f.holds, f.marked = append(f.weights, *new(big.Int).Set(weight)), append(f.holds, int32(set[0])), -1
}

// crossed returns the weight of the sets that the way from u to v enters, and of those that it leaves.
// The next call overwrites them.
func (f *family) crossed(u, v int32) (entered, left *big.Int) {
	if f.marked != u {
		f.marked = u
		for _, set := range f.sets[u] {
			f.holds[set] = u
		}
	}
	f.both.SetInt64(0)
	for _, set := range f.sets[v] {
		if f.holds[set] == u {
			f.both.Add(&f.both, &f.weights[set])
		}
	}
	return f.entered.Sub(&f.total[v], &f.both), f.left.Sub(&f.total[u], &f.both)
}
