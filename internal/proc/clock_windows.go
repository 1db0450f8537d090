package proc

import (
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	kernel32           = windows.NewLazySystemDLL("kernel32.dll")
	performanceCounter = kernel32.NewProc("QueryPerformanceCounter")
	ticksPerSecond     = sync.OnceValue(func() int64 { return query(kernel32.NewProc("QueryPerformanceFrequency")) })
)

func query(p *windows.LazyProc) int64 {
	var value int64
	_, _, _ = p.Call(uintptr(unsafe.Pointer(&value))) // neither call can fail since Windows XP
	return value
}

// Stopwatch starts one, and returns the function that reads it. Here time.Now
// moves only at timer interrupts, 0.5 to 16 ms apart.
func Stopwatch() func() time.Duration {
	rate := ticksPerSecond()
	began := query(performanceCounter)
	return func() time.Duration {
		ticks := query(performanceCounter) - began
		return time.Duration(ticks/rate)*time.Second + time.Duration(ticks%rate)*time.Second/time.Duration(rate)
	}
}
