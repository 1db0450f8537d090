package solvertest

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/schedbench/schedbench/problems"
)

// Feature makes a plain problems.Sequencing use one thing more.
type Feature struct {
	// Name is the word for it in a refusal.
	Name string
	// add may find nothing to change, as with earliness in an objective that has
	// none, or a job's own setup beside a matrix.
	add func(*shopDrawer)
}

// Features has one entry for each feature of package shop, in its order.
var Features = []Feature{
	{"release dates", (*shopDrawer).addReleases},
	{"setups", (*shopDrawer).addSetups},
	{"a setup matrix", (*shopDrawer).addMatrix},
	{"earliness costs", (*shopDrawer).addEarliness},
	{"jobs of time 0", (*shopDrawer).addZeroTimes},
	{"deadlines", (*shopDrawer).askForDeadlines},
	{"precedences", (*shopDrawer).addPrecedences},
	{"downtime", (*shopDrawer).addDowntime},
	{"jobs that cannot pause", (*shopDrawer).addNoPause},
	{"setups that wait for the release", (*shopDrawer).addSetupAfterRelease},
	{"a job's own setup", (*shopDrawer).addOwnSetups},
	{"closing setups", (*shopDrawer).addClosingSetups},
	{"changeover costs", (*shopDrawer).addSetupCosts},
	{"costs for being late", (*shopDrawer).addLateCosts},
	{"holding costs", (*shopDrawer).addHoldingCosts},
	{"optional jobs", (*shopDrawer).addOptionalJobs},
}

// Using returns a valid instance of so many jobs that uses the features, and none
// that they do not imply. They must be in the order of Features. Small numbers make
// ties. Odd seeds have equal weights. With deadlines it may be infeasible.
func Using(kind problems.Kind, seed uint64, jobs int, features ...Feature) *problems.Sequencing {
	d := shopDrawer{Rand: rand.New(rand.NewPCG(seed, 2)), top: []int64{2, 5, 12}[seed%3], price: 5, equalWeights: seed%2 == 1}
	return d.draw(kind, jobs, features)
}

// RandomShop returns a valid instance with a random choice of Features, and at times
// jobs without a due date. One seed in five has huge times, costs or both. With
// deadlines it may be infeasible. Optimum suits it up to about eight jobs.
func RandomShop(kind problems.Kind, seed uint64, jobs int) *problems.Sequencing {
	r := rand.New(rand.NewPCG(seed, 3))
	d := shopDrawer{Rand: r, top: []int64{1, 2, 5, 12}[r.IntN(4)], price: 5, equalWeights: r.IntN(4) == 0}
	// A matrix, downtime and waiting make the horizon at most some dozens of times top × jobs.
	room := problems.MaxValue / 1024 / int64(jobs*jobs)
	switch r.IntN(15) {
	case 0:
		d.top = room / d.price
	case 1:
		d.price = room / d.top
	case 2:
		d.top = int64(math.Sqrt(float64(room)))
		d.price = d.top
	}
	share := []float64{0.15, 0.3, 0.5, 0.7}[r.IntN(4)]
	features := slices.DeleteFunc(slices.Clone(Features), func(Feature) bool { return r.Float64() >= share })
	in := d.draw(kind, jobs, features)
	if r.IntN(4) == 0 {
		d.dropDueDates()
	}
	if d.top > shortWait && in.Downtime != nil {
		// Optimum would try every moment of each wait.
		for j := range in.Jobs {
			in.Jobs[j].Earliness = 0
		}
	}
	return in
}

// shopDrawer builds an instance feature by feature.
type shopDrawer struct {
	*rand.Rand
	// Times are up to top, and weights below price.
	top, price   int64
	equalWeights bool

	in *problems.Sequencing
	// hidden is an order that keeps the precedences, and mostly the deadlines.
	hidden       []int
	hasDeadlines bool
}

func (d *shopDrawer) draw(kind problems.Kind, jobs int, features []Feature) *problems.Sequencing {
	d.in = &problems.Sequencing{Objective: kind, Jobs: make([]problems.SequencingJob, jobs)}
	for j := range d.in.Jobs {
		job := &d.in.Jobs[j]
		job.Time = d.time()
		if d.hasDueDates() {
			job.Due = d.Int64N(d.span()*2/3 + 1)
		}
		if !d.isFor(problems.KindMaxTardiness, problems.KindMakespan) {
			job.Weight = 1
			if !d.equalWeights {
				job.Weight = d.Int64N(d.price)
			}
		}
	}
	d.hidden = d.Perm(jobs)
	for _, feature := range features {
		feature.add(d)
	}
	if d.hasDeadlines {
		d.addDeadlines()
	}
	return d.in
}

func (d *shopDrawer) isFor(kinds ...problems.Kind) bool {
	return slices.Contains(kinds, d.in.Objective)
}

func (d *shopDrawer) hasDueDates() bool {
	return !d.isFor(problems.KindCompletionTime, problems.KindMakespan)
}

// time is positive.
func (d *shopDrawer) time() int64 { return 1 + d.Int64N(d.top) }

// span is the most that the processing can take.
func (d *shopDrawer) span() int64 { return d.top * int64(len(d.in.Jobs)) }

// lumpSum is a cost that is paid once, and competes with those for time.
func (d *shopDrawer) lumpSum() int64 { return d.Int64N(d.top * d.price) }

func (d *shopDrawer) dropDueDates() {
	for j := range d.in.Jobs {
		if d.hasDueDates() && d.IntN(3) == 0 {
			d.in.Jobs[j].NoDue = true
			d.in.Jobs[j].Due = 0
		}
	}
}

func (d *shopDrawer) addReleases() {
	for j := range d.in.Jobs {
		d.in.Jobs[j].Release = d.Int64N(d.span()/2 + 1)
	}
	d.in.Jobs[0].Release++
}

// addSetups gives them to families or to single jobs.
func (d *shopDrawer) addSetups() {
	in := d.in
	if in.Families == nil && in.SetupMatrix == nil && d.IntN(3) > 0 {
		d.addFamilies()
	}
	for f := range in.Families {
		in.Families[f].Setup = d.time()
	}
	if in.Families == nil {
		for j := range in.Jobs {
			in.Jobs[j].Setup = d.time()
		}
	}
}

func (d *shopDrawer) addFamilies() {
	in := d.in
	for f := range 2 + d.IntN(2) {
		in.Families = append(in.Families, problems.SequencingFamily{ID: "f" + strconv.Itoa(f+1)})
	}
	for j := range in.Jobs {
		in.Jobs[j].Family = d.IntN(len(in.Families))
		in.Jobs[j].Setup = 0
	}
}

func (d *shopDrawer) addMatrix() { d.in.SetupMatrix = d.matrix(d.top) }

// matrix has long and short entries side by side, which breaks the triangle inequality.
func (d *shopDrawer) matrix(top int64) [][]int64 {
	size := len(d.in.Families)
	if size == 0 {
		size = len(d.in.Jobs)
	}
	matrix := make([][]int64, size)
	for from := range matrix {
		matrix[from] = make([]int64, size)
		for to := range size {
			switch from {
			case to:
			case (to + 1) % size:
				matrix[from][to] = 1 + d.Int64N(3*top)
			default:
				matrix[from][to] = d.Int64N(top)
			}
		}
	}
	return matrix
}

func (d *shopDrawer) addEarliness() {
	if !d.isFor(problems.KindEarlinessTardiness, problems.KindTotalCost) {
		return
	}
	for j := range d.in.Jobs {
		d.in.Jobs[j].Earliness = d.Int64N(d.price)
	}
	d.in.Jobs[0].Earliness++
}

func (d *shopDrawer) addZeroTimes() {
	for range 1 + len(d.in.Jobs)/3 {
		d.in.Jobs[d.IntN(len(d.in.Jobs))].Time = 0
	}
}
