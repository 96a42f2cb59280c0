package prizecut

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/prizecut/prizecut/approx"
	"github.com/prizecut/prizecut/certificate"
	"github.com/prizecut/prizecut/internal/proof"
	"github.com/prizecut/prizecut/problem"
)

// Each phase of [Gap] may use this much of the time that is left when it starts.
// The exact search, which comes last, gets the rest.
const (
	boundShare      = 0.3
	withoutLPShare  = 0.5
	metricShare     = 0.1
	lpShare         = 0.4
	algorithmsShare = 0.5
	// Of an algorithm's time, this much is its own, and the rest is for polishing.
	unpolishedShare = 0.9
)

// smallForMetric is the most vertices on which the triangle inequality, whose check takes cubic
// time, is checked though no guarantee needs it.
const smallForMetric = 200

// Gap encloses the LP value, the optimum and the integrality gap, and measures
// [Options.Algorithms] against them. The phases share the time limit, so that each has its turn;
// what is cut short leaves wider intervals, which are still proved. Errors are as in [Solve].
func Gap(ctx context.Context, in *problem.Instance, options Options) (*GapResult, error) {
	options.Algorithm = ""
	r, err := newRun(in, options)
	if err != nil {
		return nil, err
	}
	ctx, cancel := r.withLimits(ctx)
	defer cancel()
	defer r.close()
	r.exactLP = true

	heuristics, err := r.heuristics(options.Algorithms...)
	if err != nil {
		return nil, err
	}
	s := &study{run: r, trials: transform(heuristics, func(h heuristic) *trial { return &trial{heuristic: h} })}
	if err := s.conduct(ctx); err != nil {
		return nil, err
	}
	return s.result(ctx)
}

// study is the run of a gap report. Each of its phases does nothing once it is complete.
type study struct {
	*run
	trials []*trial

	shortcut                      *problem.Shortcut
	metricComplete, metricDecided bool
	lpComplete, optimumComplete   bool
}

// trial is one heuristic in a study.
type trial struct {
	heuristic
	answer
	complete bool
	seconds  float64
	polished Number
}

func (s *study) conduct(ctx context.Context) (err error) {
	if start, found := s.firstSolution(ctx); found {
		if err := s.offer(start); err != nil {
			return err
		}
	}
	if err := s.boundWithoutLP(ctx, boundShare); err != nil {
		return err
	}
	// On a large graph, the algorithms that need no LP may be all that finishes.
	withoutLP := slices.DeleteFunc(slices.Clone(s.trials), func(t *trial) bool { return t.needsPoint || t.needsRootPoints })
	if err := s.tryEach(ctx, withoutLPShare, withoutLP); err != nil {
		return err
	}
	if err := s.prepare(ctx, metricShare, lpShare, algorithmsShare); err != nil {
		return err
	}
	if err := s.improve(ctx, headStartEffort); err != nil {
		return err
	}
	if s.optimumComplete = s.status() == Optimal; !s.optimumComplete {
		if s.optimumComplete, err = s.search(ctx); err != nil {
			return err
		}
	}
	// What the search has left over goes to the phases that were cut short.
	if ctx.Err() == nil {
		err = s.prepare(ctx, 0.3, 0.8, 1)
	}
	return cmp.Or(err, s.conclude())
}

// prepare runs the phases that come before the search, each with its share of the time.
func (s *study) prepare(ctx context.Context, metric, lp, algorithms float64) error {
	s.checkMetric(ctx, metric)
	if err := s.solveLP(ctx, lp); err != nil {
		return err
	}
	return s.tryEach(ctx, algorithms, s.trials)
}

// tryEach divides a share of the time among the trials that are not complete.
func (s *study) tryEach(ctx context.Context, fraction float64, trials []*trial) error {
	ctx, cancel := share(ctx, fraction)
	defer cancel()
	trials = slices.DeleteFunc(slices.Clone(trials), func(t *trial) bool { return t.complete })
	for i, t := range trials {
		if err := s.try(ctx, 1/float64(len(trials)-i), t); err != nil {
			return err
		}
	}
	return nil
}

func (s *study) checkMetric(ctx context.Context, fraction float64) {
	if s.metricComplete {
		return
	}
	ctx, cancel := share(ctx, fraction)
	defer cancel()
	wanted := s.in.Size() <= smallForMetric || slices.ContainsFunc(s.trials, func(t *trial) bool { return t.guarantee.NeedsMetric })
	if s.metricComplete = !wanted; !wanted {
		if s.in.Sparse() {
			return
		}
		cancel() // costs that are metric by construction are still found to be so
	}
	s.enter("metric")
	shortcut, err := s.in.WorstShortcut(ctx)
	s.shortcut = cmp.Or(shortcut, s.shortcut)
	s.metricComplete, s.metricDecided = s.metricComplete || err == nil, err == nil || s.shortcut != nil
}

func (s *study) solveLP(ctx context.Context, fraction float64) (err error) {
	if s.lpComplete {
		return nil
	}
	ctx, cancel := share(ctx, fraction)
	defer cancel()
	s.lpComplete, err = s.relax(ctx, s.best, false)
	return err
}

func (s *study) try(ctx context.Context, fraction float64, t *trial) (err error) {
	ctx, cancel := share(ctx, fraction)
	defer cancel()
	own, cancelOwn := share(ctx, unpolishedShare)
	defer cancelOwn()

	// The LPs at the other roots serve this algorithm alone, so they come out of its time.
	if t.needsRootPoints && s.hasPoint() && len(s.relaxation.RootPoints) == 0 {
		if _, err := s.relax(own, s.best, true); err != nil {
			return err
		}
	}
	began := time.Now()
	fresh, err := s.ask(own, t.heuristic)
	if err != nil || t.found && !fresh.found {
		return err
	}
	t.answer, t.seconds, t.polished = fresh, time.Since(began).Seconds(), unknown
	t.complete = own.Err() == nil && (!t.starved || s.lpComplete)
	if t.found {
		t.polished, err = s.polish(ctx, t.Solution)
	}
	return err
}

func (s *study) result(ctx context.Context) (*GapResult, error) {
	complete := s.metricComplete && s.lpComplete && s.optimumComplete
	for _, t := range s.trials {
		complete = complete && t.complete
	}
	result := &GapResult{
		Record: s.options.recordOf(s.in), Status: s.status(), Stop: s.stop(ctx, complete), Reason: Text(s.reason),
		LP: s.lpValue(), Optimum: s.optimum(), Algorithms: make([]AlgorithmResult, len(s.trials)),
	}
	result.Problem = problemKind(s.in)
	result.IntegralityGap = orientedRatio(s.in.Goal(), result.Optimum, result.LP)
	if s.metricDecided {
		result.Metric = new(s.shortcut == nil)
	}
	if c := s.shortcut; c != nil {
		result.Shortcut = &Shortcut{From: s.in.ID(c.U), Via: s.in.ID(c.Via), To: s.in.ID(c.V), Saving: number(c.Saving)}
	}
	best, err := s.solution()
	if err != nil {
		return nil, err
	}
	if best.Found() {
		result.Solution = &best
	}
	for i, t := range s.trials {
		if result.Algorithms[i], err = t.measure(s.in, result); err != nil {
			return nil, err
		}
		result.Algorithms[i].BudgetDetails = s.budgetDetails(t.Budget)
	}
	if s.options.Details {
		result.Details = s.details()
	}
	if result.Checked, err = s.certify(ctx, s.answers()); err != nil {
		return nil, err
	}
	result.Seconds = time.Since(s.began).Seconds()
	return result, nil
}

// answers lists the algorithms' own solutions.
func (s *study) answers() (named []proof.Named) {
	for _, t := range s.trials {
		if t.found {
			named = append(named, proof.Named{Name: t.name, Solution: t.Solution})
		}
	}
	return named
}

// orient orders two figures, of which the reference is at least as good, as the larger and the smaller.
func orient(goal problem.Goal, figure, reference Interval) (larger, smaller Interval) {
	if goal == problem.Budget {
		return reference, figure
	}
	return figure, reference
}

func orientedRatio(goal problem.Goal, figure, reference Interval) Interval {
	return ratio(orient(goal, figure, reference))
}

// factorSlack allows for the tolerances of the LP point and of the triangle inequality.
const factorSlack = 1e-7

// measure sets the trial against the intervals of the report.
func (t *trial) measure(in *problem.Instance, report *GapResult) (a AlgorithmResult, err error) {
	a = AlgorithmResult{
		Name: t.name, Reason: Text(t.Reason), Seconds: t.seconds, Polished: t.polished, Solution: noSolution,
		Guarantee: factor(t.guarantee.Factor), PublishedFactor: factor(t.guarantee.Published),
		GuaranteeAgainst: Text(t.guarantee.Against), GuaranteeApplies: new(false),
		GuaranteeInExpectation: t.guarantee.InExpectation,
	}
	objective := undefined
	if t.found {
		if a.Solution, err = describe(in, t.Solution); err != nil {
			return a, err
		}
		objective = pinned(in, certificate.Objective(in, t.Solution))
	}
	a.RatioToOptimum = orientedRatio(in.Goal(), objective, report.Optimum)
	a.RatioToLP = orientedRatio(in.Goal(), objective, report.LP)

	assumptions := new(true)
	if t.guarantee.NeedsMetric {
		assumptions = report.Metric
	}
	if a.Guarantee.Known() {
		a.GuaranteeApplies = assumptions
	}
	if assumptions != nil && *assumptions && !a.GuaranteeInExpectation {
		reference := report.Optimum
		if t.guarantee.Against == approx.LP {
			reference = report.LP
		}
		// A comparison with a figure that is not known is false.
		larger, smaller := orient(in.Goal(), objective, reference)
		a.GuaranteeBroken = larger.Lower > a.Guarantee*smaller.Upper*(1+factorSlack)
		a.PublishedFactorExceeded = larger.Lower > a.PublishedFactor*smaller.Upper*(1+factorSlack)
	}
	return a, nil
}
