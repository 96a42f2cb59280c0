//go:build clp && cgo

package clp

// #cgo pkg-config: clp
// #include "shim.h"
import "C"

import (
	"context"
	"math"
	"runtime"
	"unsafe"

	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/internal/checked"
)

// model owns a ClpSimplex.
type model struct {
	shim    *C.shim
	cleanup runtime.Cleanup
}

func newModel() checked.Model {
	m := &model{shim: C.shim_new()}
	m.cleanup = runtime.AddCleanup(m, func(s *C.shim) { C.shim_free(s) }, m.shim)
	return m
}

func (m *model) Free() {
	m.cleanup.Stop()
	C.shim_free(m.shim)
	m.shim = nil
}

func doubles(s []float64) *C.double { return (*C.double)(unsafe.SliceData(s)) }

func ints[T ~int32](s []T) *C.int { return (*C.int)(unsafe.Pointer(unsafe.SliceData(s))) }

func states(s []lp.State) *C.uchar { return (*C.uchar)(unsafe.SliceData(s)) }

func flag(b bool) C.int {
	if b {
		return 1
	}
	return 0
}

// packed holds rows or columns in compressed form.
type packed[Position ~int32] struct {
	lower, upper, values []float64
	starts               []int32
	positions            []Position
}

func newPacked[Position ~int32]() *packed[Position] {
	// CLP takes a null array to mean that there is no matrix.
	return &packed[Position]{starts: []int32{0}, positions: make([]Position, 0, 1), values: make([]float64, 0, 1)}
}

func (p *packed[Position]) add(lower, upper float64, positions []Position, values []float64) {
	p.lower, p.upper = append(p.lower, max(lower, -math.MaxFloat64)), append(p.upper, min(upper, math.MaxFloat64))
	for k, position := range positions {
		if values[k] != 0 {
			p.positions, p.values = append(p.positions, position), append(p.values, values[k])
		}
	}
	p.starts = append(p.starts, int32(len(p.values)))
}

func (m *model) AddRows(rows []lp.Constraint) {
	p := newPacked[lp.Col]()
	for _, row := range rows {
		p.add(row.Lower, row.Upper, row.Cols, row.Values)
	}
	C.shim_add_rows(m.shim, C.int(len(rows)), doubles(p.lower), doubles(p.upper), ints(p.starts), ints(p.positions), doubles(p.values))
	runtime.KeepAlive(m)
}

func (m *model) AddCols(cols []lp.Variable) {
	p := newPacked[lp.Row]()
	for _, col := range cols {
		p.add(col.Lower, col.Upper, col.Rows, col.Values)
	}
	C.shim_add_cols(m.shim, C.int(len(cols)), doubles(p.lower), doubles(p.upper), ints(p.starts), ints(p.positions), doubles(p.values))
	runtime.KeepAlive(m)
}

func (m *model) DeleteRows(rows []lp.Row) {
	C.shim_delete_rows(m.shim, C.int(len(rows)), ints(rows))
	runtime.KeepAlive(m)
}

func (m *model) DeleteCols(cols []lp.Col) {
	C.shim_delete_cols(m.shim, C.int(len(cols)), ints(cols))
	runtime.KeepAlive(m)
}

func (m *model) SetBounds(col lp.Col, lower, upper float64) {
	C.shim_set_bounds(m.shim, C.int(col), C.double(lower), C.double(upper))
	runtime.KeepAlive(m)
}

func (m *model) SetCosts(costs []float64, scale float64) {
	C.shim_set_costs(m.shim, doubles(costs), C.double(scale))
	runtime.KeepAlive(m)
}

func (m *model) Solve(ctx context.Context, r checked.Run, basis lp.Basis, into *lp.Result) (status lp.Status, ok bool) {
	defer m.interruptOn(ctx)()
	settings := C.shim_settings{
		iterations: C.int(r.Iterations), scaled: flag(r.Scaled), primal: flag(r.Primal), new_basis: flag(r.NewBasis),
		cutoff: C.double(r.Cutoff), tolerance: C.double(r.Tolerance),
	}
	outcome := C.shim_solve(m.shim, settings, states(basis.Rows), states(basis.Cols), doubles(into.Primal), doubles(into.Duals))
	into.Iterations += int(outcome.iterations)
	switch outcome.status {
	case C.SHIM_OPTIMAL:
		return lp.Optimal, true
	case C.SHIM_INFEASIBLE:
		return lp.Infeasible, true
	case C.SHIM_CUT_OFF:
		return lp.CutOff, true
	}
	return lp.Stopped, outcome.status == C.SHIM_STOPPED
}

// interruptOn makes the end of ctx stop CLP, until release is called.
func (m *model) interruptOn(ctx context.Context) (release func()) {
	raised := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		C.shim_interrupt(m.shim, 1)
		close(raised)
	})
	return func() {
		if !stop() {
			<-raised
			C.shim_interrupt(m.shim, 0)
		}
		runtime.KeepAlive(m)
	}
}
