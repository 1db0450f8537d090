package instance

// Terms says how a public set states the value of a schedule. Its numbers are in
// the units of the instance's costs. With the zero value, the value is the cost.
type Terms struct {
	// Offset is the value of a schedule that costs nothing.
	Offset int64
	// Maximised marks a revenue, which is Offset minus the cost.
	Maximised bool
	// Tolerance is by how much a published value may be off. BestKnown and KnownBound
	// are then held that much weaker than published, so that they are certainly true.
	Tolerance int64
}

// Differ reports whether values are other numbers than costs.
func (t Terms) Differ() bool { return t.Offset != 0 || t.Maximised }

// Value returns the set's value of a cost.
func (t Terms) Value(cost int64) int64 {
	if t.Maximised {
		return t.Offset - cost
	}
	return t.Offset + cost
}

// Cost is the inverse of Value.
func (t Terms) Cost(value int64) int64 {
	if t.Maximised {
		return t.Offset - value
	}
	return value - t.Offset
}

// Noun names a value.
func (t Terms) Noun() string {
	if t.Maximised {
		return "revenue"
	}
	return "value"
}

// AsPublished returns the cost of the very number that was published as best known.
func (t Terms) AsPublished(bestKnown int64) int64 { return bestKnown - t.Tolerance }

// Compare is negative if a cost beats the best known, 0 if it matches that within
// the tolerance, and positive if it is worse.
func (t Terms) Compare(cost, bestKnown int64) int {
	switch {
	case cost > bestKnown:
		return 1
	case cost < t.AsPublished(bestKnown)-t.Tolerance:
		return -1
	}
	return 0
}
