package core

import (
	"context"
	"time"
)

// DefaultMemory applies when Options.Memory is 0.
const DefaultMemory = 2 << 30

// pollEvery is about a tenth of a millisecond of inner-loop steps.
const pollEvery = 1 << 16

// Meter enforces a solve's limits cheaply enough for inner loops.
type Meter struct {
	ctx context.Context
	// share, unless nil, ends before ctx does. See Reserving.
	share context.Context
	room  int64
	// spent counts the steps since the last poll, and earlier those before it.
	spent   int
	earlier int64
}

// NewMeter allows a solve's tables half of the memory limit. The rest is for
// the instance, the schedule and garbage that is not yet collected.
func NewMeter(ctx context.Context, opts Options) *Meter {
	limit := opts.Memory
	if limit <= 0 {
		limit = DefaultMemory
	}
	return &Meter{ctx: ctx, room: limit / 2}
}

// Spend counts steps of work and returns the context's error once it has ended.
func (m *Meter) Spend(steps int) error {
	m.spent += steps
	if m.spent < pollEvery {
		return nil
	}
	return m.poll()
}

// poll leaves spent as it is once the context has ended, so every later Spend fails too.
func (m *Meter) poll() error {
	if err := m.ctx.Err(); err != nil {
		return err
	}
	if m.share != nil && m.share.Err() != nil {
		return m.share.Err()
	}
	m.earlier += int64(m.spent)
	m.spent = 0
	return nil
}

// Limited reports whether a limit will end the solve, however long it would take.
func (m *Meter) Limited() bool {
	_, timed := m.ctx.Deadline()
	return timed
}

// Reserving runs a search for which the limit comes early, so that a part, from 0 to 1,
// of what is left of it remains afterwards. Calls do not nest.
func (m *Meter) Reserving(part float64, search func() error) error {
	deadline, timed := m.ctx.Deadline()
	if !timed {
		return search()
	}
	reserve := time.Duration(part * float64(max(time.Until(deadline), 0)))
	share, cancel := context.WithDeadline(m.ctx, deadline.Add(-reserve))
	defer cancel()
	m.share = share
	err := search()
	m.share = nil
	return err
}

// Context ends with the limit in force. It is for a search with a meter of its own.
func (m *Meter) Context() context.Context {
	if m.share != nil {
		return m.share
	}
	return m.ctx
}

// Spent is the work so far, by which a solver can share its effort without a clock.
func (m *Meter) Spent() int64 { return m.earlier + int64(m.spent) }

// Room is the number of bytes that a solve's tables may take together.
func (m *Meter) Room() int64 { return m.room }

// Fits returns ErrMemory unless count elements of size bytes each fit the room.
// Call it before allocating, with everything that is live.
func (m *Meter) Fits(count, size int64) error {
	if count < 0 || MulSat(count, size) > m.room {
		return ErrMemory
	}
	return nil
}
