package worker

import (
	"errors"
	"fmt"
	"strings"

	"github.com/schedbench/schedbench/internal/instance"
	"github.com/schedbench/schedbench/internal/run/exchange"
	"github.com/schedbench/schedbench/internal/stored"
	"github.com/schedbench/schedbench/problems"
	"github.com/schedbench/schedbench/solvers"
)

// runCommand runs an external solver and judges its answers.
func (s *server) runCommand(job Job, item instance.Item) (reply, error) {
	x, err := exchange.New(job.Solver.Protocol, item)
	if err != nil {
		return notHandedOver(job, err)
	}
	files, err := s.newFolder(x.FileNames())
	defer files.remove()
	if err != nil {
		return notHandedOver(job, err)
	}
	if err := x.SaveInstance(files.instance); err != nil {
		return notHandedOver(job, err)
	}

	l := newListener(job, x, files, item.Instance.Len())
	end, err := l.p.run(s)
	if err != nil {
		return reply{}, err
	}
	l.finish(end)
	r := l.conclude(end, func(sol problems.Solution, usage Usage) Outcome {
		return judge(item.Instance, sol, usage, job.Solver.Limits)
	})

	unseen := x.Unseen()
	if len(unseen) > 0 && r.Message == "" {
		r.Message = "no bound or proof counts, since input leaves out the instance's " + strings.Join(unseen, " and ")
	}
	if l.best.Status.HasSchedule() {
		r.keep(job, l.best.Objective, func() stored.Body { return stored.Pack(item.Instance, l.best.Schedule) })
	}
	return r, nil
}

// notHandedOver answers for an instance that could not be written: a skipped run if
// the solver's form of input cannot hold it, and otherwise a fault of the harness.
func notHandedOver(job Job, err error) (reply, error) {
	if errors.Is(err, solvers.ErrRefused) {
		return reply{Outcome: Outcome{Status: problems.StatusSkipped, Message: err.Error()}}, nil
	}
	return reply{}, fmt.Errorf("cannot write the instance for %s: %w", job.Solver.Name, err)
}
