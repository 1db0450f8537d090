package core

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"sync"

	"github.com/schedbench/schedbench/problems"
)

// StepsPerUnit makes a unit of work about a second, as a step is about a nanosecond.
const StepsPerUnit = 1e9

// noLimit is more steps than any solve takes, and can be added to those it has taken.
const noLimit = 1 << 62

// ErrWork ends a solve at its work limit. To errors.Is it is a deadline like any other.
var ErrWork = fmt.Errorf("the work limit is reached: %w", context.DeadlineExceeded)

// SortSteps is the work of sorting so many elements with a comparison function.
func SortSteps(count int) int { return 10 * count * bits.Len(uint(count)) }

// account is what all meters of a solve share.
type account struct {
	spent int64
	// sawClock and sawWork say which limits have stopped a meter.
	sawClock, sawWork bool
	// nested guards the account against solves within this one, which may run side by side.
	nested sync.Mutex
}

// Budget is a context that carries an account, and ends once a meter finds it at a limit.
type Budget struct {
	context.Context
	account *account
	until   int64
	// cancel is nil without a limit.
	cancel context.CancelCauseFunc
	// outer, unless nil, is the budget of the solve that started this one.
	outer *Budget
}

type budgetKey struct{}

// Value lets meters find the budget below any contexts derived from it.
func (b *Budget) Value(key any) any {
	if key == (budgetKey{}) {
		return b
	}
	return b.Context.Value(key)
}

// budgetOf returns nil if the context has none.
func budgetOf(ctx context.Context) *Budget {
	b, _ := ctx.Value(budgetKey{}).(*Budget)
	if b != nil && b.Limited() && ctx.Done() == nil {
		// context.WithoutCancel lifts this limit as it does a deadline.
		return newBudget(ctx, b.account, noLimit)
	}
	return b
}

func newBudget(ctx context.Context, a *account, until int64) *Budget {
	b := &Budget{Context: ctx, account: a, until: until}
	if until < noLimit {
		b.Context, b.cancel = context.WithCancelCause(ctx)
	}
	return b
}

// Open starts the account of a solve, with a limit in units of work or 0 for none.
// A solve within another gets no more than that has left, and Close charges it there.
func Open(ctx context.Context, limit float64) *Budget {
	until := int64(noLimit)
	if steps := math.Ceil(limit * StepsPerUnit); 0 < steps && steps < noLimit {
		until = int64(steps)
	}
	outer := budgetOf(ctx)
	if outer != nil && outer.Limited() {
		outer.account.nested.Lock()
		until = min(until, outer.until-outer.account.spent)
		outer.account.nested.Unlock()
	}
	b := newBudget(ctx, &account{}, until)
	b.outer = outer
	return b
}

// Close ends the context.
func (b *Budget) Close() {
	b.end(context.Canceled)
	if b.outer == nil {
		return
	}
	b.outer.account.nested.Lock()
	defer b.outer.account.nested.Unlock()
	b.outer.account.add(b.account, 0)
	_ = b.outer.check() // Its context tells the outer solver.
}

// add takes over what another account has counted since it stood at start.
func (a *account) add(other *account, start int64) {
	a.spent += other.spent - start
	a.sawClock = a.sawClock || other.sawClock
	a.sawWork = a.sawWork || other.sawWork
}

func (b *Budget) end(cause error) {
	if b.cancel != nil {
		b.cancel(cause)
	}
}

// check returns ErrWork, and ends the context, once the account is at the limit.
func (b *Budget) check() error {
	if b.account.spent < b.until {
		return nil
	}
	b.account.sawWork = true
	b.end(ErrWork)
	return ErrWork
}

// Limited reports whether there is a work limit.
func (b *Budget) Limited() bool { return b.until < noLimit }

// Charge counts steps whatever the limit.
func (b *Budget) Charge(steps int) { b.account.spent += int64(steps) }

// Work is the account in units of work.
func (b *Budget) Work() float64 {
	b.account.nested.Lock()
	defer b.account.nested.Unlock()
	return float64(b.account.spent) / StepsPerUnit
}

// CutBy names the limit that had a say in the solve, or is empty if neither time nor
// work had. If both had it is time, since the answer may then differ on another run.
func (b *Budget) CutBy() problems.Limit {
	endedOutside := b.Err() != nil && b.account.spent < b.until
	switch {
	case b.account.sawClock || endedOutside:
		return problems.LimitTime
	case b.account.sawWork:
		return problems.LimitWork
	}
	return ""
}
