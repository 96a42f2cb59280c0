package embedded

// checkpoint is a basis with its factorisation and its weights. Updates only append to the
// factors, and a new factorisation goes elsewhere, so the factors need no copy.
type checkpoint struct {
	factor            *factor
	updates, scalings int
	vars              []variable
	head              []int32
}

// freshEnough is the number of updates above which a checkpoint, which will be used many times, refactors first.
const freshEnough = 8

func (e *engine) Checkpoint() {
	c := &e.checkpoint
	c.factor = nil
	e.rescale()
	if !e.factored || len(e.factor.dead) > freshEnough {
		e.matrix.refresh()
		e.load()
		e.refactor(ladder[0].threshold)
	}
	c.factor, c.updates, c.scalings = e.factor, len(e.factor.dead), e.scalings
	c.vars, c.head = append(c.vars[:0], e.vars...), append(c.head[:0], e.head...)
}

func (e *engine) Rollback() {
	c := &e.checkpoint
	if c.scalings != e.scalings {
		e.rollBackScaled()
		return
	}
	c.factor.rewind(c.updates)
	e.factor, e.factored = c.factor, true
	if len(e.vars) > len(c.vars) {
		e.matrix.rows = c.factor.size
		e.matrix.editRows().truncate(c.factor.size)
	}
	e.vars = append(e.vars[:0], c.vars...)
	e.head = append(e.head[:0], c.head...)
}

// rollBackScaled serves when added rows have changed the scaling, which voids the saved factors.
func (e *engine) rollBackScaled() {
	saved := e.checkpoint.vars
	e.vars, e.matrix.rows = e.vars[:len(saved)], len(saved)-e.cols()
	e.matrix.editRows().truncate(e.rows())
	for j, old := range saved {
		v := &e.vars[j]
		v.lower, v.upper, v.state, v.weight = old.lower*old.scale/v.scale, old.upper*old.scale/v.scale, old.state, 0
	}
	e.factored = false
}
