package relax

import (
	"context"
	"math"
	"slices"

	"github.com/prizecut/prizecut/lp"
)

// Snapshot is a basis, named by its rows and variables so that it outlives their positions.
type Snapshot struct {
	permanent []lp.State
	cuts      []savedRow
	// columns lists the variables that are not at their lower bound.
	columns []savedColumn
}

type savedRow struct {
	row   *Row
	state lp.State
}

type savedColumn struct {
	variable Var
	state    lp.State
}

// Snapshot saves the current basis and the cuts in the LP.
func (e *Engine) Snapshot() *Snapshot {
	basis := e.lp.Basis()
	s := &Snapshot{permanent: slices.Clone(basis.Rows[:e.permanent])}
	for i := e.permanent; i < len(e.rows); i++ {
		s.cuts = append(s.cuts, savedRow{e.rows[i].Row, basis.Rows[i]})
	}
	for col, state := range basis.Cols {
		if state != lp.AtLower {
			s.columns = append(s.columns, savedColumn{e.columns[col].variable, state})
		}
	}
	return s
}

// Restore brings back the cuts and the basis of a snapshot. Other cuts move to the pool.
func (e *Engine) Restore(s *Snapshot) {
	stays := make([]bool, len(e.rows))
	var missing []*Row
	for _, cut := range s.cuts {
		if position, active := e.position[cut.row.hash()]; active {
			stays[position] = true
		} else {
			missing = append(missing, cut.row)
		}
	}
	e.retireCuts(func(i int) bool { return !stays[i] })

	var vars []Var
	for _, c := range s.columns {
		vars = append(vars, c.variable)
	}
	e.addColumns(vars)
	e.addCuts(missing, len(missing))

	basis := lp.Basis{Rows: make([]lp.State, len(e.rows)), Cols: make([]lp.State, len(e.columns))}
	copy(basis.Rows, s.permanent)
	for _, cut := range s.cuts {
		basis.Rows[e.position[cut.row.hash()]] = cut.state
	}
	for _, c := range s.columns {
		basis.Cols[e.column[c.variable]] = c.state
	}
	e.lp.SetBasis(basis)
}

// Restart makes the next solve start from the slack basis.
func (e *Engine) Restart() {
	e.lp.SetBasis(lp.Basis{
		Rows: slices.Repeat([]lp.State{lp.Basic}, len(e.rows)),
		Cols: make([]lp.State, len(e.columns)),
	})
}

// Probe estimates the LP's value on each side of a choice, by a few simplex iterations without
// cuts or pricing. The estimates are not bounds. They are at most the cutoff, or +Inf past it.
func (e *Engine) Probe(ctx context.Context, choice Choice, iterations int, cutoff float64) (estimates [2]float64) {
	rollback := e.checkpoint()
	for side := range estimates {
		undo := e.impose(choice, side)
		result, err := e.runLP(ctx, lp.Limits{Iterations: iterations, Cutoff: e.lpCutoff(cutoff)})
		estimate := result.Objective*e.unit + e.offset
		switch {
		case err != nil || math.IsNaN(estimate):
			estimate = e.objective
		case result.Status == lp.Infeasible || result.Status == lp.CutOff || estimate > cutoff:
			estimate = math.Inf(1)
		}
		estimates[side] = max(estimate, e.objective)
		undo()
		rollback()
	}
	return estimates
}

// impose gives the LP one side of a choice. A rollback must follow the undo.
func (e *Engine) impose(choice Choice, side int) (undo func()) {
	if choice.OnRows() {
		e.appendRows(choice.Rows[side : side+1])
		return func() { e.rows = e.rows[:len(e.rows)-1] }
	}
	col := e.column[choice.Var]
	bounds := e.columns[col].bounds
	e.setBounds(col, bounds.meet(choice.Fixes(side)[0]))
	return func() { e.setBounds(col, bounds) }
}

// checkpoint returns a function that brings the current rows and basis back.
func (e *Engine) checkpoint() (rollback func()) {
	if fast, ok := e.lp.(lp.Checkpointer); ok {
		fast.Checkpoint()
		return fast.Rollback
	}
	basis := e.lp.Basis()
	return func() {
		if len(e.lp.Basis().Rows) > len(basis.Rows) {
			e.lp.DeleteRows([]lp.Row{lp.Row(len(basis.Rows))})
		}
		e.lp.SetBasis(basis)
	}
}
