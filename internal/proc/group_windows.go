package proc

import (
	"os"
	"os/exec"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Group is a process with everything that it starts.
type Group struct {
	leader *exec.Cmd
	job    windows.Handle
}

// StartGroup starts cmd in a job object, which the system ends with this process.
func StartGroup(cmd *exec.Cmd) (*Group, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	g := &Group{cmd, job}
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	if err := cmd.Start(); err != nil {
		_ = windows.CloseHandle(job)
		return nil, err
	}
	if err := g.add(cmd.Process.Pid); err != nil {
		_ = cmd.Process.Kill()
		g.Close()
		return nil, err
	}
	return g, nil
}

func (g *Group) add(pid int) error {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err := windows.SetInformationJobObject(g.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err != nil {
		return err
	}
	process, err := windows.OpenProcess(windows.PROCESS_SET_QUOTA|windows.PROCESS_TERMINATE, false, uint32(pid))
	if err != nil {
		return err
	}
	defer func() { _ = windows.CloseHandle(process) }()
	return windows.AssignProcessToJobObject(g.job, process)
}

// Close kills the group and waits for its leader.
func (g *Group) Close() {
	_ = windows.CloseHandle(g.job)
	_ = g.leader.Wait() // the caller reads the state
}

// Lead has nothing to do: the job object ends an orphaned group.
func Lead(func()) {}

// KillOwnGroup ends this process. Its starter then ends the rest.
func KillOwnGroup() { os.Exit(1) }

// Terminate does nothing: Windows has no signal that asks a process to stop.
func Terminate(*os.Process) {}

// KilledFromOutside is false: a kill looks like any other exit here.
func KilledFromOutside(*os.ProcessState) bool { return false }

// Used returns the usage so far. Windows keeps none for finished children.
func Used() Usage {
	var created, exited, kernel, user windows.Filetime
	_ = windows.GetProcessTimes(windows.CurrentProcess(), &created, &exited, &kernel, &user)
	ticks := func(t windows.Filetime) int64 { return int64(t.HighDateTime)<<32 | int64(t.LowDateTime) }
	return Usage{CPU: time.Duration(ticks(kernel)+ticks(user)) * 100}
}
