package core

import (
	"context"
	"math"
	"time"
)

// DefaultMemory applies when Options.Memory is 0.
const DefaultMemory = 2 << 30

// pollEvery is about a tenth of a millisecond of inner-loop steps.
const pollEvery = 1 << 16

// clockMargin widens a reserve of time, for a machine whose speed is uneven.
const clockMargin = 4.0 / 3

// Meter counts a solve's work and enforces its limits, cheaply enough for inner loops.
// A step is about a nanosecond. The count must depend on nothing but the instance and
// the options, so that a work limit cuts a solve off at the same place on every machine.
//
// The meters made from a solve's context share one account, and so one goroutine. See Fork.
type Meter struct {
	account *account
	// nextPoll is the count at which Spend looks at the limits again.
	nextPoll int64
	// ctx and budget are the limits in force. The first derives from the second.
	ctx    context.Context
	budget *Budget
	// whole is the context that the meter was made from. While reserving, ctx ends before it.
	whole     context.Context
	reserving bool
	room      int64
}

// NewMeter allows a solve's tables half of the memory limit. The rest is for
// the instance, the schedule and garbage that is not yet collected.
func NewMeter(ctx context.Context, opts Options) *Meter {
	limit := opts.Memory
	if limit <= 0 {
		limit = DefaultMemory
	}
	budget := budgetOf(ctx)
	if budget == nil {
		budget = Open(ctx, opts.WorkLimit)
		ctx = budget
	}
	m := &Meter{whole: ctx, room: limit / 2}
	m.enforce(ctx, budget)
	return m
}

func (m *Meter) enforce(ctx context.Context, budget *Budget) {
	m.ctx = ctx
	m.budget = budget
	m.account = budget.account
	m.schedulePoll()
}

func (m *Meter) schedulePoll() { m.nextPoll = min(m.account.spent+pollEvery, m.budget.until) }

// Spend counts steps of work. It returns ErrWork from the step that reaches the work
// limit, and the context's error soon after that has ended.
func (m *Meter) Spend(steps int) error {
	m.account.spent += int64(steps)
	if m.account.spent < m.nextPoll {
		return nil
	}
	return m.poll()
}

// Charge counts steps for a caller that cannot stop. The next Spend can.
func (m *Meter) Charge(steps int) { m.account.spent += int64(steps) }

// poll leaves nextPoll as it is at a limit, so every later Spend fails too.
func (m *Meter) poll() error {
	if err := m.budget.check(); err != nil {
		return err
	}
	err := m.whole.Err()
	if err == nil && m.reserving {
		err = m.ctx.Err()
	}
	if err != nil {
		m.account.sawClock = true
		return err
	}
	m.schedulePoll()
	return nil
}

// Limited reports whether a limit of time or work will end the solve, however long it would take.
func (m *Meter) Limited() bool {
	_, timed := m.ctx.Deadline()
	return timed || m.budget.Limited()
}

// Reserving runs a search for which the limits come early, so that a part of them, from
// 0 to 1, remains afterwards. Of a work limit that much remains even if the search
// overruns its own share. Calls do not nest.
func (m *Meter) Reserving(part float64, search func() error) error {
	ctx, whole := m.ctx, m.budget
	early := ctx
	if deadline, timed := ctx.Deadline(); timed {
		reserve := time.Duration(part * clockMargin * float64(max(time.Until(deadline), 0)))
		var cancel context.CancelFunc
		early, cancel = context.WithDeadline(ctx, deadline.Add(-reserve))
		defer cancel()
	}
	var reserve int64
	if whole.Limited() {
		reserve = int64(math.Ceil(part * float64(whole.until)))
	}
	share := newBudget(early, m.account, whole.until-reserve)
	defer share.Close()

	m.enforce(share, share)
	m.reserving = true
	err := search()
	m.reserving = false
	whole.until = max(whole.until, m.account.spent+reserve)
	m.enforce(ctx, whole)
	return err
}

// Fork returns a meter for another goroutine. It has all that is left of the limits, and
// an account of its own, so that it stops at the same step however fast the others are.
// The parent must rest until Join.
func (m *Meter) Fork() *Meter {
	own := &Budget{Context: m.ctx, account: &account{spent: m.account.spent}, until: m.budget.until}
	fork := &Meter{whole: m.whole, reserving: m.reserving, room: m.room}
	fork.enforce(own, own)
	return fork
}

// Join adds up the work of all forks, once they have ended, and returns as Spend does.
func (m *Meter) Join(forks ...*Meter) error {
	start := m.account.spent
	for _, fork := range forks {
		m.account.add(fork.account, start)
	}
	return m.Spend(0)
}

// Context ends with the limits in force. It is for a search with a meter of its own.
func (m *Meter) Context() context.Context { return m.ctx }

// Spent is the solve's steps so far, by which it can share its effort without a clock.
func (m *Meter) Spent() int64 { return m.account.spent }

// Left is the number of steps up to the work limit. Without one it is huge.
func (m *Meter) Left() int64 { return max(m.budget.until-m.account.spent, 0) }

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
