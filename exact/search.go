package exact

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/prizecut/prizecut/internal/nearest"
	"github.com/prizecut/prizecut/internal/proof"
	"github.com/prizecut/prizecut/internal/relax"
	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/problem"
)

// blindSplitsPerVertex limits the nodes that are split without the LP's guidance. Later ones
// are abandoned with the bound that they have.
const blindSplitsPerVertex = 20

// search is the state of one branch-and-cut. Its figures are in the engine's sense: lower is better.
type search struct {
	in      *problem.Instance
	options Options
	debug   debugging

	index      *nearest.Index
	best       *incumbent
	heuristics *heuristics
	brancher   brancher

	formulation relax.Formulation
	engine      *relax.Engine
	root        *node
	// rootProof eliminates variables again whenever the cutoff falls below eliminatedAt.
	rootProof    *relax.Multipliers
	eliminatedAt float64

	// Every solution at or below the cutoff is in current, in open, or has a bound of at least abandoned.
	current   *node
	open      openNodes
	abandoned float64
	trivial   float64

	created, solved, blindSplits int
	// stop ends the search early, as the end of the caller's context does.
	stop context.CancelFunc
}

func newSearch(in *problem.Instance, options Options, debug debugging, record *proof.Search) *search {
	s := &search{
		in: in, options: options, debug: debug, index: nearest.New(in), best: newIncumbent(in),
		root: &node{bound: relax.TrivialBound(in), record: record.Begin()}, abandoned: math.Inf(1), eliminatedAt: math.Inf(1),
	}
	s.trivial, s.current, s.heuristics = s.root.bound, s.root, newHeuristics(s)
	return s
}

// solve runs the search. The end of ctx is not an error.
func (s *search) solve(ctx context.Context) error {
	ctx, s.stop = context.WithCancel(ctx)
	defer s.stop()
	if err := s.run(ctx); err != nil && ctx.Err() == nil {
		return err
	}
	return nil
}

func (s *search) run(ctx context.Context) (err error) {
	s.best.offer(s.options.Start)
	s.best.offer(problem.Solution{})
	s.heuristics.begin(ctx)
	if err := offerShortTours(ctx, s.in, s.index, s.best); err != nil || s.satisfied() {
		return err
	}
	if s.formulation, err = relax.ForSearch(ctx, s.in, s.index, s.best.solution); err != nil {
		return err
	}
	s.engine = relax.NewEngine(s.formulation, s.options.NewEngine)
	defer s.engine.Close()
	s.brancher = newBrancher(s.engine)
	if s.debug.solution != nil {
		s.engine.Watch(*s.debug.solution, s.debugObjective())
	}

	for s.current != nil && !s.satisfied() {
		children, err := s.process(ctx, s.current)
		if err != nil {
			return err
		}
		s.advance(children)
	}
	return nil
}

// process solves a node, and returns the children that replace it, the more promising first.
func (s *search) process(ctx context.Context, n *node) ([]*node, error) {
	if open, err := s.enter(ctx, n); err != nil || !open {
		return nil, err
	}
	s.solved++
	for again := false; ; again = true {
		outcome, err := s.engine.Solve(ctx, s.goal(ctx, n))
		n.bound = max(n.bound, outcome.Bound)
		n.prove(outcome.Proof)
		if errors.Is(err, lp.ErrNumerical) && !errors.Is(err, relax.ErrExcluded) {
			return s.splitBlindly(n), nil
		}
		if err != nil {
			return nil, err
		}
		s.brancher.learn(n, outcome, s.engine.Objective(), s.best.cutoff())
		if outcome.Status == relax.Pruned {
			return nil, s.checkPruning()
		}

		point := s.engine.Point()
		if point.Integral() {
			s.best.offer(s.formulation.Decode(point))
		}
		if n.bound <= s.best.cutoff() {
			s.heuristics.atNode(ctx, point, n.parent == nil)
		}
		if open, err := s.tighten(ctx, n, outcome.Proof); err != nil || !open {
			return nil, errors.Join(err, s.checkPruning())
		}
		if choices := s.engine.Choices(); len(choices) > 0 {
			return s.split(n, s.brancher.choose(ctx, s.engine, choices, sumChoices(s.in, s.engine), s.best.cutoff())), ctx.Err()
		}
		// Fixing may have taken every fractional variable, and then the LP moves.
		if point.Integral() || again {
			return s.splitBlindly(n), nil
		}
	}
}

// enter gives the engine the node's domain and basis, and reports whether anything is left of it.
func (s *search) enter(ctx context.Context, n *node) (open bool, err error) {
	cutoff := s.best.cutoff()
	if n.bound > cutoff {
		return false, nil
	}
	if s.rootProof != nil && cutoff < s.eliminatedAt {
		s.eliminatedAt = cutoff
		s.root.prove(s.rootProof)
		if open, err = s.engine.Eliminate(ctx, s.rootProof, cutoff); err != nil || !open {
			return false, err
		}
	}
	s.engine.Widen()
	for ancestor := n; ancestor != nil; ancestor = ancestor.parent {
		if !s.engine.Narrow(ancestor.fixes) {
			return false, nil
		}
	}
	if n.basis != nil {
		s.engine.Restore(n.basis)
		n.basis = nil
	}
	if choice := n.origin.choice; choice.OnRows() {
		s.engine.Assume(choice.Rows[n.origin.side])
	}
	return true, nil
}

// Cutting ends when a window of rounds has closed less than this part of the gap.
const (
	rootWindow   = 12
	rootProgress = 0.01
	nodeWindow   = 3
	nodeProgress = 0.05
)

func (s *search) goal(ctx context.Context, n *node) relax.Goal {
	if n.parent != nil {
		return relax.Goal{Cutoff: s.best.cutoff(), Window: nodeWindow, Progress: nodeProgress}
	}
	return relax.Goal{Cutoff: s.best.cutoff(), Window: rootWindow, Progress: rootProgress, Round: func(bound float64) float64 {
		n.bound = max(n.bound, bound)
		if point := s.engine.Point(); point != nil && n.bound <= s.best.cutoff() {
			s.heuristics.atNode(ctx, point, false)
		}
		if s.satisfied() && n.bound <= s.best.cutoff() {
			s.stop()
		}
		return s.best.cutoff()
	}}
}

// tighten fixes variables by reduced cost: at the root for the whole search, and elsewhere for the subtree.
func (s *search) tighten(ctx context.Context, n *node, duals *relax.Multipliers) (open bool, err error) {
	cutoff := s.best.cutoff()
	switch {
	case n.bound > cutoff:
		return false, nil
	case duals == nil:
		return true, nil
	case n.parent == nil:
		s.rootProof, s.eliminatedAt = duals, cutoff
		return s.engine.Eliminate(ctx, duals, cutoff)
	}
	fixes, open, err := s.engine.Tighten(ctx, duals, cutoff)
	n.fixes = append(n.fixes, fixes...)
	return open, err
}

func (s *search) split(n *node, d decision) []*node {
	basis := s.engine.Snapshot()
	children, records := make([]*node, 2), n.record.Branch(s.engine.Rule(d.choice))
	for side := range children {
		s.created++
		children[side^d.first] = &node{
			parent: n, fixes: d.choice.Fixes(side), bound: n.bound, basis: basis, number: s.created, record: records[side],
			origin: branching{d.choice, side, s.engine.Objective(), !d.blind},
		}
	}
	return children
}

// splitBlindly deals with a node whose LP failed, or is integral without closing the node.
func (s *search) splitBlindly(n *node) []*node {
	choice, ok := s.engine.AnyChoice()
	if s.blindSplits++; !ok || s.blindSplits > blindSplitsPerVertex*s.in.Size() {
		s.abandoned = min(s.abandoned, n.bound)
		return nil
	}
	// A basis that is feasible only to a tolerance would keep its weak multipliers in the children.
	s.engine.Restart()
	return s.split(n, decision{choice: choice, blind: true})
}

// advance picks the next node. It plunges into a child, whose LP is warm, while that child's
// bound is not far above the best.
func (s *search) advance(children []*node) {
	s.current = nil
	if len(children) > 0 {
		lowest, cutoff := s.open.bound(), s.best.cutoff()
		if child := children[0]; child.bound <= lowest || child.bound <= lowest+plungeDepth*(cutoff-lowest) {
			child.basis = nil
			s.current, children = child, children[1:]
		}
	}
	for _, child := range children {
		s.open.add(child)
	}
	if s.current == nil {
		s.current = s.open.take()
	}
}

// plungeDepth is the part of the gap, from the best bound up, within which the search plunges.
const plungeDepth = 0.5

func (s *search) satisfied() bool { return s.options.satisfiedBy(s.result()) }

func (s *search) gaveUp() bool { return !math.IsInf(s.abandoned, 1) }

// bound returns what has been proved of all solutions.
func (s *search) bound() float64 {
	bound := min(s.open.bound(), s.abandoned)
	if s.current != nil {
		bound = min(bound, s.current.bound)
	}
	return max(s.best.proved(bound), s.trivial)
}

func (s *search) result() Result { return s.best.result(s.bound(), s.solved) }

func (s *search) debugObjective() float64 {
	value, _ := s.in.Evaluate(*s.debug.solution)
	return relax.Sense(s.in) * value.Objective
}

// checkPruning fails if the node being closed holds the debug solution, and that is still wanted.
func (s *search) checkPruning() error {
	if s.debug.solution != nil && s.debugObjective() <= s.best.cutoff() && s.engine.Allows() {
		return fmt.Errorf("%w by pruning", relax.ErrExcluded)
	}
	return nil
}
