//go:build !amd64

package setupcost

func relax(ends, undo, starts []int32, cost int32) { relaxPortably(ends, undo, starts, cost) }
