package cli

import (
	"context"
	"errors"
	"math"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/problem"
)

// sizeUnits has the bytes in each unit. A letter alone is a power of 1024, as in Slurm and Docker.
var sizeUnits = map[string]float64{
	"b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40,
}

// parseSize refuses a bare number other than 0, since programs differ on its unit.
func parseSize(text string) (int64, error) {
	text = strings.ToLower(text)
	digits := strings.TrimRight(text, "kmgtib")
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	unit, known := sizeUnits[text[len(digits):]]
	bytes := math.Round(number * unit)
	if err != nil || !(1 <= bytes && bytes < math.MaxInt64 || number == 0 && (known || digits == text)) {
		return 0, errors.New("use a size with its unit, such as 512MB or 2GiB, or 0 for none")
	}
	return int64(bytes), nil
}

// collectBelow makes the garbage collector work to stay under the memory limit, unless GOMEMLIMIT is lower.
func collectBelow(limit int64) {
	const least = 16 << 20 // with less, it would never rest
	if limit > 0 {
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), max(least, limit/4*3)))
	}
}

// memoryGate keeps a stop at the memory limit from spreading through a study: the next instance
// waits until those under way have ended, and so have given their memory back.
type memoryGate struct {
	running sync.RWMutex
	reached atomic.Bool
}

func (g *memoryGate) guard(do job) job {
	return func(ctx context.Context, in *problem.Instance, options prizecut.Options) (outcome, error) {
		if g.reached.Load() {
			g.running.Lock()
			g.reached.Store(false)
			g.running.Unlock()
		}
		g.running.RLock()
		defer g.running.RUnlock()
		done, err := do(ctx, in, options)
		if r, ok := done.result.(*prizecut.GapResult); ok && r.Stop == prizecut.MemoryLimit {
			g.reached.Store(true)
		}
		return done, err
	}
}
