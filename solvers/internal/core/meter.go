package core

import "context"

// DefaultMemory applies when Options.Memory is 0.
const DefaultMemory = 2 << 30

// pollEvery is about a tenth of a millisecond of inner-loop steps.
const pollEvery = 1 << 16

// Meter enforces a solve's limits cheaply enough for inner loops.
type Meter struct {
	ctx  context.Context
	room int64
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
	m.earlier += int64(m.spent)
	m.spent = 0
	return nil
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
