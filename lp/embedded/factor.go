package embedded

// The factorisation is R_k ⋯ R_1 L⁻¹ B = U, with rows and columns numbered by slot: the order
// of the pivots, in which L and U are triangular.
//
// A Forrest–Tomlin update kills the slot of the leaving variable, gives the entering one a new
// slot at the end, and records a row transformation R that moves the dead row there. Nothing is
// deleted: a dead slot has the inverse pivot 0, which discards whatever reaches it. So the
// factors only grow, and an earlier state is a prefix.
//
// A solve keeps a bit for each slot that may be nonzero, and visits those bits in order. Its
// time is that of its arithmetic plus one word in 64, however sparse the result.

import (
	"math"
	"math/bits"
)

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

// vector is dense, with a mark on each slot that may be nonzero. A solve turns the marks into a list.
type vector struct {
	values   []float64
	marks    []uint64
	nonzeros []int32
}

func (x *vector) reset(slots int) {
	x.values, x.marks, x.nonzeros = zeroed(x.values, slots), zeroed(x.marks, (slots+63)/64), resized(x.nonzeros, slots)[:0]
}

func (x *vector) add(slot int32, value float64) {
	x.values[slot] += value
	x.marks[slot>>6] |= 1 << (slot & 63)
}

// subtract takes a multiple of a line from x.
func (x *vector) subtract(multiple float64, line []entry) {
	values, marks := x.values, x.marks
	for _, e := range line {
		values[e.index] -= multiple * e.value
		marks[e.index>>6] |= 1 << (e.index & 63)
	}
}

func dot(line []entry, values []float64) float64 {
	sum := 0.0
	for _, e := range line {
		sum += e.value * values[e.index]
	}
	return sum
}

// clear zeroes a vector that has been solved.
func (x *vector) clear() {
	for _, slot := range x.nonzeros {
		x.values[slot] = 0
	}
	x.nonzeros = x.nonzeros[:0]
}

// collect appends the marked entries that are not negligible.
func (x *vector) collect(into []entry) []entry {
	for word, marks := range x.marks {
		for ; marks != 0; marks &= marks - 1 {
			slot := word<<6 + bits.TrailingZeros64(marks)
			if value := x.values[slot]; math.Abs(value) > negligible {
				into = append(into, entry{int32(slot), value})
			}
		}
	}
	return into
}

// solve replaces x by B⁻¹x. With keep, x is the column that the next update brings in.
func (f *factor) solve(x *vector, keep bool) {
	values, marks := x.values, x.marks
	for word, columns := range f.hasLower {
		for pending := marks[word] & columns; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			if slot := word<<6 + bit; math.Abs(values[slot]) > negligible {
				x.subtract(values[slot], f.lower.at(int32(slot)))
			}
			pending = marks[word] & columns & (^uint64(1) << (bit & 63))
		}
	}
	for k, dead := range f.dead {
		value := values[dead.slot] - dot(f.etas.at(int32(k)), values)
		if values[dead.slot] = 0; math.Abs(value) > negligible {
			x.add(int32(f.size+k), value)
		}
	}
	if keep {
		f.spike = x.collect(f.spike[:0])
	}
	x.substituteBack(&f.upper, f.inverse)
}

// substituteBack solves a triangular system whose lines reach only earlier slots, and lists the nonzeros.
// A nil inverse stands for the unit diagonal.
func (x *vector) substituteBack(triangle *lines, inverse []float64) {
	values, marks, nonzeros := x.values, x.marks, x.nonzeros[:0]
	for word := len(marks) - 1; word >= 0; word-- {
		for marks[word] != 0 {
			bit := 63 - bits.LeadingZeros64(marks[word])
			marks[word] &^= 1 << (bit & 63)
			slot := int32(word<<6 + bit)
			value := values[slot]
			if inverse != nil {
				value *= inverse[slot]
			}
			if math.Abs(value) <= negligible {
				values[slot] = 0
				continue
			}
			values[slot], nonzeros = value, append(nonzeros, slot)
			x.subtract(value, triangle.at(slot))
		}
	}
	x.nonzeros = nonzeros
}

// solveTransposed replaces x by B⁻ᵀx. With keep, x is the unit vector of the slot that the next update kills.
func (f *factor) solveTransposed(x *vector, keep bool) {
	values, marks := x.values, x.marks
	for word := range marks {
		for pending := marks[word]; pending != 0; {
			bit := bits.TrailingZeros64(pending)
			slot := word<<6 + bit
			if slot >= f.size {
				break
			}
			if values[slot] *= f.inverse[slot]; math.Abs(values[slot]) > negligible {
				x.subtract(values[slot], f.upperByRow.at(int32(slot)))
			}
			pending = marks[word] & (^uint64(1) << (bit & 63))
		}
	}
	for slot := int32(f.size); int(slot) < len(f.inverse); slot++ {
		value := values[slot]
		if values[slot] = 0; f.inverse[slot] != 0 {
			if value = (value - dot(f.upper.at(slot), values)) * f.inverse[slot]; math.Abs(value) > negligible {
				x.add(slot, value)
			}
		}
	}
	if keep {
		f.eta = x.collect(f.eta[:0])
	}
	for k := len(f.dead) - 1; k >= 0; k-- {
		if value := values[f.size+k]; math.Abs(value) > negligible {
			x.add(f.dead[k].slot, value)
			x.subtract(value, f.etas.at(int32(k)))
		}
		values[f.size+k] = 0
	}
	x.substituteBack(&f.lowerByRow, nil)
}

// update replaces the column in a slot by the kept one, whose solution has the given entry there.
// It returns the new slot.
func (f *factor) update(slot int32, pivot float64) int32 {
	inverse := f.inverse[slot]
	for _, e := range f.eta {
		if e.index != slot {
			f.etas.entries = append(f.etas.entries, entry{e.index, -e.value / inverse})
		}
	}
	f.etas.closeLine()
	for _, e := range f.spike {
		if e.index != slot {
			f.upper.entries = append(f.upper.entries, e)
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
