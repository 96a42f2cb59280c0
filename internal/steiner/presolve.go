package steiner

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

const (
	// roundingShare of the objective may be lost to the grid, and as much again to near ties.
	roundingShare = problem.Tolerance / 16
	// The default allowance of work.
	baseWork, workPerEdge = 50_000_000, 1000
	// maxCutEntries limits the total size of the sets from Ascend, for each vertex and edge.
	maxCutEntries = 100
)

var errNotPenaltyTree = errors.New("steiner: the problem is not a tree under penalties")

// Presolve reduces a tree problem under penalties and searches it, until it is solved or the work
// is spent. It leaves at most one part. The end of the context is no error.
func Presolve(ctx context.Context, in *problem.Instance, options Options) (Result, error) {
	if in.Shape() != problem.Tree || in.Goal() != problem.Penalty {
		return Result{}, errNotPenaltyTree
	}
	p := presolver{in: in, options: options, objective: math.Inf(1)}
	p.offer(options.Start)
	p.offer(problem.Solution{Vertices: []int{loneVertex(in)}})
	edges, ok := listEdges(ctx, in)
	for ok && !p.closed() {
		ceiling := p.objective
		g, unit := newGraph(in, edges, ceiling)
		done, stopped := p.search(ctx, g, unit)
		// A tree has fewer than 2n terms, each of which lost less than a unit.
		fine := in.IntegerObjective() || unit.amount(2*int64(in.Size())) <= roundingShare*p.Bound
		switch {
		case p.closed() || stopped:
			return p.Result, nil
		case fine && !done:
			part, err := g.part(unit, p.Bound)
			if err == nil {
				p.Parts = []Part{part}
				return p.Result, nil
			}
			ok = false // merged amounts have outgrown what an instance may hold
		default:
			ok = p.objective < ceiling/2 // a lower ceiling may give a finer grid
		}
	}
	if !p.closed() {
		p.Parts = []Part{whole(in, p.Bound)}
	}
	return p.Result, nil
}

// loneVertex returns the best tree of one vertex, if there is any.
func loneVertex(in *problem.Instance) int {
	best := in.Anchor()
	if best < 0 {
		best = 0
		for v := range in.Size() {
			if in.Penalty(v) > in.Penalty(best) {
				best = v
			}
		}
	}
	return best
}

// presolver keeps the result in the instance's own terms.
type presolver struct {
	Result
	in        *problem.Instance
	options   Options
	objective float64
}

func (p *presolver) closed() bool {
	return math.IsInf(p.Bound, 1) || p.Found && p.in.Closes(p.objective, p.Bound)
}

func (p *presolver) offer(s problem.Solution) (better bool) {
	value, err := p.in.Evaluate(s)
	if better = err == nil && value.Objective < p.objective; better {
		p.Solution, p.Found, p.objective = s, true, value.Objective
	}
	return better
}

// search reports whether g was searched in full, and whether the run was told to end.
func (p *presolver) search(ctx context.Context, g *graph, unit grid) (done, stopped bool) {
	s := newSearch(ctx, cmp.Or(p.options.Work, baseWork+workPerEdge*int64(len(g.edges))), p.in.IntegerObjective())
	s.markBest(p.in.Size(), p.Solution)
	if p.Found && p.objective < unit.amount(s.upper) {
		s.setUpper(unit.floor(p.objective))
	}
	s.report = func() {
		news := s.found != nil && p.offer(s.found.solution())
		if s.found = nil; news {
			s.markBest(p.in.Size(), p.Solution)
		}
		bound := min(unit.amount(min(s.lower, s.cutoff())), p.objective)
		if !p.Found && s.lower >= s.cutoff() {
			bound = math.Inf(1)
		}
		if bound > p.Bound {
			p.Bound, news = bound, true
		}
		if news && p.Found && p.options.Progress != nil && !s.stopped {
			s.stopped = p.options.Progress(p.Solution, p.Bound)
		}
	}
	if done = s.solve(g); done {
		s.lower = infinite
	}
	s.report()
	return done, s.stopped
}

func (s *search) markBest(n int, best problem.Solution) {
	s.inBest = refill(s.inBest, n, false)
	for _, v := range best.Visited() {
		s.inBest[v] = true
	}
}

// Ascend runs one dual ascent, without reductions, on a tree problem under penalties with an
// anchor. It returns the cuts that it raised, up to a total size linear in the graph's, and the
// saturated arcs as (tail, head). A complete graph that is too large to list gives neither.
func Ascend(ctx context.Context, in *problem.Instance) (cuts []Cut, saturated [][2]int32, err error) {
	if in.Shape() != problem.Tree || in.Goal() != problem.Penalty {
		return nil, nil, errNotPenaltyTree
	}
	root := int32(in.Anchor())
	if root == none {
		return nil, nil, errors.New("steiner: the ascent needs a root or a required vertex")
	}
	edges, ok := listEdges(ctx, in)
	if !ok {
		return nil, nil, ctx.Err()
	}
	g, _ := newGraph(in, edges, math.Inf(1))
	g.compact()
	room := maxCutEntries * g.size()
	d := ascent{meter: &meter{ctx: ctx}, raised: func(set []int32, payer int32) {
		if len(set) <= room {
			room -= len(set)
			cuts = append(cuts, Cut{Set: slices.Sorted(slices.Values(set)), Vertex: payer})
		}
	}}
	order := make([]int32, len(g.vertices))
	for v := range order {
		order[v] = int32(v)
	}
	d.run(g, root, infinite/2, order)
	for a, x := range g.arcs {
		if head := g.arcs[x.twin].to; d.reduced[a] == 0 && head != root {
			saturated = append(saturated, [2]int32{x.to, head})
		}
	}
	return cuts, saturated, ctx.Err()
}
