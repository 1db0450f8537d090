package proc

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// SeesDescendants says whether Gauge and EndDescendants work here.
const SeesDescendants = true

// adoptOrphans keeps every descendant in this process's tree, even one that
// leaves the process group and loses its parent.
func adoptOrphans() { _ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

// rename keeps "killall -9" of the starter's name from also hitting the process
// that has to clean up after it.
func rename(name string) { _ = os.WriteFile("/proc/self/comm", []byte(name), 0) }

func hasChildren() bool {
	var info unix.Siginfo
	return !errors.Is(unix.Waitid(unix.P_ALL, 0, &info, unix.WEXITED|unix.WNOHANG|unix.WNOWAIT, nil), unix.ECHILD)
}

// EndDescendants kills and collects every process below this one.
func EndDescendants() {
	// A process stuck in the kernel, or another user's, may never go.
	for began := time.Now(); hasChildren() && time.Since(began) < 2*time.Second; {
		for _, pid := range descendants() {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
		if pid, _ := syscall.Wait4(-1, nil, syscall.WNOHANG, nil); pid <= 0 {
			_ = unix.Nanosleep(&unix.Timespec{Nsec: 200_000}, nil)
		}
	}
}

var listsChildren = sync.OnceValue(func() bool {
	_, err := os.Stat("/proc/thread-self/children")
	return err == nil
})

// childLister returns a function from a process to its children.
func childLister() func(pid int) []int {
	if listsChildren() {
		return listedChildren
	}
	return scanChildren()
}

func ownChildren() []int { return childLister()(os.Getpid()) }

func descendants() []int {
	children := childLister()
	found := children(os.Getpid())
	for i := 0; i < len(found); i++ {
		found = append(found, children(found[i])...)
	}
	return found
}

func listedChildren(pid int) []int {
	var children []int
	lists, _ := filepath.Glob("/proc/" + strconv.Itoa(pid) + "/task/*/children")
	for _, list := range lists {
		text, _ := os.ReadFile(list)
		for field := range strings.FieldsSeq(string(text)) {
			if child, err := strconv.Atoi(field); err == nil {
				children = append(children, child)
			}
		}
	}
	return children
}

// scanChildren reads every process's parent, for kernels that list no children.
func scanChildren() func(pid int) []int {
	children := map[int][]int{}
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		// The line is "pid (name) state parent ...", and the name may hold anything.
		stat, _ := os.ReadFile("/proc/" + entry.Name() + "/stat")
		if fields := bytes.SplitN(stat[bytes.LastIndexByte(stat, ')')+1:], []byte(" "), 4); len(fields) == 4 {
			parent, _ := strconv.Atoi(string(fields[2]))
			children[parent] = append(children[parent], pid)
		}
	}
	return func(pid int) []int { return children[pid] }
}

// The files stay open because every run uses them.
var (
	ownStatus = sync.OnceValues(func() (*os.File, error) { return os.Open("/proc/self/status") })
	ownStatm  = sync.OnceValues(func() (*os.File, error) { return os.Open("/proc/self/statm") })
	clearRefs = sync.OnceValues(func() (*os.File, error) { return os.OpenFile("/proc/self/clear_refs", os.O_WRONLY, 0) })
	peakKnown bool
)

// ResetPeak starts a new peak for OwnMemory, and returns the size that it starts from.
func ResetPeak() Memory {
	f, err := clearRefs()
	if err == nil {
		_, err = f.WriteString("5") // see proc(5)
	}
	peakKnown = err == nil
	// This file is much quicker to read than status. Its second number counts the resident
	// pages, and its third those of them that are of files or shared.
	var text [128]byte
	numbers := reread(ownStatm, text[:])
	_, fromSecond, _ := bytes.Cut(numbers, []byte(" "))
	page := int64(os.Getpagesize())
	resident := number(numbers, " ") * page
	return Memory{Now: resident, Peak: resident, Mapped: number(fromSecond, " ") * page}
}

// reread returns nothing if the file cannot be read.
func reread(open func() (*os.File, error), buffer []byte) []byte {
	f, err := open()
	if err != nil {
		return nil
	}
	n, _ := syscall.Pread(int(f.Fd()), buffer, 0)
	return buffer[:max(n, 0)]
}

// OwnMemory returns this process's resident size.
func OwnMemory() Memory {
	// The list of groups comes before the sizes, and can be long.
	var text [16 << 10]byte
	m := parseStatus(reread(ownStatus, text[:]))
	if !peakKnown {
		m.Peak = m.Now
	}
	return m
}

func parseStatus(status []byte) Memory {
	mapped := number(status, "\nRssFile:") + number(status, "\nRssShmem:")
	return Memory{Now: number(status, "\nVmRSS:") << 10, Peak: number(status, "\nVmHWM:") << 10, Mapped: mapped << 10}
}

// OOMKills counts the processes that the kernel has killed for lack of memory.
func OOMKills() int64 {
	text, _ := os.ReadFile("/proc/vmstat")
	return number(text, "\noom_kill ")
}

// number returns the number after label, or 0.
func number(text []byte, label string) int64 {
	_, rest, _ := bytes.Cut(text, []byte(label))
	var n int64
	for _, c := range bytes.TrimLeft(rest, " \t") {
		if c < '0' || c > '9' {
			break
		}
		n = 10*n + int64(c-'0')
	}
	return n
}

// DieWithParent has the kernel kill cmd should this process be killed outright.
func DieWithParent(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
}
