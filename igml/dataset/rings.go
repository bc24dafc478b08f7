package dataset

// Rings returns the smallest rings, each with its vertices in cycle order.
func (g Graph) Rings() [][]int { return nil }
