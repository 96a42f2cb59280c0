package localsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

// A search is a series of annealing runs. The first is short and cool, and polishes the start.
// The next start from random regions and fill a pool, and the later ones from a cross of two
// tours in the pool: one within a random ball and the other outside it. Runs grow slowly longer.

// candidate is a tour that is feasible by its totals. Its order is empty if there is none.
type candidate struct {
	order []int32
	totals
}

type tourSearch struct {
	tour
	landscape
	instance  *problem.Instance
	options   Options
	rng       *rand.Rand
	roundings int

	done       <-chan struct{}
	ended      bool
	nextPoll   int64
	nextRecord int64
	nextReport int64

	best    incumbent
	runBest candidate
	pool    []candidate

	step             int64
	before           []memory
	awake, droppable queue
	ranking          ranking
	loose, gaps      []int32 // the vertices that a perturbation is placing, and the ends of its cuts
}

func newTourSearch(in *problem.Instance, options Options) *tourSearch {
	return &tourSearch{
		landscape: landscape{goal: in.Goal(), limit: in.Limit()},
		instance:  in,
		options:   options,
		rng:       rand.New(rand.NewPCG(options.Seed, 0)),
	}
}

func (s *tourSearch) Search(ctx context.Context, start problem.Solution, effort Effort) (problem.Solution, bool) {
	return s.solve(ctx, start, effort, func() sketch {
		var order []int32
		for _, v := range slices.Concat(start.Routes...) {
			if v >= 0 && v < s.n {
				order = append(order, int32(v))
			}
		}
		if len(order) == 0 {
			return s.sketchFirst()
		}
		k := s.newSketch()
		k.trace(order, func(int32) bool { return true })
		return k
	})
}

func (s *tourSearch) Round(ctx context.Context, point problem.Fractional, effort Effort) (problem.Solution, bool) {
	return s.solve(ctx, problem.Solution{}, effort, func() sketch { return s.sketchPoint(point) })
}

func (s *tourSearch) solve(
	ctx context.Context, start problem.Solution, effort Effort, draw func() sketch,
) (problem.Solution, bool) {
	s.best = incumbent{in: s.instance, improved: s.options.Improved}
	s.best.offer(start)
	s.offerTrivial()
	if s.prepare(ctx) {
		end := int64(math.MaxInt64)
		if int64(effort) < (end-s.work)/ticksPerEffort {
			end = s.work + int64(max(0, effort))*ticksPerEffort
		}
		s.evolve(draw(), end)
	}
	return s.best.solution, s.best.found
}

// offerTrivial offers the empty tour and the best single vertex.
func (s *tourSearch) offerTrivial() {
	in, best, bestValue := s.instance, -1, -1.0
	for v := range in.Size() {
		if in.Required(v) {
			best = v
			break
		}
		value := in.Penalty(v)
		if s.goal == problem.Budget {
			value = in.Prize(v)
		}
		if value > bestValue && (s.goal != problem.Quota || in.Prize(v) >= s.limit) {
			best, bestValue = v, value
		}
	}
	if best >= 0 {
		s.best.offer(in.Cycle([]int{best}))
	}
}

// prepare readies a call, and reports whether there is time to make it.
func (s *tourSearch) prepare(ctx context.Context) bool {
	if s.network == nil {
		g, err := newNetwork(ctx, s.instance, s.options.Index)
		if err != nil {
			return false
		}
		s.tour, s.before = newTour(g), make([]memory, g.n)
		s.awake, s.droppable = newQueue(g.n), newQueue(g.n)
	}
	s.awake.clear()
	s.droppable.clear()
	s.done, s.ended, s.nextPoll, s.pool = ctx.Done(), false, 0, nil
	return !s.interrupted()
}

// interrupted reports whether the context has ended. It is cheap enough for inner loops.
func (s *tourSearch) interrupted() bool {
	if s.work >= s.nextPoll {
		s.nextPoll = s.work + 10*ticksPerEffort
		select {
		case <-s.done:
			s.ended = true
		default:
		}
	}
	return s.ended
}

// evolve makes runs until the work reaches end.
func (s *tourSearch) evolve(k sketch, end int64) {
	if !slices.Contains(k.chosen, true) {
		k = s.sketchFirst()
	}
	s.run(k, end, 0.2, 0.2)
	for runs := 1; s.work < end && !s.interrupted(); runs++ {
		length := 1 + float64(runs)/50
		if len(s.pool) < 2 || runs < int(Tune[5]) || s.rng.IntN(8) == 0 {
			times := 0.7 + 1.8*s.rng.Float64()
			if s.goal == problem.Penalty {
				times -= 0.7
			}
			s.run(s.sketchRegion(s.someCentre(false), times), end, length, 1)
		} else {
			s.run(s.sketchCross(), end, length, Tune[8])
		}
	}
}

// sketchFirst is the sketch for a search that is given nothing to start from.
func (s *tourSearch) sketchFirst() sketch { return s.sketchRegion(s.someCentre(true), 1.3) }

// someCentre returns a random vertex that a tour may reach, or with home a required one if any.
func (s *tourSearch) someCentre(home bool) int32 {
	v, anchor := int32(s.rng.IntN(s.n)), int32(slices.Index(s.required, true))
	if anchor < 0 {
		return v
	}
	if home {
		return anchor
	}
	arcs := s.byDistance(anchor)
	for s.goal == problem.Budget && len(arcs) > 2 && 2*arcs[len(arcs)-1].cost > s.limit {
		arcs = arcs[:len(arcs)-1]
	}
	return arcs[s.rng.IntN(len(arcs))].to
}

// sketchCross takes one tour of the pool within a random ball, and another outside it.
func (s *tourSearch) sketchCross() sketch {
	i := s.rng.IntN(len(s.pool))
	j := (i + 1 + s.rng.IntN(len(s.pool)-1)) % len(s.pool)
	inner, outer := s.pool[max(i, j)].order, s.pool[min(i, j)].order
	arcs := s.byDistance(inner[s.rng.IntN(len(inner))])
	inside := make([]bool, s.n)
	for _, e := range arcs[:1+int(float64(len(arcs)-1)*(0.1+0.4*s.rng.Float64()))] {
		inside[e.to] = true
	}
	k := s.newSketch()
	k.trace(inner, func(v int32) bool { return inside[v] })
	k.trace(outer, func(v int32) bool { return !inside[v] })
	return k
}

// run builds a tour, anneals it for a multiple of the usual length, and keeps the best it saw.
func (s *tourSearch) run(k sketch, end int64, length, heat float64) {
	s.runBest = candidate{}
	s.build(k)
	s.record()
	s.straighten()
	s.settle()
	usual := Tune[4] * ticksPerEffort * float64(s.size()+4)
	if work := min(int64(length*usual), end-s.work); work > 0 {
		s.anneal(work, heat*min(1, float64(work)/(length*usual)))
		s.settle()
		if len(s.runBest.order) > 0 && s.better(&s.runBest.totals, &s.totals) && !s.interrupted() {
			s.load(s.runBest.order)
			s.settle()
		}
	}
	if len(s.runBest.order) > 0 {
		s.report()
		s.admit(s.runBest)
	}
}

// straighten shortens the tour without changing its stops.
func (s *tourSearch) straighten() {
	s.wakeAll()
	for !s.awake.empty() && !s.interrupted() {
		s.reroute(s.awake.pop())
		s.commit()
	}
}

// record keeps the tour if it is feasible and the best of this run.
func (s *tourSearch) record() {
	if s.missingEdges > 0 || !s.withinLimit(&s.totals) ||
		len(s.runBest.order) > 0 && !s.better(&s.totals, &s.runBest.totals) {
		return
	}
	s.runBest = candidate{s.appendOrder(s.runBest.order[:0]), s.totals}
	// Copies and reports take linear time, so on long tours they are spaced out.
	s.nextRecord = s.work + 8*int64(max(0, s.size()-1000))
	if s.work >= s.nextReport {
		s.report()
	}
}

// report hands the best tour of this run to the evaluator, unless it is clearly no improvement.
func (s *tourSearch) report() {
	c := &s.runBest
	objective := (c.length + c.penalty) * (1 - problem.Tolerance)
	if s.goal == problem.Budget {
		objective = c.prize * (1 + problem.Tolerance)
	}
	if s.best.found && s.in.Better(s.best.objective, objective) {
		return
	}
	stops := make([]int, len(c.order))
	for i, v := range c.order {
		stops[i] = int(v)
	}
	s.best.offer(s.in.Cycle(stops))
	s.work += 10 * int64(s.n)
	s.nextReport = s.work + 300*int64(s.n)
}

// admit puts c into the pool, which is kept best first. Of two tours that share nearly all
// their edges only the better stays, so that the pool remains varied.
func (s *tourSearch) admit(c candidate) {
	link := slices.Repeat([][2]int32{{-1, -1}}, s.n)
	for i, v := range c.order {
		w := c.order[(i+1)%len(c.order)]
		link[v][forward], link[w][backward] = w, v
	}
	alike := func(other candidate) bool {
		different := 0
		for i, v := range other.order {
			if w := other.order[(i+1)%len(other.order)]; link[v][0] != w && link[v][1] != w {
				different++
			}
		}
		s.work += int64(len(other.order))
		return 10*different <= len(other.order)
	}
	rank := 0
	for ; rank < len(s.pool) && !s.better(&c.totals, &s.pool[rank].totals); rank++ {
		if alike(s.pool[rank]) {
			return
		}
	}
	s.pool = slices.Concat(s.pool[:rank], []candidate{c}, slices.DeleteFunc(s.pool[rank:], alike))
	s.pool = s.pool[:min(len(s.pool), int(Tune[5]))]
}
