package generators

import "github.com/schedbench/schedbench/problems"

// threePartition is the reduction in Table 1 of Kress, Barketau and Pesch.
var threePartition = Generator{
	Name:    "three-partition",
	Problem: problems.KindSetupCost,
	Summary: "the 3-Partition reduction: 7m+1 batches suffice exactly for a yes-instance (Table 1)",
	Params: []Param{
		integer("m", "number of triples", 2, 2, 300),
		integer("b", "sum of a triple", 100, 12, 100_000),
		boolean("planted", "make a yes-instance; otherwise the answer is open", true),
	},
	build: func(s *source, v values) problems.Instance {
		return reduceThreePartition(drawTriples(s, v["m"], v["b"], v["planted"] == 1), v["b"])
	},
}

// drawTriples returns 3m numbers strictly between b/4 and b/2 that sum to m·b.
func drawTriples(s *source, m, b int64, planted bool) []int64 {
	least, most := b/4+1, (b-1)/2
	var u []int64
	for int64(len(u)) < 3*m {
		x, y := s.between(least, most), s.between(least, most)
		if z := b - x - y; least <= z && z <= most {
			u = append(u, x, y, z)
		}
	}
	shuffle(s, u)
	if !planted {
		for i := 1; i < len(u); i++ {
			move := s.between(0, min(u[i-1]-least, most-u[i]))
			u[i-1], u[i] = u[i-1]-move, u[i]+move
		}
	}
	return u
}

// reduceThreePartition follows section 2, with the least X, Y and Z it allows.
func reduceThreePartition(u []int64, b int64) *problems.SetupCost {
	m := int64(len(u) / 3)
	x := (m*m-m)/2*b + 1
	z := (m*m+m)*b/4 + 1
	y := 3 * (m*m - m) / 2 * z
	d := []int64{(m*m+m)/2*(3*z+b) + x + y}
	for j := int64(2); j <= m+1; j++ {
		d = append(d, d[j-2]+(m-j+2)*(3*z+b)+2*(x+y))
	}

	in := &problems.SetupCost{Cost: 1, Families: familyNames(4*m + 1)}
	add := func(family int, time int64, deadlines []int64) {
		for _, deadline := range deadlines {
			in.Jobs = append(in.Jobs, problems.SetupCostJob{Family: family, Time: time, Deadline: deadline})
		}
	}
	for f := range u {
		add(f, u[f]+z, d)
	}
	for j := range d {
		add(len(u)+j, x+y, d[j:min(j+2, len(d))])
	}
	return in
}
