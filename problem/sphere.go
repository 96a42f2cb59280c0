package problem

import "math"

// The trigonometry of package math differs in the last place between platforms. These
// series use only operations that IEEE 754 rounds one way, and none can be fused.

// onSphere returns the unit vector at a latitude and a longitude in radians.
func onSphere(latitude, longitude float64) Point {
	sinLatitude, cosLatitude := sincos(latitude)
	sinLongitude, cosLongitude := sincos(longitude)
	return Point{cosLatitude * cosLongitude, cosLatitude * sinLongitude, sinLatitude}
}

// centralAngle returns the angle between two unit vectors, 2·atan(|a − b| / |a + b|).
func centralAngle(a, b Point) float64 {
	apart := math.Sqrt(squaredDistance(a, b))
	together := math.Sqrt(squaredDistance(a, Point{-b.X, -b.Y, -b.Z}))
	if apart > together {
		return math.Pi - float64(2*atan(together/apart))
	}
	return 2 * atan(apart/together)
}

func sincos(x float64) (sin, cos float64) {
	quarters := math.Round(float64(x) / (math.Pi / 2))
	x = float64(x) - float64(quarters*(math.Pi/2))
	sin, cos = 1, 1
	for k := 20.0; k > 0; k -= 2 {
		sin = 1 - sin*x*x/(k*(k+1))
		cos = 1 - cos*x*x/(k*(k-1))
	}
	sin *= x
	for range int(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}

// atan takes 0 ≤ t ≤ 1. It halves the angle until the series converges in six terms.
func atan(t float64) float64 {
	scale := 1.0
	for ; t > 1.0/32; scale *= 2 {
		t /= 1 + math.Sqrt(1+float64(t*t))
	}
	series := 0.0
	for _, coefficient := range [...]float64{1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		series = coefficient - float64(t*t*series)
	}
	return scale * t * series
}
