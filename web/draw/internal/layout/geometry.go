package layout

import (
	"math"
	"math/cmplx"
)

// Point is a place in the plane, in bond lengths, with y upwards. As a complex
// number it turns by multiplication.
type Point = complex128

const degree = math.Pi / 180

// Length returns the distance of p from the origin.
func Length(p Point) float64 { return math.Sqrt(square(p)) }

// Scale returns p times a real factor.
func Scale(p Point, factor float64) Point { return complex(real(p)*factor, imag(p)*factor) }

// Unit returns the direction of p, and east for the origin.
func Unit(p Point) Point {
	if length := Length(p); length > 0 {
		return Scale(p, 1/length)
	}
	return 1
}

// Dot returns the scalar product.
func Dot(p, q Point) float64 { return real(p)*real(q) + imag(p)*imag(q) }

// Cross is positive where q lies to the left of the direction p.
func Cross(p, q Point) float64 { return real(p)*imag(q) - imag(p)*real(q) }

// Centre returns the mean position of the given vertices.
func Centre(pos []Point, vertices []int) Point {
	var sum Point
	for _, v := range vertices {
		sum += pos[v]
	}
	return Scale(sum, 1/float64(len(vertices)))
}

// Crosses reports whether the segments ab and cd cross away from their ends.
func Crosses(a, b, c, d Point) bool {
	const touching = -1e-12
	return Cross(b-a, c-a)*Cross(b-a, d-a) < touching && Cross(d-c, a-c)*Cross(d-c, b-c) < touching
}

// Clearance returns the distance from p to the segment ab.
func Clearance(p, a, b Point) float64 {
	along := Dot(p-a, b-a) / max(square(b-a), 1e-12)
	return Length(p - a - Scale(b-a, min(max(along, 0), 1)))
}

func square(p Point) float64 { return Dot(p, p) }

func heading(angle float64) Point { return cmplx.Rect(1, angle) }

// angleAt returns the angle at b between a and c, from 0 to π.
func angleAt(a, b, c Point) float64 {
	return math.Abs(math.Atan2(Cross(a-b, c-b), Dot(a-b, c-b)))
}

func mean(pos []Point) Point {
	var sum Point
	for _, p := range pos {
		sum += p
	}
	return Scale(sum, 1/float64(len(pos)))
}

// bounds returns the lower left and upper right corners of the points' box.
func bounds(pos []Point) (low, high Point) {
	low, high = pos[0], pos[0]
	for _, p := range pos {
		low = complex(min(real(low), real(p)), min(imag(low), imag(p)))
		high = complex(max(real(high), real(p)), max(imag(high), imag(p)))
	}
	return low, high
}

// polygon returns the corners of a regular polygon with sides of 1, anticlockwise.
func polygon(n int) []Point {
	corners := make([]Point, n)
	for i := range corners {
		corners[i] = cmplx.Rect(0.5/math.Sin(math.Pi/float64(n)), 2*math.Pi*float64(i)/float64(n))
	}
	return corners
}

// arc returns n points between a and b on a circular arc with steps of the given
// length, bulging to the left for side 1 and to the right for -1. Where the
// steps cannot reach, the points divide the straight line.
func arc(a, b Point, n int, step, side float64) []Point {
	steps, chord := float64(n+1), Length(b-a)
	half := 0.0 // half of the turn at each point
	if chord < steps*step {
		for width := math.Pi / steps / 2; width > 1e-9; width /= 2 {
			if t := half + width; step*math.Sin(steps*t) > chord*math.Sin(t) {
				half = t
			}
		}
	} else {
		step = chord / steps
	}
	points := make([]Point, n)
	move, turn := Scale(Unit(b-a), step)*heading(side*half*float64(n)), heading(-2*side*half)
	for i := range points {
		a += move
		points[i], move = a, move*turn
	}
	return points
}

func shift(pos []Point, by Point) {
	for i := range pos {
		pos[i] += by
	}
}

func rotate(pos []Point, by Point) {
	for i := range pos {
		pos[i] *= by
	}
}
