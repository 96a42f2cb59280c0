package main

import (
	"cmp"
	"context"
	"path/filepath"
	"time"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/problem"
)

const longestDelay = time.Second

// job is a run that is long enough to be stopped. An empty file stands for the large random graph.
type job struct {
	name, file string
	overrides  prizecut.Overrides
	options    prizecut.Options
}

var jobs = append([]job{
	{name: "orienteering", file: "oplib/ts225-gen1-50.oplib"},
	{name: "two threads", file: "oplib/pr1002-gen3-50.oplib", options: prizecut.Options{Threads: 2}},
	{name: "local-search", file: "oplib/pr1002-gen2-50.oplib", options: prizecut.Options{Algorithm: "local-search"}},
	{name: "Steiner tree", file: "pcstp/hc7p.stp"},
	{name: "large tree"},
	{name: "tree primal-dual", options: prizecut.Options{Algorithm: "primal-dual"}},
	{"budget primal-dual", "tsplib/pr2392.tsp", prizecut.Overrides{Budget: new(200_000.0)}, prizecut.Options{Algorithm: "primal-dual"}},
	largeTours[0].job("combined", prizecut.Options{Algorithm: "combined"}),
}, largeJobs()...)

func largeJobs() (large []job) {
	for _, tour := range largeTours {
		large = append(large, tour.job(tour.name, prizecut.Options{}))
	}
	return large
}

func (t largeTour) job(name string, options prizecut.Options) job {
	return job{name, "tsplib/" + t.name + ".tsp", prizecut.Overrides{Penalty: &t.penalty}, options}
}

func stops(ctx context.Context, b *bench) error {
	for _, j := range jobs {
		if !b.match.MatchString(j.name) {
			continue
		}
		in, err := j.instance(b)
		if err != nil {
			return err
		}
		var limited, cancelled time.Duration
		// Several moments meet several phases.
		for _, moment := range []time.Duration{200 * time.Millisecond, time.Second, 4 * time.Second} {
			options := j.options
			options.LP, options.Threads = b.lp, max(options.Threads, 1)
			interrupted, cancel := context.WithCancel(ctx)
			timer := time.AfterFunc(moment, cancel)
			first, firstErr := timeSolve(interrupted, in, options)
			timer.Stop()
			cancel()
			options.TimeLimit = moment
			second, secondErr := timeSolve(ctx, in, options)
			if err := cmp.Or(firstErr, secondErr, ctx.Err()); err != nil {
				return err
			}
			cancelled, limited = max(cancelled, first-moment), max(limited, second-moment)
		}
		b.row(either(max(limited, cancelled) < longestDelay, missed), j.name,
			"at most %.2f s after the limit, and %.2f s after a cancellation", limited.Seconds(), cancelled.Seconds())
	}
	return nil
}

func (j job) instance(b *bench) (*problem.Instance, error) {
	if j.file == "" {
		return randomGraph(largeVertices, largeEdges)
	}
	return load(filepath.Join(b.data, j.file), j.overrides)
}

func timeSolve(ctx context.Context, in *problem.Instance, options prizecut.Options) (time.Duration, error) {
	began := time.Now()
	_, err := prizecut.Solve(ctx, in, options)
	return time.Since(began), err
}
