package setupcost

import "math"

// During a sweep, the multipliers of the packing bound take stochastic subgradient
// steps that raise the mean bound of the states. Any multipliers give every state a
// valid bound, so each step removes states and arcs for good, and the next turns to
// those that are left. That removes far more than raising the least bound does.
//
// This is not a subgradient.Ascent, which compares each bound with the best so far.
// Here a step sees only a sample, and the states change from one step to the next.

const (
	// workPerState is the work that each state earns for steps at a thinning. They come
	// in runs of fewestSteps to mostSteps, with a trim of the arcs after each stepsPerTrim.
	workPerState = 500
	fewestSteps  = 8
	mostSteps    = 1000
	stepsPerTrim = 100
	// A step has the size stepSize, in batches, and draws sampleSize states.
	stepSize   = 0.0024
	sampleSize = 16
	// Earlier steps weigh directionMemory in the direction of a step.
	directionMemory = 0.93
	// As in Adam, a node's step is divided by the root of its mean squared
	// subgradient plus leastSquare. Earlier steps weigh squareMemory in that mean.
	leastSquare  = 0.01
	squareMemory = 0.98
	// slackWeight is what a batch of slack adds to a state's weight of 1, since
	// states with more slack have more descendants.
	slackWeight = 20
)

// stochasticAscent is what a sweep remembers between steps.
type stochasticAscent struct {
	// moments has those of each node.
	moments []moments
	// credit is the work that the next run of steps may do.
	credit int
	// draws counts the states drawn, and so seeds the next draw.
	draws uint64
}

// moments are the running means of a node's subgradients.
type moments struct{ direction, square float64 }

// step takes a subgradient and returns the change of the multiplier. float64() forbids
// fused multiply-adds, so that every processor takes the same steps.
func (m *moments) step(g float64) float64 {
	m.square = float64(squareMemory*m.square) + float64((1-squareMemory)*g*g)
	m.direction = float64(directionMemory*m.direction) + (1-directionMemory)*g/math.Sqrt(m.square+leastSquare)
	return float64(stepSize * m.direction)
}

// stepEffort is the work of one step.
func (w *sweep) stepEffort() int {
	return w.effort() + 8*len(w.updates) + sampleSize*(2*w.rowLength+100)
}

// improveMultipliers takes a run of steps, if the states have earned one. It leaves
// the packing solved.
func (w *sweep) improveMultipliers() error {
	w.stochastic.credit += workPerState * len(w.states)
	steps := min(w.stochastic.credit/w.stepEffort(), mostSteps)
	if steps < fewestSteps {
		return nil
	}
	w.stochastic.credit = 0
	w.prepare()
	subgradient := make([]float64, len(w.multipliers))
	sample := make([]int, 0, sampleSize)
	workSinceDrop := 0
	for step := 1; step <= steps && len(w.states) > 0; step++ {
		w.evaluate(w.multipliers)
		if err := w.spend(w.stepEffort()); err != nil {
			return err
		}

		// Going through many states is worth it only now and then.
		workSinceDrop += w.stepEffort()
		if workSinceDrop >= 2*len(w.rows) {
			workSinceDrop = 0
			if err := w.dropByPackingBound(); err != nil {
				return err
			}
			if len(w.states) == 0 {
				return nil
			}
		}

		sample = w.drawSample(sample[:0])
		w.subgradient(subgradient, sample)
		for v, g := range subgradient {
			w.multipliers[v] += w.stochastic.moments[v].step(g)
		}
		if step%stepsPerTrim == 0 || step == steps {
			if err := w.trimArcs(); err != nil {
				return err
			}
		}
	}
	return w.solveAndPrune()
}

// drawSample appends some states that the multipliers in the tables do not rule out.
func (w *sweep) drawSample(sample []int) []int {
	origin := w.origin()
	for range sampleSize {
		w.stochastic.draws++
		i := int(splitMix(w.stochastic.draws) % uint64(len(w.states)))
		alive := w.revalue(i, origin)
		if alive {
			sample = append(sample, i)
		}
	}
	return sample
}

// subgradient writes that of the weighted mean packing bound of some states. At each
// node it says how far their cheapest packings are from joining up into paths.
func (w *sweep) subgradient(subgradient []float64, sample []int) {
	weight := func(i int) float64 {
		slack := w.cutoff() - w.bound(w.states[i])
		return 1 + float64(slackWeight*float64(slack)/unit)
	}
	var total float64
	for _, i := range sample {
		total += weight(i)
	}
	clear(subgradient)
	traces := make([]trace, 0, len(sample))
	for _, i := range sample {
		share := weight(i) / total
		for f, v := range w.row(i) {
			subgradient[v] += share
			subgradient[w.first[f]] -= share
		}
		traces = append(traces, trace{table: mainTable, end: w.states[i].packingLeft, weight: share})
	}
	w.addImbalance(subgradient, w.arcs, traces)
}
