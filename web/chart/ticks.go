package chart

import (
	"math"
	"slices"
	"strconv"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// roundTicks marks an axis at multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct {
	// whole keeps the ticks on integers.
	whole bool
}

func (r roundTicks) Ticks(low, high float64) []plot.Tick {
	step := roundStep((high - low) / 6)
	if r.whole {
		step = max(step, 1)
	}
	var ticks []plot.Tick
	for i := math.Ceil(low / step); i*step <= high && len(ticks) < 10; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: number(i * step)})
	}
	return ticks
}

// roundStep returns the least round number that is no smaller than step.
func roundStep(step float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(step)))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= step {
			return m * power
		}
	}
	return 10 * power
}

// logTicks labels more of the round values of a logarithmic axis the shorter it is.
type logTicks struct{}

func (logTicks) Ticks(low, high float64) []plot.Tick {
	decades := math.Log10(high / low)
	if decades < 1 {
		return roundTicks{}.Ticks(low, high)
	}
	var ticks []plot.Tick
	for e := math.Floor(math.Log10(low)); e <= math.Log10(high)+1e-9; e++ {
		for m := 1.0; m < 10; m++ {
			t := plot.Tick{Value: m * math.Pow(10, e)}
			if m == 1 || decades <= 2.5 && (m == 2 || m == 5) {
				t.Label = number(t.Value)
			}
			if t.Value >= low && t.Value <= high && (m == 1 || decades <= 4) {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}

// spaced returns the ticks of a horizontal axis of some length, with only every
// second, third or further label where they would touch.
func spaced(a plot.Axis, length vg.Length) plot.ConstantTicks {
	const (
		gap = 0.5
		// wider allows for a page's system font, whose digits may be wider than those measured.
		wider = 1.15
	)
	for stride := 1; ; stride++ {
		ticks := slices.Clone(a.Tick.Marker.Ticks(a.Min, a.Max))
		var labels int
		var last, lastHalf vg.Length
		crowded := false
		for i, t := range ticks {
			if t.IsMinor() {
				continue
			}
			if labels++; (labels-1)%stride != 0 {
				ticks[i].Label = ""
				continue
			}
			x, half := length*vg.Length(a.Norm(t.Value)), wider*a.Tick.Label.Rectangle(t.Label).Size().X/2
			crowded = crowded || labels > 1 && max(x-last, last-x) < half+lastHalf+gap
			last, lastHalf = x, half
		}
		if !crowded {
			return ticks
		}
	}
}

// number writes a value to five significant digits at most, with a true minus sign.
func number(v float64) string {
	switch {
	case v < 0:
		return "−" + number(-v)
	case v == 0:
		return "0"
	case v >= 1000:
		return humanize.Commaf(math.Round(v))
	}
	return strconv.FormatFloat(v, 'g', 5, 64)
}
