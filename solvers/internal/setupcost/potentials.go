package setupcost

import "slices"

// Any potentials give every state a valid bound, so each trial removes states
// and arcs for good. This file chooses the trials.

const (
	// trimEvery is the number of trials for each trim, which costs about two.
	trimEvery = 20
	// driftWork is the work that drift may do for each state.
	driftWork = 400
	// A step of drift has the size driftStep, in batches, and looks at
	// driftSample states. Earlier steps weigh driftMemory in its heading.
	driftStep   = 0.006
	driftSample = 8
	driftMemory = 0.85
)

// bound is the packing's lower bound on the schedules that end in a state.
func (w *sweep) bound(p state) int64 { return p.paid + w.filling(p.packedLeft) }

// drift moves the potentials by stochastic subgradient steps for the mean bound
// of the states. As states fall, it turns to those that are left. That removes
// far more than raising the least bound does.
func (w *sweep) drift() error {
	w.credit += driftWork * len(w.states)
	effort := w.effort() + 2*driftSample*len(w.arcs)
	steps := min(w.credit/effort, 20*trimEvery)
	if steps < trimEvery/2 {
		return nil
	}
	w.credit = 0
	gradient := make([]float64, len(w.potentials))
	unchecked, nextTrim := 0, trimEvery/4
	for step := 1; step <= steps && len(w.states) > 0; step++ {
		clear(gradient)
		for range driftSample {
			w.draws++
			w.addGradient(gradient, int(mix(w.draws)%uint64(len(w.states))))
		}
		for v, g := range gradient {
			w.heading[v] = float64(driftMemory*w.heading[v]) + float64((1-driftMemory)/driftSample*g)
			w.potentials[v] += float64(driftStep * w.heading[v])
		}
		// Going through many states is worth it only now and then.
		if unchecked += effort; unchecked < len(w.rows) && step < steps {
			w.solve(w.potentials)
			if err := w.spend(effort); err != nil {
				return err
			}
			continue
		}
		unchecked = 0
		if err := w.reprice(w.potentials); err != nil {
			return err
		}
		if step >= nextTrim {
			nextTrim += trimEvery
			w.trimArcs()
			if err := w.reprice(w.potentials); err != nil {
				return err
			}
		}
	}
	return nil
}

// addGradient adds the subgradient of a state's bound.
func (w *sweep) addGradient(gradient []float64, i int) {
	for f, v := range w.row(i) {
		gradient[v]++
		gradient[w.first[f]]--
	}
	w.addImbalance(gradient, w.states[i].packedLeft)
}

// reprice changes the potentials and removes the states that they rule out.
func (w *sweep) reprice(potentials []float64) error {
	w.solve(potentials)
	var base int64
	for _, v := range w.first {
		base += w.potential[v]
	}
	limit := w.limit()
	w.keep(func(i int) bool {
		p := &w.states[i]
		p.paid = int64(p.batches)*unit + w.sum(i, w.potential) - base
		p.floor = max(p.floor, w.bound(*p))
		return p.floor <= limit
	})
	return w.spend(w.effort() + len(w.rows))
}

// trimArcs removes the arcs and ends that no state can use within the limit.
func (w *sweep) trimArcs() {
	w.trim(func(yield func(budget) bool) {
		for _, p := range w.states {
			if !yield(budget{p.packedLeft, w.limit() - p.paid}) {
				return
			}
		}
	})
	// An arc must also lie on a path from its family's start to a state.
	reached := make([]bool, len(w.work))
	for _, v := range w.first {
		reached[v] = true
	}
	for _, a := range w.arcs {
		reached[a.to] = reached[a.to] || reached[a.from]
	}
	needed := w.used(len(w.work))
	for _, a := range slices.Backward(w.arcs) {
		needed[a.from] = needed[a.from] || needed[a.to]
	}
	w.arcs = slices.DeleteFunc(w.arcs, func(a arc) bool { return !reached[a.from] || !needed[a.to] })
}
