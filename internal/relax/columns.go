package relax

import (
	"math"
	"slices"

	"github.com/prizecut/prizecut/lp"
)

const (
	// largestEntry caps what the LP sees of a cost or a coefficient. Bounds use the true values.
	largestEntry = 1e13
	// columnLifetime is the number of solves that an edge may idle before it leaves the LP.
	columnLifetime = 30
)

// column is a variable in the LP, with the bounds that the LP has for it.
type column struct {
	variable Var
	bounds   interval
	age      int32
}

func capped(x float64) float64 { return max(-largestEntry, min(x, largestEntry)) }

// addColumns puts variables into the LP. Nodes come first, before there are any rows.
func (e *Engine) addColumns(vars []Var) {
	first := len(e.columns)
	for _, v := range vars {
		if e.column[v] < 0 {
			e.column[v] = lp.Col(len(e.columns))
			e.columns = append(e.columns, column{variable: v, bounds: e.domain(v)})
		}
	}
	if first == len(e.columns) {
		return
	}

	added := make([]lp.Variable, len(e.columns)-first)
	for i, c := range e.columns[first:] {
		cost := e.objectiveCoefficient(c.variable)
		added[i] = lp.Variable{Cost: capped(cost / e.unit), Lower: float64(c.bounds.lower), Upper: float64(c.bounds.upper)}
	}
	if len(e.rows) > 0 {
		e.fillColumns(first, added)
	}
	e.lp.AddCols(added)
	e.incident.build(len(e.nodes), e.columnEdges())
}

func (e *Engine) objectiveCoefficient(v Var) float64 {
	if e.IsNode(v) {
		return e.nodes[v].Visit - e.nodes[v].Skip
	}
	return e.formulation.CostWeight() * e.cost[v]
}

// fillColumns computes the entries of the edges from column first on, a row at a time.
func (e *Engine) fillColumns(first int, added []lp.Variable) {
	var fresh incidence
	fresh.build(len(e.nodes), e.columnEdges()[first-len(e.nodes):])
	for i, row := range e.rows {
		e.gatherEdges(row.Row, &fresh, first)
		e.scratch.drain(func(col int32, value float64) {
			c := &added[int(col)-first]
			c.Rows, c.Values = append(c.Rows, lp.Row(i)), append(c.Values, capped(value/row.unit()))
		})
	}
}

// gatherEdges adds to the scratch vector the row's coefficients on the edges from column
// first on, which graph lists.
func (e *Engine) gatherEdges(row *Row, graph *incidence, first int) {
	e.scratch.reserve(len(e.columns))
	graph.gather(row, e.inside, &e.scratch, int32(first))
	for col := first; row.Cost != 0 && col < len(e.columns); col++ {
		e.scratch.add(int32(col), row.Cost*e.cost[e.columns[col].variable])
	}
}

func (e *Engine) columnEdges() []Edge {
	edges := make([]Edge, len(e.columns)-len(e.nodes))
	for i, c := range e.columns[len(e.nodes):] {
		edges[i] = e.edges[c.variable]
	}
	return edges
}

// syncBounds gives the LP the domain of the current node.
func (e *Engine) syncBounds() {
	var missing []Var
	for _, v := range e.live {
		if e.local[v].lower > 0 && e.column[v] < 0 {
			missing = append(missing, v)
		}
	}
	e.addColumns(missing)
	for col := range e.columns {
		e.setBounds(lp.Col(col), e.domain(e.columns[col].variable))
	}
}

func (e *Engine) setBounds(col lp.Col, d interval) {
	if c := &e.columns[col]; c.bounds != d {
		c.bounds = d
		e.lp.SetBounds(col, float64(d.lower), float64(d.upper))
	}
}

// retireColumns takes out the edges that are fixed to 0 or have long been idle, once there are enough of them.
func (e *Engine) retireColumns(basis lp.Basis) {
	var idle []lp.Col
	for col := len(e.nodes); col < len(e.columns); col++ {
		c := e.columns[col]
		if basis.Cols[col] != lp.Basic && (c.bounds.upper == 0 || c.age > columnLifetime) {
			idle = append(idle, lp.Col(col))
		}
	}
	if len(idle) < len(e.columns)/10+1 {
		return
	}
	e.lp.DeleteCols(idle)
	for _, col := range idle {
		e.column[e.columns[col].variable] = -1
	}
	e.columns = slices.DeleteFunc(e.columns, func(c column) bool { return e.column[c.variable] < 0 })
	for col, c := range e.columns {
		e.column[c.variable] = lp.Col(col)
	}
	e.incident.build(len(e.nodes), e.columnEdges())
}

// readPoint records an optimal solve.
func (e *Engine) readPoint(primal []float64) {
	e.values = append(e.values[:0], primal...)
	e.point, e.objective = &Point{Y: make([]float64, len(e.nodes))}, 0
	for col, value := range primal {
		c := &e.columns[col]
		if value < zeroTolerance || math.IsNaN(value) {
			value = 0
		}
		value = max(float64(c.bounds.lower), min(value, float64(c.bounds.upper)))
		e.values[col] = value
		switch {
		case col < len(e.nodes):
			e.point.Y[col] = value
			e.objective += e.nodes[col].Skip*(1-value) + e.nodes[col].Visit*value
		case value > 0:
			e.point.Edges, e.point.Weights = append(e.point.Edges, e.edges[c.variable]), append(e.point.Weights, value)
			e.objective += e.formulation.CostWeight() * e.cost[c.variable] * value
			c.age = 0
		default:
			c.age++
		}
	}
}

// sparseVector accumulates the entries of one row.
type sparseVector struct {
	values  []float64
	touched []int32
}

func (s *sparseVector) reserve(length int) {
	if len(s.values) < length {
		s.values = append(s.values, make([]float64, 2*length-len(s.values))...)
	}
}

func (s *sparseVector) add(index int32, value float64) {
	if s.values[index] == 0 {
		s.touched = append(s.touched, index)
	}
	s.values[index] += value
}

// drain yields each nonzero entry once, and empties the vector.
func (s *sparseVector) drain(yield func(index int32, value float64)) {
	for _, index := range s.touched {
		if value := s.values[index]; value != 0 {
			s.values[index] = 0
			yield(index, value)
		}
	}
	s.touched = s.touched[:0]
}
