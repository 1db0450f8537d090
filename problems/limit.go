package problems

// Limit names what can cut a solve off. The zero value is none.
type Limit string

// The limits. Only the first depends on the machine and its load.
const (
	LimitTime   Limit = "time"
	LimitWork   Limit = "work"
	LimitMemory Limit = "memory"
)
