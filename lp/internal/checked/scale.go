package checked

import (
	"slices"

	"github.com/prizecut/prizecut/lp"
	"github.com/prizecut/prizecut/lp/internal/mirror"
)

// scaledRows returns the rows from first on as the model is to have them, and records their scales.
func (e *engine) scaledRows(first int) []lp.Constraint {
	rows := make([]lp.Constraint, len(e.program.Rows)-first)
	e.rowScales = e.rowScales[:first]
	for i := range rows {
		row, scale := e.program.ScaledRow(first + i)
		rows[i], e.rowScales = row, append(e.rowScales, scale)
	}
	return rows
}

// scaledCols returns the new columns as the model is to have them.
func (e *engine) scaledCols(cols []lp.Variable) []lp.Variable {
	if !slices.ContainsFunc(e.rowScales, func(scale float64) bool { return scale != 1 }) {
		return cols
	}
	cols = slices.Clone(cols)
	for j := range cols {
		cols[j].Values = slices.Clone(cols[j].Values)
		for k, i := range cols[j].Rows {
			cols[j].Values[k] *= e.rowScales[i]
		}
	}
	return cols
}

// unloadIfRowsOutgrewScales has the model loaded anew if columns changed the size of a row too much.
func (e *engine) unloadIfRowsOutgrewScales() {
	for i, scale := range e.rowScales {
		if !mirror.Suits(scale * e.program.RowSize(i)) {
			e.unload()
			return
		}
	}
}
