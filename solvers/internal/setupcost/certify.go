package setupcost

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/schedbench/schedbench/solvers/internal/core"
)

// A certificate (docs/certificates.md) is made after the search, for the bound that the
// search has reached. Each of four arguments is tried only if the ones before fall short:
// one batch a family, the path bound, the packing bound of the root, and a logged sweep.
// The first three also serve a lower claim, since a lower cutoff rules out no less. So a
// limit leaves the best of them.

const (
	formatName    = "schedbench-certificate"
	formatVersion = 1
	// certifyShare is the part of a limit that is kept for the certificate.
	certifyShare = 0.5
	// mostPathPairs is the most pairs of nodes for which the checker is asked for the path bound.
	mostPathPairs = 1 << 33
)

// runCertified stands for run when a certificate is asked for. It reports the bounds
// that it certifies, and leaves the last of them in search.lower.
func (s *search) runCertified(setupsCost bool, out io.Writer, report func(upper, lower int)) (limit, err error) {
	claim := s.familyCount()
	if setupsCost {
		limit = s.meter.Reserving(certifyShare, s.run)
		claim = s.lower
	}
	c := newCertifier(s, claim, func(lower int) { report(s.upper, lower) })
	certifyLimit := c.run()
	if errors.Is(certifyLimit, errRefuted) {
		return nil, certifyLimit
	}
	s.lower = c.lower
	return cmp.Or(limit, certifyLimit), writeCertificate(out, c.certificate())
}

func writeCertificate(out io.Writer, certificate []byte) error {
	if _, err := out.Write(certificate); err != nil {
		return fmt.Errorf("writing the certificate: %w", err)
	}
	return nil
}

// certifier proves again that no schedule has fewer than search.upper batches. Its
// search has no schedule, and search.lower is what has been certified.
type certifier struct {
	*search
	// members hold the lines between the claim and the end.
	members [][]byte
}

func newCertifier(s *search, claim int, report func(lower int)) *certifier {
	return &certifier{search: &search{
		chains:          s.chains,
		meter:           s.meter,
		pathMultipliers: s.pathMultipliers,
		upper:           claim,
		lower:           min(s.familyCount(), claim),
		report:          func(_, lower int) { report(lower) },
	}}
}

// certificate proves search.lower.
func (c *certifier) certificate() []byte {
	head := newTranscript()
	head.write(formatName, formatVersion)
	head.write("batches", int64(c.lower))
	tail := newTranscript()
	tail.write("end")
	return slices.Concat(head.close(), slices.Concat(c.members...), tail.close())
}

// infeasibleCertificate needs no argument: the checker tries deadline order.
func infeasibleCertificate() []byte {
	text := newTranscript()
	text.write(formatName, formatVersion)
	text.write("infeasible")
	text.write("end")
	return text.close()
}

// run returns nil once the claim is certified, or else what stopped it.
func (c *certifier) run() error {
	if c.solved() {
		return nil
	}
	l, err := c.certifyRoot()
	if err != nil || c.solved() {
		return err
	}
	for !l.finished() {
		if err := l.advance(); err != nil {
			return err
		}
	}
	c.finish(l)
	return nil
}

// finish takes the lines of a sweep that has no state left.
func (c *certifier) finish(l *loggedSweep) {
	c.members = append(c.members, l.text.close())
	c.declareOptimal()
}

// certifyRoot tries the arguments that list no state. If they fall short, it returns a sweep to go on with.
func (c *certifier) certifyRoot() (*loggedSweep, error) {
	if err := c.certifyPathBound(); err != nil || c.solved() {
		return nil, err
	}
	root, err := newSweep(c.search)
	if err != nil {
		return nil, err
	}
	if root == nil {
		return nil, core.ErrMemory
	}
	l := newLoggedSweep(root, newTranscript())
	l.text.write("sweep", int64(root.packingTime.shift))
	err = c.ascendRoot(l)
	c.members = append(c.members, l.text.close())
	l.text = newTranscript()
	return l, err
}

// certifyPathBound is quick, and so goes on past a limit.
func (c *certifier) certifyPathBound() error {
	var pairs int64
	for f, first := range c.first {
		nodes := int64(c.last[f] - first)
		pairs += nodes * nodes / 2
	}
	if pairs > mostPathPairs {
		return core.ErrMemory
	}
	if err := c.meter.Fits(int64(c.nodeCount()), pathBytesPerNode); err != nil {
		return err
	}
	c.paths = newPathRelaxation(c.chains, func(steps int) error {
		c.meter.Charge(steps)
		return nil
	})
	if err := c.paths.solve(c.pathMultipliers); err != nil {
		return err
	}
	numbers := []int64{int64(c.paths.shift), int64(c.paths.multipliers.shift)}
	for _, cell := range c.paths.multipliers.cells {
		numbers = append(numbers, cell.slope)
	}
	text := newTranscript()
	text.write("prices", numbers...)
	c.members = append(c.members, text.close())
	c.raise(min(batchesFor(c.paths.bound), c.upper))
	return nil
}

// ascendRoot raises the root's bound as in proof.go, and writes the best multipliers now and then.
func (c *certifier) ascendRoot(l *loggedSweep) error {
	a := newAscent(l.multipliers, firstPace)
	for {
		slack := max(c.cutoff()-max(a.Bound, c.paths.bound), 0)
		l.evaluate(a.Propose(c.cutoff() - max(slack-unit, 0) + unit/3))
		if err := c.spend(l.effort()); err != nil {
			return err
		}
		l.states[0].cost = l.stateCost(0, l.origin())
		bound := l.bound(l.states[0])
		if bound <= c.cutoff() {
			l.subgradient(a.Subgradient, []int{0})
		}
		a.Learn(bound)
		l.multipliers = a.Best

		endPace := lastPace
		if slack > easySlack {
			endPace = finePace
		}
		done := bound > c.cutoff() || a.Steps == rootSteps || a.Pace < endPace
		if !done && a.Steps%trimEvery != 1 {
			continue
		}
		if err := l.writeMultipliers(); err != nil {
			return err
		}
		if len(l.states) == 0 {
			c.declareOptimal()
			return nil
		}
		c.raise(batchesFor(l.bound(l.states[0])))
		if done {
			return nil
		}
		if err := l.writeTrim(); err != nil {
			return err
		}
	}
}
