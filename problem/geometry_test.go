package problem_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/prizecut/prizecut/problem"
)

func nint(x float64) float64 { return float64(int64(x + 0.5)) }

// definitions follow the TSPLIB 95 manual and the haversine formula, with package math.
var definitions = map[problem.Distance]func(a, b problem.Point) float64{
	problem.Euclidean:        straight,
	problem.EuclideanRounded: func(a, b problem.Point) float64 { return nint(straight(a, b)) },
	problem.EuclideanCeiling: func(a, b problem.Point) float64 { return math.Ceil(straight(a, b)) },
	problem.Manhattan:        alongAxes,
	problem.ManhattanRounded: func(a, b problem.Point) float64 { return nint(alongAxes(a, b)) },
	problem.MaximumRounded: func(a, b problem.Point) float64 {
		return max(nint(math.Abs(a.X-b.X)), nint(math.Abs(a.Y-b.Y)), nint(math.Abs(a.Z-b.Z)))
	},
	problem.PseudoEuclidean: func(a, b problem.Point) float64 {
		r := straight(a, b) / math.Sqrt(10)
		if nint(r) < r {
			return nint(r) + 1
		}
		return nint(r)
	},
	problem.Geo: func(a, b problem.Point) float64 {
		radians := func(x float64) float64 {
			degrees, minutes := math.Modf(x)
			return 3.141592 * (degrees + 5*minutes/3) / 180
		}
		q1 := math.Cos(radians(a.Y) - radians(b.Y))
		q2, q3 := math.Cos(radians(a.X)-radians(b.X)), math.Cos(radians(a.X)+radians(b.X))
		return math.Trunc(6378.388*math.Acos(0.5*((1+q1)*q2-(1-q1)*q3)) + 1)
	},
	problem.Haversine: func(a, b problem.Point) float64 {
		const degree = math.Pi / 180
		haversine := func(x float64) float64 { return math.Pow(math.Sin(x*degree/2), 2) }
		h := haversine(a.Y-b.Y) + math.Cos(a.Y*degree)*math.Cos(b.Y*degree)*haversine(a.X-b.X)
		return 2 * 6371.0088 * math.Asin(math.Sqrt(h))
	},
}

func straight(a, b problem.Point) float64 { return math.Hypot(math.Hypot(a.X-b.X, a.Y-b.Y), a.Z-b.Z) }

func alongAxes(a, b problem.Point) float64 {
	return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) + math.Abs(a.Z-b.Z)
}

func randomPoints(rng *rand.Rand, n int, reach float64) []problem.Point {
	points := make([]problem.Point, n)
	for v := range points {
		points[v] = problem.Point{X: reach * (2*rng.Float64() - 1), Y: reach * (2*rng.Float64() - 1), Z: reach * rng.Float64() / 4}
	}
	return points
}

func TestDistancesFollowTheirDefinitions(t *testing.T) {
	for rule, definition := range definitions {
		rng := rand.New(rand.NewPCG(3, 4))
		points := append(randomPoints(rng, 120, 90), randomPoints(rng, 30, 0.01)...)
		tolerance := 1e-12
		if rule == problem.Haversine {
			tolerance = 0.51e-6
		}
		in := build(t, problem.Spec{Points: points, Distance: rule})
		for u := range points {
			for v, cost := range in.Neighbours(u) {
				want := definition(points[u], points[v])
				if !(math.Abs(cost-want) <= tolerance) || cost != in.Cost(v, u) || in.IntegerCosts() && cost != math.Trunc(cost) {
					t.Fatalf("%s from %v to %v is %v, and %v back; want %v", rule, points[u], points[v], cost, in.Cost(v, u), want)
				}
			}
		}
	}
}

func TestHaversineAtTheEndsOfTheEarth(t *testing.T) {
	const halfway = 20015.114442 // π × 6371.0088
	in := build(t, problem.Spec{Distance: problem.Haversine, Points: []problem.Point{
		{Y: 90}, {X: 77, Y: 90}, {Y: -90}, {X: 180}, {X: -180}, {},
	}})
	same(t, []float64{in.Cost(0, 1), in.Cost(0, 2), in.Cost(3, 4), in.Cost(3, 5)}, []float64{0, halfway, 0, halfway})
}
