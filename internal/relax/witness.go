package relax

import (
	"errors"
	"fmt"
	"slices"

	"github.com/prizecut/prizecut/problem"
)

// ErrExcluded is wrapped by the error of an engine that has cut off, fixed away or
// pruned the solution that it was told to watch.
var ErrExcluded = errors.New("the debug solution is excluded")

// witness is a known solution, against which tests check every step. A nil witness checks nothing.
type witness struct {
	point     *Point
	objective float64
	err       error
}

// Watch makes the engine check every cut, bound and fixing against a feasible solution
// with the given objective, in the engine's sense.
func (e *Engine) Watch(s problem.Solution, objective float64) {
	if point, ok := e.formulation.Encode(s); ok {
		e.witness = &witness{point: point, objective: objective}
	}
}

// Allows reports whether the watched solution, if there is one, lies in the current domain.
func (e *Engine) Allows() bool {
	if e.witness == nil {
		return false
	}
	for v := range e.edges {
		if !e.witness.within(e, Var(v), e.domain(Var(v))) {
			return false
		}
	}
	return e.witness.listed(e) &&
		!slices.ContainsFunc(e.rows, func(row activeRow) bool { return row.assumed && e.witness.point.violation(row.Row) > 0 })
}

func (w *witness) within(e *Engine, v Var, d interval) bool {
	value := w.point.weight(e.edges[v])
	if e.IsNode(v) {
		value = w.point.Y[v]
	}
	return float64(d.lower) <= value && value <= float64(d.upper)
}

func (w *witness) listed(e *Engine) bool {
	for _, edge := range w.point.Edges {
		if _, known := e.index[edge]; e.complete && !known {
			return false
		}
	}
	return true
}

func (w *witness) checkCut(cut *Row) {
	if w != nil && !cut.assumed && w.point.violation(cut) > 0 {
		w.err = fmt.Errorf("%w by the cut %+v", ErrExcluded, *cut)
	}
}

func (w *witness) checkBound(e *Engine, bound float64) {
	if w != nil && bound > w.objective && e.Allows() {
		w.err = fmt.Errorf("%w by the bound %v, above its %v", ErrExcluded, bound, w.objective)
	}
}

func (w *witness) checkFixes(e *Engine, fixes []Fix, cutoff float64) {
	if w == nil || w.objective > cutoff || !e.Allows() {
		return
	}
	for _, fix := range fixes {
		if !w.within(e, fix.Var, interval{fix.Lower, fix.Upper}) {
			w.err = fmt.Errorf("%w by the fixing %+v", ErrExcluded, fix)
		}
	}
}

func (w *witness) checkListed(e *Engine, cutoff float64) {
	if w != nil && w.objective <= cutoff && !w.listed(e) {
		w.err = fmt.Errorf("%w by the elimination of one of its edges", ErrExcluded)
	}
}

func (w *witness) failure() error {
	if w == nil {
		return nil
	}
	return w.err
}
