package embedded

// The factorisation is R_k ⋯ R_1 L⁻¹ B = U, with rows and columns numbered by slot: the order
// of the pivots, in which L and U are triangular.
//
// A Forrest–Tomlin update kills the slot of the leaving variable, gives the entering one a new
// slot at the end, and records a row transformation R that moves the dead row there. Nothing is
// deleted: a dead slot has the inverse pivot 0, which discards whatever reaches it. So the
// factors only grow, and an earlier state is a prefix.

const (
	// maxUpdates bounds the slots that are added between factorisations.
	maxUpdates = 128
	// negligible is the size below which a computed entry is rounding noise.
	negligible = 1e-14
)

type factor struct {
	size int
	// rowSlot and slotRow map the rows to the first size slots.
	rowSlot, slotRow []int32

	lower, lowerByRow lines // without the unit diagonal
	hasLower          []uint64
	upper, upperByRow lines // without the diagonal; by row, only the first size columns
	inverse           []float64

	// Update k sets slot size+k to x[dead[k].slot] − etas.at(k)·x.
	dead []deadSlot
	etas lines

	// spike and eta are what the next update needs from the last solves that kept them.
	spike, eta []entry
}

type deadSlot struct {
	slot    int32
	inverse float64
}

// solve replaces x by B⁻¹x. With keep, x is the column that the next update brings in.
func (f *factor) solve(x *vector, keep bool) {
	if x.likelyDense(f.size) {
		f.solveDense(x, keep)
	} else {
		f.solveSparse(x, keep)
	}
	x.learn()
}

// solveTransposed replaces x by B⁻ᵀx. With keep, x is the unit vector of the slot that the next update kills.
func (f *factor) solveTransposed(x *vector, keep bool) {
	f.solveUpperTransposed(x)
	if keep {
		f.eta = x.collect(f.eta[:0])
	}
	if x.likelyDense(f.size) {
		f.finishTransposedDense(x)
	} else {
		f.finishTransposedSparse(x)
	}
	x.learn()
}

// update replaces the column in a slot by the kept one, whose solution has the given entry there.
// It returns the new slot.
func (f *factor) update(slot int32, pivot float64) int32 {
	inverse := f.inverse[slot]
	for _, e := range f.eta {
		if e.index != slot {
			f.etas.entries = append(f.etas.entries, entry{index: e.index, value: -e.value / inverse})
		}
	}
	f.etas.closeLine()
	for _, e := range f.spike {
		if e.index != slot {
			f.upper.entries = append(f.upper.entries, entry{e.index, int32(len(f.inverse)), e.value})
		}
	}
	f.upper.closeLine()
	f.dead, f.inverse[slot] = append(f.dead, deadSlot{slot, inverse}), 0
	f.inverse = append(f.inverse, inverse/pivot)
	return int32(len(f.inverse) - 1)
}

// rewind undoes all but the first updates.
func (f *factor) rewind(updates int) {
	for _, dead := range f.dead[updates:] {
		f.inverse[dead.slot] = dead.inverse
	}
	f.dead, f.inverse = f.dead[:updates], f.inverse[:f.size+updates]
	f.etas.truncate(updates)
	f.upper.truncate(f.size + updates)
}

// worn reports whether a new factorisation would be cheaper than going on. The updates have
// cost about half their present entries in each solve so far.
func (f *factor) worn() bool {
	first := len(f.lower.entries) + len(f.upperByRow.entries)
	grown := len(f.etas.entries) + len(f.upper.entries) - len(f.upperByRow.entries)
	return len(f.dead) >= maxUpdates || grown*len(f.dead) > wearRatio*(first+2*f.size)
}

// wearRatio is about the time that a factorisation takes for each entry, in multiplications.
const wearRatio = 40
