package prizecut

// Progress is the state of a run under way.
type Progress struct {
	// Phase is "lp", "bound", "metric", "certificate", or the name of the algorithm at work.
	Phase                 string
	Objective, Bound, Gap Number
	// Nodes counts the nodes of the exact search.
	Nodes int
}

func (r *run) enter(phase string) {
	r.phase = phase
	r.notify()
}

// glimpse shows the objective of a solution that a phase holds, and has yet to hand in.
func (r *run) glimpse(objective float64) {
	if !r.shown.Known() || r.in.Better(objective, float64(r.shown)) {
		r.shown = Number(objective)
	}
	r.notify()
}

func (r *run) notify() {
	if r.options.Progress != nil {
		r.options.Progress(Progress{
			Phase: r.phase, Objective: r.shown, Bound: Number(r.bound), Gap: relativeGap(r.shown, r.bound), Nodes: r.nodes,
		})
	}
}
