package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/internal/engines"
	"github.com/prizecut/prizecut/problem"
)

// penaltyTours gives every vertex the mean edge of the optimal tour as its penalty.
func penaltyTours(ctx context.Context, b *bench) error {
	entries, err := b.entries(tsplib, 150, 320)
	for _, e := range entries {
		penalty := math.Round(float64(e.published) / float64(e.size))
		in, err := load(e.path, prizecut.Overrides{Penalty: &penalty})
		if err != nil {
			return err
		}
		if rule, _ := in.Distance(); rule != problem.EuclideanRounded {
			continue
		}
		r, err := prizecut.Solve(ctx, in, b.options(5*time.Second))
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
		v := either(r.Status == prizecut.Optimal, missed)
		if r.Bound > e.published {
			v = wrong
		}
		b.row(v, e.name, "%-8s  penalty %4v  objective %7v  bound %7v  %6.2f s", r.Status, penalty, r.Objective, r.Bound, r.Seconds)
	}
	return err
}

// compareEngines takes every third instance of each table, and counts those that both engines prove.
func compareEngines(ctx context.Context, b *bench) error {
	if !slices.Contains(engines.Available(), "clp") {
		b.printf("  skipped: run with -tags clp\n")
		return nil
	}
	var ratios []float64
	for _, c := range []collection{tsplib, oplib} {
		entries, err := b.entries(c, 100, 400)
		if err != nil {
			return err
		}
		for i, e := range entries {
			// OPLib lists its three generations in turn, so the step through them shifts.
			if (i+i/3)%3 != 0 {
				continue
			}
			ratio, err := b.engineRatio(ctx, e)
			if err != nil {
				return fmt.Errorf("%s: %w", e.name, err)
			}
			if ratio > 0 {
				ratios = append(ratios, ratio)
			}
		}
	}
	if len(ratios) > 0 {
		mean := geometricMean(ratios)
		b.row(either(mean <= 1 && len(ratios) >= 20, missed), "geometric mean", "%.2f on %d instances, target 1 on 20", mean, len(ratios))
	}
	return nil
}

// engineRatio returns embedded's time over clp's, or 0 unless both give a proof.
func (b *bench) engineRatio(ctx context.Context, e entry) (float64, error) {
	var seconds []float64
	for _, engine := range []string{"embedded", "clp"} {
		options := b.options(10 * time.Second)
		options.LP = engine
		r, v, err := e.solve(ctx, options)
		if err != nil {
			return 0, err
		}
		if v == wrong {
			b.row(wrong, e.name, "%s: objective %v, bound %v, published %v", engine, r.Objective, r.Bound, e.published)
		}
		if v != met {
			b.printf("        %-18s left out: no proof on %s\n", e.name, engine)
			return 0, nil
		}
		seconds = append(seconds, r.Seconds)
	}
	b.printf("        %-18s embedded %6.2f s  clp %6.2f s\n", e.name, seconds[0], seconds[1])
	return seconds[0] / seconds[1], nil
}

func geometricMean(values []float64) float64 {
	logs := 0.0
	for _, value := range values {
		logs += math.Log(value)
	}
	return math.Exp(logs / float64(len(values)))
}
