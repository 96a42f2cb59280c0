package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/formats"
	"github.com/prizecut/prizecut/internal/report"
	"github.com/prizecut/prizecut/problem"
)

func (a *app) checkCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check FILE SOLUTION",
		Short: "Check a solution from elsewhere, and measure it against the optimum",
		Long: "Check says whether a solution is feasible, what it is worth, and how far it is from optimal.\n" +
			"SOLUTION is prizecut's JSON, a TSPLIB tour, an OPLib solution or a list of ids.\n" +
			"The exit status is 1 if it is not feasible.",
		Example: "  prizecut check berlin52.tsp berlin52.tour\n  echo depot a b | prizecut check stops.json - --budget 120",
		Args: func(_ *cobra.Command, files []string) error {
			switch {
			case len(files) != 2:
				return fmt.Errorf("check takes two files, the problem and then the solution, and was given %d", len(files))
			case files[0] == standardStream && files[1] == standardStream:
				return errors.New("standard input can be read only once; give - once")
			}
			return nil
		},
		PreRunE: func(*cobra.Command, []string) error { return a.options.Validate() },
		Run: func(command *cobra.Command, files []string) {
			a.withOutput(files, func(out *output) error {
				out.several = false // the two files give one result
				return a.each(command.Context(), files[:1], a.checkJob(files[1]), out)
			})
		},
	}
	command.Flags().SortFlags = false
	a.problemFlags(command)
	a.runFlags(command)
	a.outputFlags(command)
	return command
}

func (a *app) checkJob(path string) job {
	return func(ctx context.Context, in *problem.Instance, options prizecut.Options) (outcome, error) {
		given, err := a.readSolution(ctx, path, in)
		if err != nil {
			return outcome{}, fmt.Errorf("the solution %w", err)
		}
		for _, warning := range given.Warnings {
			a.tell("warning: " + warning)
		}
		r, err := prizecut.Check(ctx, in, given, options)
		if err != nil {
			return outcome{}, err
		}
		status := exitFailed
		if r.Feasible {
			status = exitStatus(prizecut.Feasible, r.Stop)
		}
		return outcome{result: r, record: &r.Record, status: status, text: func() string { return report.Check(in, r) }}, nil
	}
}

// readSolution gives up when ctx ends, as read does.
func (a *app) readSolution(ctx context.Context, path string, in *problem.Instance) (*formats.Solution, error) {
	var given *formats.Solution
	done := make(chan error, 1)
	go func() {
		var err error
		if path == standardStream {
			given, err = formats.ReadSolution(a.stdin, "stdin", in)
		} else {
			given, err = formats.ReadSolutionFile(path, in)
		}
		done <- err
	}()
	select {
	case err := <-done:
		return given, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
