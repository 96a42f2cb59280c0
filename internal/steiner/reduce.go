package steiner

// Reductions that need no bound. Each is applied to the graph that the one before it left, so
// ties are safe: some optimal tree survives, or has been offered as a solution.

import "github.com/prizecut/prizecut/internal/unionfind"

// simplify applies the cheap tests while they pay, and reports whether a graph is left to search.
func (s *search) simplify(g *graph) bool {
	for {
		g.compact()
		before := g.size()
		s.spend(2 * before)
		p := peeler{search: s, g: g, required: len(g.required), penalties: g.penalties}
		if !p.run() {
			return false
		}
		if p.changed {
			g.compact()
		}
		if g.contract() {
			g.compact()
		}
		if len(g.vertices) == 0 {
			return false
		}
		if s.stopped || 20*(before-g.size()) <= before {
			return true
		}
	}
}

// peeler removes vertices of degree 0, 1 and 2.
type peeler struct {
	search    *search
	g         *graph
	required  int
	penalties int64
	degree    []int32
	pending   []int32
	changed   bool
}

// run reports whether trees are left that it has not offered.
func (p *peeler) run() bool {
	g := p.g
	p.degree = make([]int32, len(g.vertices))
	for v := range g.order() {
		if p.degree[v] = int32(len(g.at(v))); p.degree[v] <= 2 {
			p.pending = append(p.pending, v)
		}
	}
	for ; len(p.pending) > 0; p.pending = p.pending[1:] {
		v := p.pending[0]
		x := &g.vertices[v]
		if x.gone {
			continue
		}
		p.offerAlone(x)
		switch ends := p.arcsLeft(v); p.degree[v] {
		case 0:
			if x.required() {
				return false
			}
			p.remove(v, x.penalty)
		case 1:
			p.fold(v, ends[0])
		case 2:
			p.bypass(v, ends[0], ends[1])
		}
	}
	return true
}

func (p *peeler) offerAlone(x *vertex) {
	switch value := p.g.offset + p.penalties; {
	case p.required == 0:
		p.search.offer(value-x.penalty, x.piece)
	case p.required == 1 && x.required():
		p.search.offer(value, x.piece)
	}
}

func (p *peeler) arcsLeft(v int32) (left [2]*arc) {
	arcs, k := p.g.at(v), 0
	for i := range arcs {
		if !p.g.edges[arcs[i].edge].gone() {
			left[k] = &arcs[i]
			k++
		}
	}
	return left
}

func (p *peeler) setPenalty(v int32, penalty int64) {
	x := &p.g.vertices[v]
	if x.required() {
		p.required--
	} else {
		p.penalties -= x.penalty
	}
	if x.penalty = min(penalty, infinite); x.required() {
		p.required++
	} else {
		p.penalties += penalty
	}
}

// remove takes v away, at a price that every tree pays.
func (p *peeler) remove(v int32, price int64) {
	p.setPenalty(v, 0)
	p.g.offset += price
	p.g.vertices[v].gone, p.changed = true, true
}

// fold decides a leaf: it goes with its neighbour if its penalty is more than the edge costs.
func (p *peeler) fold(v int32, a *arc) {
	x, e, y := p.g.vertices[v], &p.g.edges[a.edge], &p.g.vertices[a.to]
	if x.penalty > e.cost {
		y.trace = join(y.trace, e.trace, x.trace)
		p.setPenalty(a.to, merged(x.penalty, y.penalty, e.cost))
	}
	p.remove(v, min(x.penalty, e.cost))
	e.remove()
	if p.degree[a.to]--; p.degree[a.to] <= 2 {
		p.pending = append(p.pending, a.to)
	}
}

// bypass joins the two edges at v into one, if v is not worth either as a leaf.
func (p *peeler) bypass(v int32, a, b *arc) {
	g := p.g
	x, e, f := g.vertices[v], &g.edges[a.edge], &g.edges[b.edge]
	if a.to == b.to || x.penalty > min(e.cost, f.cost) {
		return
	}
	*e = edge{cost: e.cost + f.cost - x.penalty, trace: join(e.trace, f.trace, x.trace), u: a.to, v: b.to}
	f.remove()
	g.arcs[a.twin], g.arcs[b.twin] = arc{e.cost, b.to, a.edge, b.twin}, arc{e.cost, a.to, a.edge, a.twin}
	p.remove(v, x.penalty)
}

// merged returns the penalty of two vertices that are joined by an edge whose cost is prepaid.
func merged(a, b, cost int64) int64 {
	if max(a, b) == infinite {
		return infinite
	}
	return a + b - cost
}

// contract merges the ends of each edge of a minimum spanning forest that costs no more than
// either penalty. A tree with one end may as well take the other, and a tree with both has an
// edge between them that is no cheaper.
func (g *graph) contract() (changed bool) {
	forest, pieces := unionfind.New(len(g.vertices)), unionfind.New(len(g.vertices))
	for _, e := range g.edges {
		if !forest.Union(int(e.u), int(e.v)) {
			continue
		}
		u, v := pieces.Find(int(e.u)), pieces.Find(int(e.v))
		if e.cost > min(g.vertices[u].penalty, g.vertices[v].penalty) {
			continue
		}
		if pieces.Union(u, v); pieces.Find(u) != u {
			u, v = v, u
		}
		x, y := &g.vertices[u], &g.vertices[v]
		x.penalty, x.trace = merged(x.penalty, y.penalty, e.cost), join(x.trace, y.trace, e.trace)
		y.gone, changed = true, true
		g.offset += e.cost
	}
	for i := 0; changed && i < len(g.edges); i++ {
		e := &g.edges[i]
		e.u, e.v = int32(pieces.Find(int(e.u))), int32(pieces.Find(int(e.v)))
	}
	return changed
}

// detourArcs limits the search for detours from one vertex, beyond its own arcs.
const detourArcs = 120

// detour is a path, as far as the special distance goes. The length of a stretch is its cost less
// the penalties inside it.
type detour struct {
	longest int64 // of all stretches
	open    int64 // the longest stretch that would go on through the end, or 0
	source  int32 // plus one
	direct  bool  // the path is one edge
	settled bool
}

// removeDetoured removes each edge for whose ends it finds another path with no stretch longer
// than the edge. Some stretch of it would mend a tree that loses the edge.
func (s *search) removeDetoured(g *graph) {
	paths := make([]detour, len(g.vertices))
	var q queue
	for source := int32(0); source < g.order() && !s.stopped; source++ {
		own := g.at(source)
		if len(own) < 2 {
			continue
		}
		limit, scanned := own[len(own)-1].cost, 0
		paths[source] = detour{source: source + 1, settled: true}
		for q = append(q[:0], entry{0, source}); len(q) > 0 && scanned < detourArcs+2*len(own); {
			v := q.pop().vertex
			if v != source && paths[v].settled {
				continue
			}
			paths[v].settled = true
			path := paths[v]
			for _, a := range g.at(v) {
				stretch := path.open + a.cost
				if scanned++; stretch > limit || scanned > 2*(detourArcs+len(own)) {
					break
				}
				longest, known := max(path.longest, stretch), &paths[a.to]
				if known.source == source+1 && (known.settled || longest > known.longest) || g.edges[a.edge].gone() {
					continue
				}
				*known = detour{longest, max(0, stretch-g.vertices[a.to].penalty), source + 1, v == source, false}
				q.push(longest, a.to)
			}
		}
		for _, a := range own {
			if path := paths[a.to]; path.source == source+1 && !path.direct && path.longest <= a.cost {
				g.edges[a.edge].remove()
			}
		}
		s.spend(2 * scanned)
	}
}
