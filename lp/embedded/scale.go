package embedded

// Scaling is by powers of two, which lose nothing, and only of lines that are far from 1. A
// subtour LP is left as it is.

import "math"

const (
	// oddExponent is the size, in bits, of an entry that prompts a look at the scaling.
	oddExponent = 6
	// leastShift is the smallest change of scale, in bits, that is worth the loss of the weights.
	leastShift    = 3
	scalingPasses = 6
)

func exponent(x float64) int { return int(math.Float64bits(x)>>52&0x7ff) - 1023 }

func isOdd(value float64) bool { return max(exponent(value), -exponent(value)) > oddExponent }

// rescale brings the geometric mean of each row, each column and the costs near to 1.
func (e *engine) rescale() {
	for pass := 0; e.oddEntries && pass < scalingPasses; pass++ {
		rows, cols := e.scaleLines(e.matrix.editRows(), e.cols()), e.scaleLines(e.matrix.editCols(), 0)
		if !rows && !cols {
			break
		}
		e.factored, e.freshCosts = false, true
		e.scalings++
		for j := range e.vars {
			e.vars[j].weight = 0
		}
	}
	if e.freshCosts {
		e.scaleCosts()
	}
	e.oddEntries, e.freshCosts = false, false
}

// scaleLines scales the lines of the variables from first on, and reports whether any has changed.
func (e *engine) scaleLines(l *lines, first int) (changed bool) {
	for i := range l.count() {
		line, total := l.at(int32(i)), 0
		for _, a := range line {
			total += exponent(a.value)
		}
		shift := total / max(len(line), 1)
		if max(shift, -shift) < leastShift {
			continue
		}
		factor := math.Ldexp(1, -shift)
		for k := range line {
			line[k].value *= factor
		}
		if l == &e.matrix.byRow {
			factor = 1 / factor
		}
		v := &e.vars[first+i]
		v.scale, v.cost, v.lower, v.upper = v.scale*factor, v.cost*factor, v.lower/factor, v.upper/factor
		changed = true
	}
	return changed
}

// scaleCosts goes by the median, so that a few prohibitive costs do not drown the rest.
func (e *engine) scaleCosts() {
	var counts [2048]int32
	rank := int32(0)
	for _, v := range e.vars[:e.cols()] {
		if v.cost != 0 {
			counts[exponent(v.cost)+1023]++
			rank++
		}
	}
	if rank == 0 {
		return
	}
	median := -1023
	for rank = (rank + 1) / 2; rank > counts[median+1023]; median++ {
		rank -= counts[median+1023]
	}
	if -1 <= median && median <= oddExponent {
		return
	}
	factor := math.Ldexp(1, 2-median)
	e.costScale *= factor
	for j := range e.cols() {
		e.vars[j].cost *= factor
	}
}
