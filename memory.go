package prizecut

import (
	"context"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// Above collectShare of the memory limit, garbage is collected. If over stopShare remains, the run stops.
// The distance between the two keeps collections rare, and what lies above them is room for the answer.
const (
	collectShare   = 0.8
	stopShare      = 0.7
	memoryInterval = 2 * time.Millisecond
)

// reservePerVertex, in bytes, comes off the limit first. It is for the arrays that a phase sets up in one step.
const reservePerVertex = 512

// errMemoryLimit is the cause with which a context ends at [Options.MemoryLimit].
var errMemoryLimit = fmt.Errorf("the memory limit is reached: %w", context.Canceled)

// withMemoryLimit returns a context that ends when the process nears the memory limit, if there is one.
func (r *run) withMemoryLimit(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(ctx)
	switch limit := float64(r.options.MemoryLimit) - reservePerVertex*float64(r.in.Size()); {
	case r.options.MemoryLimit == 0:
	case outOfMemory(limit):
		r.reason = fmt.Sprintf("the memory limit leaves no room to start, since the process holds %.0f MB already; give a larger one", memoryInUse()/1e6)
		cancel(errMemoryLimit)
	default:
		go watchMemory(ctx, limit, cancel)
	}
	return ctx, func() { cancel(nil) }
}

func watchMemory(ctx context.Context, limit float64, cancel context.CancelCauseFunc) {
	ticks := time.Tick(memoryInterval)
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
			if outOfMemory(limit) {
				cancel(errMemoryLimit)
			}
		}
	}
}

// outOfMemory does not count garbage, such as that of an earlier run.
func outOfMemory(limit float64) bool {
	if memoryInUse() <= collectShare*limit {
		return false
	}
	debug.FreeOSMemory()
	return memoryInUse() > stopShare*limit
}

// memoryInUse returns, in bytes, the larger of the resident size, which takes in the engines written in C,
// and what the Go runtime holds, which takes in the pages that are allocated but not yet touched.
func memoryInUse() float64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return max(residentSize(), float64(samples[0].Value.Uint64()-samples[1].Value.Uint64()))
}

// residentSize returns 0 where the system does not tell it as Linux does.
func residentSize() float64 {
	text, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return 0
	}
	var mapped, resident float64
	if _, err := fmt.Sscan(string(text), &mapped, &resident); err != nil {
		return 0
	}
	return resident * float64(os.Getpagesize())
}
