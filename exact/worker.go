package exact

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/prizecut/prizecut/internal/relax"
	"github.com/prizecut/prizecut/lp"
)

// Cutting ends when a window of rounds has closed less than this part of the gap.
const (
	rootWindow   = 12
	rootProgress = 0.01
	nodeWindow   = 3
	nodeProgress = 0.05
)

// worker solves nodes, one at a time, on an LP of its own.
type worker struct {
	*search
	engine     *relax.Engine
	brancher   brancher
	heuristics *heuristics
	// eliminatedAt is the cutoff for which the root's proof last eliminated variables.
	eliminatedAt float64
	// alone means that this is the first worker, and has yet to recruit the others.
	alone bool
}

func (s *search) newWorker(number int) *worker {
	return &worker{search: s, heuristics: newHeuristics(s, number), eliminatedAt: math.Inf(1), alone: number == 0}
}

// work solves nodes, from n on, until the search ends. It closes the engine.
func (w *worker) work(ctx context.Context, engine *relax.Engine, n *node) error {
	defer engine.Close()
	w.engine, w.brancher = engine, brancher{w.histories, engine}
	if w.debug.solution != nil {
		engine.Watch(*w.debug.solution, w.debugObjective())
	}
	for n != nil {
		w.seekHelp(ctx)
		children, err := w.process(ctx, n)
		if err != nil {
			return err
		}
		n = w.next(ctx, n, children)
	}
	return nil
}

func (w *worker) seekHelp(ctx context.Context) {
	if w.alone && (w.engine.Work > soloWork || w.debug.eagerThreads) {
		w.alone = false
		w.recruit(ctx, w.engine)
	}
}

// process solves a node, and returns the children that replace it, the more promising first.
func (w *worker) process(ctx context.Context, n *node) ([]*node, error) {
	if open, err := w.enter(ctx, n); err != nil || !open {
		return nil, err
	}
	w.locked(func() { w.solved++ })
	for again := false; ; again = true {
		outcome, err := w.engine.Solve(ctx, w.goal(ctx, n))
		w.raise(n, outcome.Bound)
		n.prove(outcome.Proof)
		if errors.Is(err, lp.ErrNumerical) && !errors.Is(err, relax.ErrExcluded) {
			return w.splitBlindly(n), nil
		}
		if err != nil {
			return nil, err
		}
		w.brancher.learn(n, outcome, w.cutoff())
		if outcome.Status == relax.Pruned {
			return nil, w.checkPruning()
		}

		point := w.engine.Point()
		if point.Integral() {
			w.offer(w.formulation.Decode(point))
		}
		if n.bound <= w.cutoff() {
			w.heuristics.atNode(ctx, w.engine, n.parent == nil)
		}
		if open, err := w.tighten(ctx, n, outcome.Proof); err != nil || !open {
			return nil, errors.Join(err, w.checkPruning())
		}
		if choices := w.engine.Choices(); len(choices) > 0 {
			return w.split(n, w.brancher.choose(ctx, choices, sumChoices(w.in, w.engine), w.cutoff())), ctx.Err()
		}
		// Fixing may have taken every fractional variable, and then the LP moves.
		if point.Integral() || again {
			return w.splitBlindly(n), nil
		}
	}
}

// enter gives the engine the node's domain and basis, and reports whether anything is left of it.
func (w *worker) enter(ctx context.Context, n *node) (open bool, err error) {
	cutoff := w.cutoff()
	if n.bound > cutoff {
		return false, nil
	}
	var rootProof *relax.Multipliers
	w.locked(func() { rootProof = w.rootProof })
	if rootProof != nil && cutoff < w.eliminatedAt {
		w.eliminatedAt = cutoff
		w.root.prove(rootProof)
		if open, err = w.engine.Eliminate(ctx, rootProof, cutoff); err != nil || !open {
			return false, err
		}
	}
	w.engine.Widen()
	for ancestor := n; ancestor != nil; ancestor = ancestor.parent {
		if !w.engine.Narrow(ancestor.fixes) {
			return false, nil
		}
	}
	if n.basis != nil {
		w.engine.Restore(n.basis)
		n.basis = nil
	}
	if choice := n.origin.choice; choice.OnRows() {
		w.engine.Assume(choice.Rows[n.origin.side])
	}
	return true, nil
}

func (w *worker) goal(ctx context.Context, n *node) relax.Goal {
	if n.parent != nil {
		return relax.Goal{Cutoff: w.cutoff(), Window: nodeWindow, Progress: nodeProgress}
	}
	return relax.Goal{Cutoff: w.cutoff(), Window: rootWindow, Progress: rootProgress, Thorough: true, Round: func(bound float64) float64 {
		w.raise(n, bound)
		w.seekHelp(ctx)
		if w.engine.Point() != nil && n.bound <= w.cutoff() {
			w.heuristics.atNode(ctx, w.engine, false)
		}
		if w.satisfied() && n.bound <= w.cutoff() {
			w.stop()
		}
		return w.cutoff()
	}}
}

// tighten fixes variables by reduced cost: at the root for the whole search, and elsewhere for the subtree.
func (w *worker) tighten(ctx context.Context, n *node, duals *relax.Multipliers) (open bool, err error) {
	cutoff := w.cutoff()
	switch {
	case n.bound > cutoff:
		return false, nil
	case duals == nil:
		return true, nil
	case n.parent == nil:
		w.locked(func() { w.rootProof = duals })
		w.eliminatedAt = cutoff
		return w.engine.Eliminate(ctx, duals, cutoff)
	}
	fixes, open, err := w.engine.Tighten(ctx, duals, cutoff)
	n.fixes = append(n.fixes, fixes...)
	return open, err
}

func (w *worker) split(n *node, d decision) []*node {
	basis := w.engine.Snapshot()
	children, records := make([]*node, 2), n.record.Branch(w.engine.Rule(d.choice))
	for side := range children {
		children[side^d.first] = &node{
			parent: n, fixes: d.choice.Fixes(side), bound: n.bound, basis: basis, record: records[side],
			origin: branching{d.choice, side, w.engine.Objective(), !d.blind},
		}
	}
	return children
}

// splitBlindly deals with a node whose LP failed, or is integral without closing the node.
func (w *worker) splitBlindly(n *node) []*node {
	choice, ok := w.engine.AnyChoice()
	if w.abandons(n, ok) {
		return nil
	}
	// A basis that is feasible only to a tolerance would keep its weak multipliers in the children.
	w.engine.Restart()
	return w.split(n, decision{choice: choice, blind: true})
}

func (w *worker) debugObjective() float64 {
	value, _ := w.in.Evaluate(*w.debug.solution)
	return relax.Sense(w.in) * value.Objective
}

// checkPruning fails if the node being closed holds the debug solution, and that is still wanted.
func (w *worker) checkPruning() error {
	if w.debug.solution != nil && w.debugObjective() <= w.cutoff() && w.engine.Allows() {
		return fmt.Errorf("%w by pruning", relax.ErrExcluded)
	}
	return nil
}
