// Package score measures how well predictions match the true classes. Classes
// are indices from 0.
package score

// Confusion counts records by true class (rows) and predicted class (columns).
type Confusion [][]int

// NewConfusion counts the predictions, one for each entry of truth.
func NewConfusion(classes int, truth, predicted []int) Confusion {
	c := make(Confusion, classes)
	for i := range c {
		c[i] = make([]int, classes)
	}
	for i, t := range truth {
		c[t][predicted[i]]++
	}
	return c
}

// MicroF1 is the share of records that were classed rightly, or 0 where there are none.
func (c Confusion) MicroF1() float64 {
	var right, total int
	for class := range c {
		right += c[class][class]
		total += c.members(class)
	}
	if total == 0 {
		return 0
	}
	return float64(right) / float64(total)
}

// MacroF1 is the mean F1 of the classes that occur or were predicted.
func (c Confusion) MacroF1() float64 {
	var f1 mean
	for class := range c {
		if n := c.members(class) + c.predictions(class); n > 0 {
			f1.add(2 * float64(c[class][class]) / float64(n))
		}
	}
	return f1.value()
}

// BalancedAccuracy is the mean recall of the classes that occur.
func (c Confusion) BalancedAccuracy() float64 {
	var recall mean
	for class := range c {
		if n := c.members(class); n > 0 {
			recall.add(float64(c[class][class]) / float64(n))
		}
	}
	return recall.value()
}

func (c Confusion) members(class int) int {
	var n int
	for _, count := range c[class] {
		n += count
	}
	return n
}

func (c Confusion) predictions(class int) int {
	var n int
	for _, row := range c {
		n += row[class]
	}
	return n
}

// mean is a running mean, which is 0 until a value is added.
type mean struct{ sum, n float64 }

func (m *mean) add(v float64) { m.sum, m.n = m.sum+v, m.n+1 }

func (m mean) value() float64 { return m.sum / max(m.n, 1) }
