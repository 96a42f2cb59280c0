package problem

import (
	"container/heap"
	"iter"
	"math"
	"sync"
	"sync/atomic"
)

// cachedLengths bounds the shortest-path lengths that a closure keeps (128 MB).
const cachedLengths = 1 << 24

// closure is the shortest-path metric of other costs. Rows are computed on demand, and the
// oldest are forgotten when the cache is full.
type closure struct {
	base costs
	rows []atomic.Pointer[[]float64]

	mutex  sync.Mutex
	cached []int // sources of the kept rows, oldest first
}

func newClosure(base costs, n int) *closure {
	return &closure{base: base, rows: make([]atomic.Pointer[[]float64], n)}
}

func (c *closure) between(u, v int) float64 {
	if row := c.rows[v].Load(); row != nil {
		return (*row)[u]
	}
	if n := len(c.rows); n > cachedLengths/n && c.rows[u].Load() == nil {
		// Not all rows can be kept, and most questions are about near vertices.
		if length, found := c.nearby(u, v, n/8); found {
			return length
		}
	}
	return c.row(u)[v]
}

// nearby returns the length from source to target, if it finds that by looking at so many edges.
// Its time and memory do not depend on the size of the graph.
func (c *closure) nearby(source, target, edges int) (length float64, found bool) {
	lengths := map[int]pathLength{source: {}}
	for queue := (&frontier{{vertex: source}}); queue.Len() > 0; {
		top := (*queue)[0]
		heap.Pop(queue)
		if top.vertex == target {
			return top.length.high, true
		}
		if top.length != lengths[top.vertex] {
			continue
		}
		for v, cost := range c.base.from(top.vertex) {
			if edges--; edges < 0 {
				return 0, false
			}
			length := top.length.plus(cost)
			if known, seen := lengths[v]; !seen || length.less(known) {
				lengths[v] = length
				queue.add(reached{length, v})
			}
		}
	}
	return math.Inf(1), true
}

func (c *closure) from(u int) iter.Seq2[int, float64] { return finiteEntries(u, c.row(u)) }

func (c *closure) extent() (float64, bool) {
	largest, integer := c.base.extent()
	if _, complete := c.base.(*geometry); !complete {
		largest *= float64(len(c.rows))
	}
	return largest, integer
}

func (c *closure) row(source int) []float64 {
	if row := c.rows[source].Load(); row != nil {
		return *row
	}
	lengths, _ := c.dijkstra(source, -1)
	row := make([]float64, len(lengths))
	for v, length := range lengths {
		row[v] = length.high
	}

	c.mutex.Lock()
	defer c.mutex.Unlock()
	if len(c.cached)*len(row) >= cachedLengths {
		c.rows[c.cached[0]].Store(nil)
		c.cached = c.cached[1:]
	}
	c.cached = append(c.cached, source)
	c.rows[source].Store(&row)
	return row
}

// appendPath appends the vertices after u on a shortest path from u to v.
func (c *closure) appendPath(walk []int, u, v int) []int {
	_, towards := c.dijkstra(v, u)
	for u != v && towards[u] >= 0 {
		u = towards[u]
		walk = append(walk, u)
	}
	return walk
}

// dijkstra returns the lengths from source and each vertex's parent, and stops at target.
func (c *closure) dijkstra(source, target int) (lengths []pathLength, parent []int) {
	lengths, parent = make([]pathLength, len(c.rows)), make([]int, len(c.rows))
	for v := range lengths {
		lengths[v], parent[v] = pathLength{high: math.Inf(1)}, -1
	}
	lengths[source] = pathLength{}
	for queue := (&frontier{{vertex: source}}); queue.Len() > 0; {
		top := (*queue)[0]
		heap.Pop(queue)
		if top.vertex == target {
			break
		}
		if top.length != lengths[top.vertex] {
			continue
		}
		for v, cost := range c.base.from(top.vertex) {
			if length := top.length.plus(cost); length.less(lengths[v]) {
				lengths[v], parent[v] = length, top.vertex
				queue.add(reached{length, v})
			}
		}
	}
	return lengths, parent
}

// pathLength is the unevaluated sum high + low. Its 106 bits add a path's costs without
// rounding, so that the length is rounded once and is the same in both directions.
type pathLength struct{ high, low float64 }

func (a pathLength) plus(cost float64) pathLength {
	high, low := twoSum(a.high, cost)
	high, low = twoSum(high, low+a.low)
	return pathLength{high, low}
}

func (a pathLength) less(b pathLength) bool {
	return a.high < b.high || a.high == b.high && a.low < b.low
}

type reached struct {
	length pathLength
	vertex int
}

// frontier is a [heap.Interface]. Callers read the top before Pop, which spares boxing it.
type frontier []reached

// add is [heap.Push] without the boxing.
func (f *frontier) add(r reached) {
	*f = append(*f, r)
	heap.Fix(f, f.Len()-1)
}

func (f *frontier) Len() int           { return len(*f) }
func (f *frontier) Less(i, j int) bool { return (*f)[i].length.less((*f)[j].length) }
func (f *frontier) Swap(i, j int)      { (*f)[i], (*f)[j] = (*f)[j], (*f)[i] }
func (f *frontier) Push(x any)         { *f = append(*f, x.(reached)) }
func (f *frontier) Pop() any           { *f = (*f)[:len(*f)-1]; return nil }
