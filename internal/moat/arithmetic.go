package moat

import (
	"math"

	"github.com/prizecut/prizecut/internal/agenda"
)

// An amount is a width or a time: a plain number, or an exact function of the rate.
type amount interface{ float64 | Affine }

// arithmetic is what the grower needs of its amounts, beyond adding and halving them.
type arithmetic[T amount] struct {
	constant func(float64) T
	less     func(a, b T) bool
	endless  func(T) bool
	tight    func(slack, now T) bool
	events   queue[T] // the next alarm or the death of each active cluster
}

// A queue holds at most one time for each event.
type queue[T amount] interface {
	First() (event int32, time T)
	Set(event int32, time T)
	Cancel(event int32)
}

func (a *arithmetic[T]) larger(x, y T) T {
	if a.less(x, y) {
		return y
	}
	return x
}

func floatingPoint() arithmetic[float64] {
	const none = 0x1p-48 // the slack, relative to the time, that counts as none
	return arithmetic[float64]{
		constant: func(x float64) float64 { return x },
		less:     func(a, b float64) bool { return a < b },
		endless:  func(x float64) bool { return math.IsInf(x, 1) },
		tight:    func(slack, now float64) bool { return slack <= none*now+math.SmallestNonzeroFloat64 },
		events:   new(agenda.Agenda[float64]),
	}
}

// exactQueue is one heap of alarms. Its relative keys suit only amounts that add without error.
type exactQueue struct {
	alarms[Affine]
	heap int32
}

func (q *exactQueue) First() (event int32, time Affine) {
	for q.current[q.nodes[q.heap].end] != q.heap {
		q.pop(&q.heap)
	}
	return q.nodes[q.heap].end, q.nodes[q.heap].key
}

func (q *exactQueue) Set(event int32, time Affine) { q.set(&q.heap, event, time) }

func (q *exactQueue) Cancel(event int32) { q.current[event] = noAlarm }
