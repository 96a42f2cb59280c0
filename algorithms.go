package prizecut

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/prizecut/prizecut/approx"
	"github.com/prizecut/prizecut/problem"
)

const (
	exactName       = "exact"
	milpName        = "milp"
	localSearchName = "local-search"
)

// Algorithm describes an algorithm for one problem. Its fields are as in [AlgorithmResult].
type Algorithm struct {
	Name             string `json:"name"`
	Problem          string `json:"problem"`
	Guarantee        Number `json:"guarantee"`
	PublishedFactor  Number `json:"published_factor"`
	GuaranteeAgainst Text   `json:"guarantee_against"`
	// Source is the paper.
	Source Text `json:"source"`
}

// Algorithms lists the algorithms that [Options] can name.
func Algorithms() []Algorithm {
	list := []Algorithm{
		{Name: exactName, Problem: "any", Guarantee: 1, PublishedFactor: unknown, GuaranteeAgainst: Text(approx.Optimum)},
		{Name: milpName, Problem: "any", Guarantee: unknown, PublishedFactor: unknown},
		{Name: localSearchName, Problem: "any", Guarantee: unknown, PublishedFactor: unknown},
	}
	for _, a := range approx.All() {
		g := a.Guarantee(approx.Input{})
		list = append(list, Algorithm{
			Name: a.Name, Problem: a.Problem, Source: Text(a.Source),
			Guarantee: factor(g.Factor), PublishedFactor: factor(g.Published), GuaranteeAgainst: Text(g.Against),
		})
	}
	return list
}

func factor(f float64) Number {
	if f == 0 {
		return unknown
	}
	return number(f)
}

func algorithmNames() []string {
	return distinct(transform(Algorithms(), func(a Algorithm) string { return a.Name }))
}

func distinct(names []string) (kept []string) {
	for _, name := range names {
		if !slices.Contains(kept, name) {
			kept = append(kept, name)
		}
	}
	return kept
}

// shapeName names the instance's shape within a sentence.
func shapeName(in *problem.Instance) string {
	switch {
	case in.Shape() == problem.Paths:
		return "paths"
	case in.Order() != nil:
		return "an ordered tour"
	}
	return "a " + string(in.Shape())
}

// heuristic is an algorithm other than the exact search, bound to a run.
type heuristic struct {
	name                        string
	needsPoint, needsRootPoints bool
	guarantee                   approx.Guarantee
	// find has the contract of [approx.Algorithm.Run].
	find func(context.Context) (approx.Result, error)
}

// rounds reports whether h starts from the LP's point.
func (h heuristic) rounds() bool { return h.needsPoint || h.needsRootPoints }

// heuristics returns the named algorithms, or every approximation algorithm if there are no names, and then the other plug-ins.
func (r *run) heuristics(names ...string) ([]heuristic, error) {
	offered := transform(approx.For(r.in), func(a approx.Algorithm) heuristic {
		return heuristic{
			name: a.Name, needsPoint: a.NeedsPoint, needsRootPoints: a.NeedsRootPoints,
			guarantee: a.Guarantee(r.input()),
			find:      func(ctx context.Context) (approx.Result, error) { return a.Run(ctx, r.input()) },
		}
	})
	plugins := transform(r.options.Plugins, r.plugIn)
	if len(names) == 0 {
		return append(offered, plugins...), nil
	}
	names = slices.Concat(names, transform(plugins, func(h heuristic) string { return h.name }))
	offered = append(offered, heuristic{name: localSearchName, find: r.searchLocally})
	offered = append(offered, plugins...)
	offeredNames := transform(offered, func(h heuristic) string { return h.name })

	var chosen []heuristic
	for _, name := range distinct(names) {
		i := slices.Index(offeredNames, name)
		if i < 0 {
			return nil, usagef("the algorithm %s is not offered for this instance, %s with a %s; use %s",
				name, shapeName(r.in), r.in.Goal(), strings.Join(offeredNames, ", "))
		}
		chosen = append(chosen, offered[i])
	}
	return chosen, nil
}

func (r *run) input() approx.Input {
	return approx.Input{
		Instance: r.in, Point: r.relaxation.Point, RootPoints: r.relaxation.RootPoints,
		TSP: r.options.TSP, Seed: r.options.Seed, Randomized: r.options.Randomized, NewEngine: r.newEngine,
	}
}

// answer is what came of a heuristic.
type answer struct {
	approx.Result
	found bool
	// starved is set if more time might have given a solution.
	starved bool
}

// budgetDetails describes the run of an algorithm for a budget. Under a certificate, its bound is
// kept only if the certified one implies it.
func (r *run) budgetDetails(found *approx.BudgetDetails) *BudgetDetails {
	if found == nil {
		return nil
	}
	details := &BudgetDetails{Lambda: number(found.Lambda), Recursions: found.Recursions, UpperBound: unknown}
	if u := found.UpperBound; u != nil && (!r.certifying() || *u >= r.bound) {
		details.UpperBound = number(*u)
	}
	return details
}

// ask runs h, and takes its solution and its bound into the run.
func (r *run) ask(ctx context.Context, h heuristic) (answer, error) {
	none := func(reason string, starved bool) (answer, error) {
		return answer{Result: approx.Result{Reason: reason}, starved: starved}, nil
	}
	switch {
	case r.infeasible:
		return none("the instance has no feasible solution", false)
	case h.needsPoint && !r.hasPoint():
		return none("the LP that it rounds was not solved", true)
	case h.needsRootPoints && len(r.relaxation.RootPoints) == 0:
		return none("the LP was not solved at every root", true)
	}

	r.enter(h.name)
	result, err := h.find(ctx)
	switch {
	case err != nil && ctx.Err() != nil:
		return none("it was stopped before it had an answer", true)
	case errors.Is(err, approx.ErrNoAnswer), errors.As(err, new(pluginError)):
		return none(err.Error(), false)
	case err != nil:
		return answer{}, fmt.Errorf("%s: %w", h.name, err)
	}
	if r.certifying() {
		result.Bound = nil // the checker has no rule for it
	}
	if result.Bound != nil {
		r.prove(*result.Bound)
	}
	return answer{Result: result, found: true}, r.offer(result.Solution)
}
