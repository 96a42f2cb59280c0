package problem

import (
	"context"
	"math"
)

// Shortcut is a breach of the triangle inequality: the way from U to V through Via is
// cheaper than the edge UV, by Saving. Saving is +Inf if that edge does not exist.
type Shortcut struct {
	U, Via, V int
	Saving    float64
}

// WorstShortcut returns the largest breach of the triangle inequality, or nil if the costs
// are metric (to a relative [Tolerance], unless they are integer).
//
// Shortest-path costs and most distances are metric by construction. The rest take up to cubic
// time; if ctx ends first, the worst breach so far is returned with the context's error.
func (in *Instance) WorstShortcut(ctx context.Context) (*Shortcut, error) {
	ceiling := math.Inf(1)
	switch source := in.costs.(type) {
	case *closure:
		return nil, nil
	case *geometry:
		ceiling = source.rule.triangleExcess() * (1 - 1e-3)
	}
	slack := Tolerance
	if in.integerCosts {
		slack = 0
	}

	var worst *Shortcut
	saving := 0.0
	direct := make([]float64, in.Size())
	for u := 0; u < in.Size() && saving < ceiling; u++ {
		for v := range direct {
			direct[v] = in.Cost(u, v)
		}
		for via, first := range in.Neighbours(u) {
			if err := ctx.Err(); err != nil {
				return worst, err
			}
			for v, second := range in.Neighbours(via) {
				if detour := first + second; direct[v]-detour > max(saving, slack*detour) {
					saving = direct[v] - detour
					worst = &Shortcut{U: u, Via: via, V: v, Saving: saving}
				}
			}
			if saving >= ceiling {
				break
			}
		}
	}
	return worst, nil
}
