package mirror

// The elastic program lets each row be violated at a price, and has no other costs:
//
//	minimise Σ (s_i + t_i)  subject to  L_i ≤ a_i·x + w_i·(s_i − t_i) ≤ U_i,  s, t ≥ 0,
//
// where w_i is the size of row i. It is feasible, and its optimum is positive exactly if
// the original is not. The bound of its duals is their Farkas bound on the original plus
// terms for s and t that are not positive, so optimal duals are then a ray.

import "github.com/prizecut/prizecut/lp"

// LoadElastic gives an empty engine the elastic program of p, whose optimal duals are a
// Farkas ray of p if there is one.
func (p *Program) LoadElastic(engine lp.Engine) {
	cols := p.Variables()
	for j := range cols {
		cols[j].Cost = 0
	}
	engine.AddCols(cols)
	engine.AddRows(p.Rows)

	var slacks []lp.Variable
	for i, row := range p.Rows {
		least, most := p.activityRange(i)
		size := p.RowSize(i)
		addSlack := func(violation, entry float64) {
			if violation > 0 {
				slacks = append(slacks, lp.Variable{
					Cost: 1, Upper: 2*violation/size + 1, Rows: []lp.Row{lp.Row(i)}, Values: []float64{entry},
				})
			}
		}
		addSlack(row.Lower-least, size)
		addSlack(most-row.Upper, -size)
	}
	engine.AddCols(slacks)
}
