package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/approx"
	"github.com/prizecut/prizecut/problem"
)

var (
	pcstp = collection{"pcstp/optima.csv", ".stp", "nodes", "optimum"}
	// pcstFast has the objectives that pcst_fast reaches on the same files.
	pcstFast = collection{pcstp.table, pcstp.extension, pcstp.size, "pcst_fast_objective"}
)

// steinerTargets has the time for a proof in each set that has one.
var steinerTargets = map[string]time.Duration{"JMP": 3 * time.Second, "cologne1": 3 * time.Second, "CRR": 30 * time.Second}

// steinerSets returns the set of each instance, from the second column of the table.
func (b *bench) steinerSets() (map[string]string, error) {
	text, err := os.ReadFile(filepath.Join(b.data, pcstp.table))
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	sets := map[string]string{}
	for _, row := range rows {
		sets[row[0]] = row[1]
	}
	return sets, err
}

// refutes reports whether a published optimum, which has six decimals, lies outside a proved interval.
func (e entry) refutes(bound, objective float64) bool {
	const lastDecimal = 1e-6
	return bound > float64(e.published)+lastDecimal || e.proved && objective < float64(e.published)-lastDecimal
}

func steinerProofs(ctx context.Context, b *bench) error {
	const files, seconds, otherLimit = 95, 11.3, 30 * time.Second
	entries, badEntries := b.entries(pcstp, 0, math.MaxInt)
	sets, badSets := b.steinerSets()
	if err := cmp.Or(badEntries, badSets); err != nil {
		return err
	}
	total, counted, proved := 0.0, 0, 0
	for _, e := range entries {
		target, timed := steinerTargets[sets[e.name]]
		in, err := load(e.path, prizecut.Overrides{})
		if err != nil {
			return err
		}
		r, err := prizecut.Solve(ctx, in, b.options(cmp.Or(target, otherLimit)))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
		v := either(!timed || r.Status == prizecut.Optimal && r.Seconds <= target.Seconds(), missed)
		if e.contradicts(in, r) {
			v = wrong
		}
		b.row(v, e.name, "%-8s  %-8s  objective %15.6f  bound %15.6f  published %15.6f  %6.2f s",
			sets[e.name], r.Status, r.Objective, r.Bound, e.published, r.Seconds)
		if sets[e.name] != "hard" {
			total, counted = total+r.Seconds, counted+1
			if r.Status == prizecut.Optimal {
				proved++
			}
		}
	}
	summary := fmt.Sprintf("%d of %d files outside hard proved in %.2f s, target %v s for %d", proved, counted, total, seconds, files)
	if counted == files {
		b.row(either(proved == files && total <= seconds, missed), "total", "%s", summary)
	} else {
		b.printf("  %s\n", summary)
	}
	return nil
}

// primalDualTree returns the objective and the bound of the primal-dual algorithm alone.
func primalDualTree(ctx context.Context, in *problem.Instance) (objective, bound float64, err error) {
	offered := approx.For(in)
	i := slices.IndexFunc(offered, func(a approx.Algorithm) bool { return a.Name == "primal-dual" })
	result, err := offered[i].Run(ctx, approx.Input{Instance: in})
	if err != nil {
		return 0, 0, err
	}
	value, err := in.Evaluate(result.Solution)
	return value.Objective, *result.Bound, err
}

func pruning(ctx context.Context, b *bench) error {
	const allowance = 0.5
	entries, badEntries := b.entries(pcstp, 0, math.MaxInt)
	peers, badPeers := b.entries(pcstFast, 0, math.MaxInt)
	if err := cmp.Or(badEntries, badPeers); err != nil || len(entries) == 0 {
		return err
	}
	var ours, theirs float64
	for i, e := range entries {
		in, err := load(e.path, prizecut.Overrides{})
		if err != nil {
			return err
		}
		objective, bound, err := primalDualTree(ctx, in)
		if err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
		if e.refutes(bound, objective) {
			b.row(wrong, e.name, "objective %v  bound %v  published %v", objective, bound, e.published)
		}
		ours += 100 * (objective/float64(e.published) - 1) / float64(len(entries))
		theirs += 100 * float64(peers[i].published/e.published-1) / float64(len(entries))
	}
	b.row(either(ours <= theirs+allowance, missed), "mean gap", "%.2f%% over %d files, pcst_fast %.2f%%", ours, len(entries), theirs)
	return nil
}

// The size of the large random graph.
const largeVertices, largeEdges = 200_000, 1_000_000

// randomGraph returns a connected graph with costs from 1 to 100, and such a penalty at half of its vertices.
func randomGraph(n, m int) (*problem.Instance, error) {
	rng := rand.New(rand.NewPCG(1, 1))
	amount := func() float64 { return 1 + 99*rng.Float64() }
	spec := problem.Spec{Shape: problem.Tree, IDs: make([]string, n), Penalties: make([]float64, n), Edges: make([]problem.Edge, m)}
	for v := range n {
		spec.IDs[v], spec.Penalties[v] = strconv.Itoa(v+1), float64(rng.IntN(2))*amount()
	}
	for i := range spec.Edges {
		u := 1 + i%(n-1)
		v := rng.IntN(u) // the first n−1 edges are a spanning tree
		if i >= n-1 {
			v = (u + 1 + rng.IntN(n-1)) % n
		}
		spec.Edges[i] = problem.Edge{U: u, V: v, Cost: amount()}
	}
	return problem.New(spec)
}

func largeTree(ctx context.Context, b *bench) error {
	const seconds, megabytes = 3, 280
	if !b.match.MatchString("large-tree") {
		return nil
	}
	in, err := randomGraph(largeVertices, largeEdges)
	if err != nil {
		return err
	}
	began := time.Now()
	objective, bound, err := primalDualTree(ctx, in)
	if err != nil {
		return err
	}
	elapsed := time.Since(began).Seconds()
	b.row(either(bound <= objective && objective <= 2*bound, wrong), "factor", "objective %.1f, bound %.1f", objective, bound)
	b.row(either(elapsed < seconds, missed), "time", "%.2f s, target %v s", elapsed, seconds)
	if peak, ok := peakMegabytes(); ok {
		b.row(either(peak < megabytes, missed), "peak memory", "%.0f MB, target %v MB", peak, megabytes)
	}
	return nil
}
