// Command plugin measures an algorithm of its own against the optimum, on a tour with penalties.
//
//	go run ./examples/plugin testdata/villages.json
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/prizecut/prizecut"
	"github.com/prizecut/prizecut/formats"
	"github.com/prizecut/prizecut/problem"
)

// inOrder visits what the LP visits by at least 3/5, in the order of the input.
func inOrder(_ context.Context, in *problem.Instance, point *problem.Fractional) (problem.Solution, error) {
	var stops []int
	for v, y := range point.Y {
		if y >= 0.6 {
			stops = append(stops, v)
		}
	}
	return in.Cycle(stops), nil
}

func measure(w io.Writer, path string) error {
	file, err := formats.ReadFile(path, formats.Options{})
	if err != nil {
		return err
	}
	in, err := file.Instance()
	if err != nil {
		return err
	}
	result, err := prizecut.Gap(context.Background(), in, prizecut.Options{
		Plugins: []prizecut.Plugin{{Name: "in-order", Run: inOrder, NeedsPoint: true}},
	})
	if err != nil {
		return err
	}
	for _, a := range result.Algorithms {
		if _, err := fmt.Fprintf(w, "%-20s %.3f %s\n", a.Name, float64(a.RatioToOptimum.Upper), a.Reason); err != nil {
			return err
		}
	}
	return nil
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("give the file of one instance")
	}
	if err := measure(os.Stdout, os.Args[1]); err != nil {
		log.Fatal(err)
	}
}
