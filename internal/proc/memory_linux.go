package proc

import (
	"os"
	"strconv"
	"time"
)

func readProc(pid int, file string) []byte {
	text, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/" + file) // the process may have ended
	return text
}

// Gauge follows the memory of the processes below this one.
type Gauge struct {
	peak int64
	// next is the earliest time to walk their pages again.
	next time.Time
}

// Peak takes a reading, and returns the most that they are known to have held at
// once: the peak of one, or all together with each shared page counted once.
func (g *Gauge) Peak() int64 {
	if !hasChildren() {
		return g.peak
	}
	pids := descendants()
	var sum int64
	for _, pid := range pids {
		m := parseStatus(readProc(pid, "status"))
		sum, g.peak = sum+m.Now, max(g.peak, m.Peak)
	}
	// A walk takes milliseconds for each gigabyte, so it gets a tenth of the time at most.
	if began := time.Now(); sum > g.peak && began.After(g.next) {
		// A process that forks or ends during a walk has its pages counted again.
		if once := proportional(pids); once > g.peak {
			g.peak = max(g.peak, min(once, proportional(pids)))
		}
		g.next = began.Add(10 * time.Since(began))
	}
	return g.peak
}

// proportional divides each page among the processes that share it.
func proportional(pids []int) (sum int64) {
	for _, pid := range pids {
		size := number(readProc(pid, "smaps_rollup"), "\nPss:") << 10
		if size == 0 { // before Linux 4.14, or not ours to read
			size = parseStatus(readProc(pid, "status")).Now
		}
		sum += size
	}
	return sum
}
