package embedded

// checkpoint is a basis with its factorisation and its weights. Updates only append to the
// factors, and a new factorisation goes elsewhere, so the factors need no copy.
type checkpoint struct {
	factor  *factor
	updates int
	vars    []variable
	head    []int32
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
	c.factor, c.updates = e.factor, len(e.factor.dead)
	c.vars, c.head = append(c.vars[:0], e.vars...), append(c.head[:0], e.head...)
}

func (e *engine) Rollback() {
	c := &e.checkpoint
	c.factor.rewind(c.updates)
	e.factor, e.factored = c.factor, true
	copy(e.vars, c.vars)
	e.head = append(e.head[:0], c.head...)
}
