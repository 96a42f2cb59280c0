package problem

import (
	"iter"
	"math"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	// cachedLengths bounds the shortest-path lengths that a closure keeps (128 MB).
	cachedLengths = 1 << 24
	// A single length is looked for directly, until that has taken 1/patience of the work of a row.
	patience = 16
)

// closure is the shortest-path metric of other costs. Rows are computed on demand, and the
// oldest are forgotten when the cache is full. Most questions are about near vertices, and
// are answered without a row, in a time that does not depend on the size of the graph.
type closure struct {
	base     costs
	rowWork  int // the edges that the search for a row looks at
	rows     []atomic.Pointer[[]float64]
	searches sync.Pool

	mutex  sync.Mutex
	cached []int // sources of the kept rows, oldest first
}

func newClosure(base costs, n int) *closure {
	c := &closure{base: base, rows: make([]atomic.Pointer[[]float64], n), rowWork: n * min(n, math.MaxInt/n)}
	var sweep *sweep
	switch base := base.(type) {
	case *adjacency:
		c.rowWork = len(base.head)
	case *geometry:
		sweep = newSweep(base)
	}
	c.searches.New = func() any { return newDijkstra(base, sweep, n) }
	return c
}

// search starts from source, and passes over what lies beyond the radius. The caller puts it back in the pool.
func (c *closure) search(source int, radius float64) *dijkstra {
	d := c.searches.Get().(*dijkstra)
	d.start(source, radius)
	return d
}

func (c *closure) between(u, v int) float64 {
	if row := c.rows[v].Load(); row != nil {
		return (*row)[u]
	}
	if c.rows[u].Load() == nil {
		if length, found := c.nearby(u, v); found {
			return length
		}
	}
	return c.row(u)[v]
}

// nearby returns the length from source to target, unless a row would be the better way to find it.
func (c *closure) nearby(source, target int) (length float64, found bool) {
	d := c.search(source, c.base.between(source, target))
	defer c.searches.Put(d)
	for v, length := range d.settle {
		if v == target {
			return length, true
		}
		if d.work > c.rowWork/patience {
			return 0, false
		}
	}
	return math.Inf(1), true
}

func (c *closure) from(u int) iter.Seq2[int, float64] { return finiteEntries(u, c.row(u)) }

// outwards yields the vertices that source can reach, by increasing length.
func (c *closure) outwards(source int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		d := c.search(source, math.Inf(1))
		defer c.searches.Put(d)
		for v, length := range d.settle {
			if v != source && !yield(v, length) {
				return
			}
		}
	}
}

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
	row := slices.Repeat([]float64{math.Inf(1)}, len(c.rows))
	row[source] = 0
	for v, length := range c.outwards(source) {
		row[v] = length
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
	if u == v {
		return walk
	}
	d := c.search(v, c.base.between(u, v))
	defer c.searches.Put(d)
	for w := range d.settle {
		if w != u {
			continue
		}
		for ; u != v; walk = append(walk, u) {
			u = int(d.parent[u])
		}
		break
	}
	return walk
}
