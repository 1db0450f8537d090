package worker

import (
	"cmp"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/proc"
	"github.com/schedbench/schedbench/problems"
)

const (
	// Polls start close together, to catch short-lived children, and spread out.
	firstPoll, lastPoll = time.Millisecond, 20 * time.Millisecond
	// heapSlack is how much earlier solves may leave behind. It bounds the error
	// of a peak, and saves tiny solves a collection each.
	heapSlack = 1 << 20
)

// verdict is held by whoever decides how a solve ended.
var verdict sync.Mutex

// heap remembers how much was allocated when the heap was last emptied.
type heap struct{ emptiedAt uint64 }

// prepare gives back what earlier solves left, which the next would otherwise
// reuse unseen or pay to collect.
func (h *heap) prepare(stats *runtime.MemStats) {
	runtime.ReadMemStats(stats)
	if stats.TotalAlloc-h.emptiedAt <= heapSlack {
		return
	}
	free := func() (kept uint64) {
		debug.FreeOSMemory()
		runtime.ReadMemStats(stats)
		return stats.HeapIdle - stats.HeapReleased
	}
	// The runtime at times overlooks up to 4 MiB of free pages, until they are used and
	// freed again. It may always keep half a MiB.
	const rounds, harmless = 4, heapSlack * 3 / 4
	kept := free()
	for round := 0; round < rounds && kept > harmless; round++ {
		occupy(kept)
		kept = free()
	}
	h.emptiedAt = stats.TotalAlloc
}

// occupy makes so many bytes of garbage, in pieces that fill the lowest free pages.
func occupy(size uint64) {
	const piece = 64 << 10
	var pieces [][]byte
	for range size/piece + 1 {
		pieces = append(pieces, make([]byte, piece))
	}
	runtime.KeepAlive(pieces)
}

// watch measures one solve, and ends it when it breaks a limit.
type watch struct {
	server *server
	limits config.Limits
	// inProcess says whether this process's own use is the solver's.
	inProcess bool
	// child is the process to kill, if the solver is not in process.
	child *os.Process
	gauge proc.Gauge
	// keeper is nil unless the solver is in process.
	keeper *keeper

	began     time.Time
	used      proc.Usage
	resident  proc.Memory
	allocated uint64
	cycles    uint32

	// killAt and polled count from began.
	killAt, polled time.Duration
	reprieved      bool
	timer          *time.Timer
	interval       time.Duration
	stopped        bool
	peak           int64
	hadChildren    bool
	// broke is the limit for which the child was killed, and withinAt when it was last seen within its memory.
	broke    problems.Status
	withinAt time.Time
}

func (s *server) watch(limits config.Limits, inProcess bool) *watch {
	w := &watch{server: s, limits: limits, inProcess: inProcess, interval: firstPoll, killAt: endOfGrace(limits)}
	var stats runtime.MemStats
	s.heap.prepare(&stats)
	if inProcess {
		// Garbage is collected before it can pass for the solver's need.
		debug.SetMemoryLimit(int64(stats.Sys-stats.HeapReleased) + limits.Memory/8*7)
	}
	w.resident, w.allocated, w.cycles = proc.ResetPeak(), stats.TotalAlloc, stats.NumGC
	verdict.Lock()
	defer verdict.Unlock()
	w.timer = time.AfterFunc(w.interval, w.poll)
	w.began, w.used = time.Now(), proc.Used()
	return w
}

// guard names the child that a broken limit ends.
func (w *watch) guard(child *os.Process) {
	verdict.Lock()
	defer verdict.Unlock()
	w.child = child
}

// forward has the incumbents of a solver in process sent to the parent.
func (w *watch) forward(k *keeper) {
	verdict.Lock()
	defer verdict.Unlock()
	w.keeper = k
}

func (w *watch) poll() {
	verdict.Lock()
	defer verdict.Unlock()
	if w.stopped {
		return
	}
	w.read()
	if w.graceIsOver() {
		w.abort(problems.StatusTimeout, "killed past the time limit")
	}
	if w.keeper != nil {
		w.keeper.forward(func(best *incumbent) {
			_ = w.server.replies.Encode(reply{Incumbent: best, Interim: true}) // the last reply finds a dead parent
		})
	}
	w.interval = min(2*w.interval, lastPoll)
	w.timer.Reset(w.interval)
}

// graceIsOver gives the grace once more to a solver in process that lost it to a stall.
func (w *watch) graceIsOver() bool {
	now, grace := time.Since(w.began), Grace(w.limits.Time)
	stalled := now-w.polled > grace/2
	w.polled = now
	if w.inProcess && stalled && !w.reprieved && now+grace > w.killAt {
		w.reprieved = true
		w.killAt = now + grace
	}
	return now > w.killAt
}

// sample reads the memory between two polls.
func (w *watch) sample() {
	verdict.Lock()
	defer verdict.Unlock()
	if !w.stopped {
		w.read()
	}
}

func (w *watch) read() {
	now := w.gauge.Peak()
	if w.inProcess {
		own := proc.OwnMemory().Since(w.resident)
		now = max(now+own.Now, own.Peak)
	}
	if w.peak = max(w.peak, now); w.peak <= w.limits.Memory {
		w.withinAt = time.Now()
		return
	}
	w.abort(problems.StatusMemout, overMemory)
}

// overMemory reports whether the solve is known to have passed its limit.
func (w *watch) overMemory() bool { return w.overMemoryAt(time.Now()) }

// overMemoryAt reports whether it may have done so by then.
func (w *watch) overMemoryAt(t time.Time) bool {
	verdict.Lock()
	defer verdict.Unlock()
	return w.peak > w.limits.Memory && t.After(w.withinAt)
}

// abort kills an external solver. For any other it replies in the solver's place and
// never returns: a goroutine cannot be stopped, so the process has to go.
func (w *watch) abort(status problems.Status, message string) {
	if !w.inProcess {
		if w.child != nil {
			w.broke = cmp.Or(w.broke, status)
			proc.Kill(w.child)
		}
		return
	}
	r := reply{Outcome: stopped(status, message, w.measure(time.Since(w.began))), Spent: true}
	if status == problems.StatusTimeout {
		r.Overrun = true
		if w.keeper != nil {
			r.Incumbent = w.keeper.incumbent()
		}
	}
	_ = w.server.replies.Encode(r)
	w.server.die()
}

// stop ends the watch, and any process that the solver left behind.
func (w *watch) stop(elapsed time.Duration) Usage {
	verdict.Lock()
	defer verdict.Unlock()
	w.stopped = true
	w.timer.Stop()
	return w.measure(elapsed)
}

func (w *watch) measure(elapsed time.Duration) Usage {
	proc.EndDescendants()
	used := proc.Used()
	cpu := used.ChildCPU - w.used.ChildCPU
	w.hadChildren = cpu > 0
	// A child's peak tells only if it is neither an earlier child's nor inherited.
	if used.ChildPeak > w.used.ChildPeak && used.ChildPeak > proc.OwnMemory().Peak+heapSlack {
		w.peak = max(w.peak, used.ChildPeak)
	}
	if w.inProcess {
		cpu += used.CPU - w.used.CPU
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		// Until the first collection the heap only grows, and is counted to the byte.
		own := int64(stats.TotalAlloc - w.allocated)
		if stats.NumGC != w.cycles || own > 4*heapSlack {
			own = proc.OwnMemory().Since(w.resident).Peak
		} else if !w.hadChildren {
			w.peak = 0
		}
		w.peak = max(w.peak, own)
	}
	return Usage{Seconds: elapsed.Seconds(), CPUSeconds: cpu.Seconds(), Iterations: 1, PeakBytes: w.peak}
}
