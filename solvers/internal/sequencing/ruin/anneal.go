package ruin

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"github.com/schedbench/schedbench/solvers/internal/sequencing/shop"
)

// One setting serves all shops. It was chosen on the public sets and the generator week.
const (
	// A cycle cools in stages. Its temperature is in units of the median loss, and starts at
	// hottest, halved less than mostHalvings times: tours want heat, and tardiness little.
	hottest      = 8.0
	coldest      = 0.04
	cooling      = 0.9
	mostHalvings = 6
	// Each cycle's stages are longer than the last's by growthPercent, until they have
	// longestStage iterations for each job.
	growthPercent = 30
	longestStage  = 30
	// freshPercent of the cycles begin with a line built anew, and restartPercent of the
	// others with the best.
	freshPercent   = 30
	restartPercent = 50
	// The descent by blocks pays with setups, and is slow. So every other cycle goes without it,
	// for plainIterations times as many iterations.
	plainIterations = 4
	// kickPercent of the iterations make random moves in place of a ruin, or a quarter as many
	// where they mostly miss deadlines or no descent follows.
	kickPercent = 40
	// These factors keep the current line free of time warp two thirds of the time.
	priceUp   = 1.01
	priceDown = 0.995
	// hasteShare of the median loss is the most that the time of one job is taken to be worth.
	hasteShare = 0.5
	// roughShare of the median loss is the most that the judge is expected to find in a rough line.
	roughShare = 0.1
	// With fewJobs the judge sees every line, and some kicks have no descent, so that no fault
	// of an estimate can hide an order.
	fewJobs = 12
)

// annealer is simulated annealing on one model.
type annealer struct {
	*model
	*rebuilder
	descent
	current, trial *line
	// best is an order of nodes.
	best      []int
	bestScore score
	// judge, unless nil, gives the true cost of a line without time warp.
	judge func(*line) int64

	warpPrice float64
	// descends says that a descent ends each iteration of this cycle.
	descends bool
	// loss follows the median of what a worse line loses.
	loss float64
	// warmth is the temperature in units of loss. It falls after each stage of so many iterations.
	warmth            float64
	stageLength, left int
}

// newAnnealer starts from the first so many nodes.
func newAnnealer(m *model, done int, r *rand.Rand, judge func(*line) int64) *annealer {
	a := &annealer{model: m, rebuilder: newRebuilder(r), current: newLine(m), trial: newLine(m), judge: judge}
	a.isActive = make([]bool, len(m.nodes))
	a.bestScore.warp = math.Inf(1)
	ids := make([]int, done)
	for k := range ids {
		ids[k] = k + 1
	}
	a.adopt(ids)
	a.warpPrice = 16 * max(a.current.cost, 1) / float64(a.meanLength*float64(m.last))
	a.descends = m.penalised || m.priced
	a.stageLength = 1 + m.last/8
	a.left = a.stageLength
	a.warmth = 4 * coldest
	return a
}

// adopt goes on from an order that the line did not make, and which may have late jobs to defer.
func (a *annealer) adopt(ids []int) {
	l := a.trial
	l.arrange(ids)
	for q := 1; a.defers && q < len(l.slots)-1; {
		if at := &l.slots[q]; at.warp > 0 && a.nodes[at.id].isOptional() {
			l.remove(q, q+1)
		} else {
			q++
		}
	}
	a.goOnFrom(l.order(nil))
}

// goOnFrom makes an order of nodes the current one.
func (a *annealer) goOnFrom(ids []int) {
	l := a.current
	l.arrange(ids)
	a.settle(l)
	a.correct(l)
	a.record(l)
}

// settle scores a line.
func (a *annealer) settle(l *line) {
	if a.shop.HasEarliness() {
		l.clearFloors()
		l.waitHarmlessly()
	}
	l.total()
}

// isRough reports whether a line's score may differ from the shop's by more than rounding.
func (m *model) isRough() bool {
	return m.shop.HasEarliness() || m.hasDowntime && m.shop.Uses(shop.ZeroTimes)
}

// correct shows a line to the judge if it may be the best, or its score is in doubt.
func (a *annealer) correct(l *line) {
	doubtful := a.isRough() || a.last <= fewJobs
	if a.judge == nil || l.warp > 0 || !doubtful && !l.isBelow(a.bestScore) {
		return
	}
	cost := a.judge(l)
	switch {
	case cost == shop.Infeasible:
		l.warp = 1
	case !a.shop.IsBottleneck() && !a.defers:
		l.cost = float64(cost)
	}
}

func (a *annealer) record(l *line) {
	if l.isBelow(a.bestScore) {
		a.best = l.order(a.best[:0])
		a.bestScore = l.score
	}
}

func (a *annealer) value(l *line) float64 { return l.cost + float64(a.warpPrice*l.warp) }

// iterate tries one other line.
func (a *annealer) iterate() {
	a.cool()
	a.priceWarp()
	if !a.perturb() {
		return
	}
	l := a.trial
	a.settle(l)
	allowed := float64(float64(a.loss*a.warmth) * a.exponential())
	if a.last <= fewJobs || !a.isRough() || l.cost-a.current.rough <= allowed+float64(a.loss*roughShare) {
		a.correct(l)
	}
	a.record(l)
	loss := a.value(l) - a.value(a.current)
	a.observe(loss)
	if loss <= allowed {
		a.current, a.trial = a.trial, a.current
	}
}

// perturb makes the trial line, and reports whether it differs from the current one.
func (a *annealer) perturb() bool {
	l := a.trial
	l.copyOf(a.current)
	l.score = a.current.score
	l.warpPrice = a.warpPrice
	if a.shop.HasEarliness() {
		l.setFloors(int64(min(a.meanLength*float64(a.rand.IntN(8)), 1<<61)))
	}
	moves := 0
	if a.descends {
		moves = 4 * a.last
		a.allowance = int64(min(a.meanSetup, 1<<60) * a.rand.Float64())
	}
	switch {
	case a.last <= fewJobs && a.chance(20):
		a.kick(l)
		moves = 0
	case a.chance(kickPercent) && (moves > 0 && (!a.timed || a.penalised) || a.chance(25)):
		a.kick(l)
	default:
		a.rebuild(l, hasteShare*a.loss/a.meanLength)
	}
	changed := a.activateChanges(l, a.current)
	a.descend(l, moves)
	return changed
}

// kick makes a few random moves close to each other. Two may form a double bridge.
func (a *annealer) kick(l *line) {
	cuts := len(l.slots) - 1
	if cuts < 3 {
		return
	}
	span := min(cuts, 3+a.rand.IntN(4<<a.rand.IntN(5)))
	first := 1 + a.rand.IntN(cuts+1-span)
	moves := 1 + a.rand.IntN(3)
	for try := 0; try < 20 && moves > 0; try++ {
		cut := [3]int{a.rand.IntN(span), a.rand.IntN(span), a.rand.IntN(span)}
		i, k := min(cut[0], cut[1], cut[2]), max(cut[0], cut[1], cut[2])
		mv := move{first + i, first + cut[0] + cut[1] + cut[2] - i - k, first + k}
		a.work += 20
		if mv.i < mv.j && mv.j < mv.k && l.allows(mv) {
			a.apply(l, mv)
			moves--
		}
	}
}

// exponential draws from about that distribution, without a logarithm, whose last digit
// depends on the processor.
func (a *annealer) exponential() float64 {
	halvings := bits.LeadingZeros64(a.rand.Uint64())
	return float64(math.Ln2 * (float64(halvings) + float64(a.rand.Float64())))
}

// observe moves the estimate of the median towards a loss.
func (a *annealer) observe(loss float64) {
	switch {
	case loss <= 0:
	case a.trial.warp > 0 && a.bestScore.warp == 0 && a.loss > 0:
		// The price of time warp says nothing about the cost of feasible lines.
	case a.loss == 0:
		a.loss = loss
	case loss > a.loss:
		a.loss *= 1 + 1.0/64
	default:
		a.loss *= 1 - 1.0/64
	}
}

// priceWarp raises the price while the current line has time warp, and else lowers it.
func (a *annealer) priceWarp() {
	if a.current.warp > 0 {
		a.warpPrice = min(a.warpPrice*priceUp, 0x1p100)
	} else {
		a.warpPrice = max(a.warpPrice*priceDown, 0x1p-70)
	}
}

// cool lowers the temperature, and after the last stage begins a longer cycle.
func (a *annealer) cool() {
	a.left--
	if a.left > 0 {
		return
	}
	a.warmth *= cooling
	if a.warmth < coldest {
		a.reheat()
	}
	a.left = a.stageLength
	if a.penalised && !a.descends {
		a.left *= plainIterations
	}
}

// reheat begins a cycle.
func (a *annealer) reheat() {
	if a.penalised {
		a.descends = !a.descends
	}
	a.stageLength = min(1+a.stageLength*(100+growthPercent)/100, longestStage*a.last)
	a.warmth = hottest / float64(int(1)<<a.rand.IntN(mostHalvings))
	if a.whole && a.rate > 0 {
		// No one weight of the makespan against the setups suits all shops.
		a.rate = float64(int(1) << (2 * a.rand.IntN(4)))
	}
	switch {
	case a.chance(freshPercent):
		l := a.trial
		l.copyOf(a.current)
		a.rebuildAll(l)
		a.goOnFrom(l.order(nil))
	case a.chance(restartPercent):
		a.goOnFrom(a.best)
	default:
		a.goOnFrom(a.current.order(nil))
	}
}
