package worker

import (
	"os"
	"time"

	"github.com/schedbench/schedbench/internal/input/config"
	"github.com/schedbench/schedbench/internal/run/exchange"
)

// outputLimit is many times what the longest sensible solution takes. Answers that
// improve do not count against it.
func outputLimit(jobs int) int64 { return 32<<20 + int64(jobs)<<10 }

// longestClaim bounds a line of the log, since nothing bounds stderr.
const longestClaim = 64 << 10

// listener follows a solver's output and solution file into a ledger.
type listener struct {
	ledger
	x *exchange.Exchange
	p *process
	// file is empty if the answers come on standard output. Scanner reads whichever
	// has them, and is nil while the file is missing.
	file    string
	scanner exchange.Scanner
	claims  [2]exchange.Lines
	// mute is set if the form of the answer cannot say that time ran out.
	mute bool
	// workLimit is 0 unless the solver is told one.
	workLimit float64
	// now is the time of the text that is being read, and heard that of each stream's last.
	now   time.Duration
	heard [2]time.Duration

	// allowance is how much more the solver may print.
	allowance, most int64
	flooded         bool
	// raw is the answer to a problem of the user's own, which has no scanner.
	raw []byte
	own bool
	log *keptLog

	seen             os.FileInfo
	looked, nextLook time.Duration
	sampled          time.Duration
}

func newListener(job Job, x *exchange.Exchange, f folder, jobs int) *listener {
	l := &listener{x: x, p: f.solver(job), own: job.Own != nil, allowance: outputLimit(jobs), most: outputLimit(jobs)}
	l.limit, l.trusted, l.p.hear = job.Solver.Limits.Longest(), len(x.Unseen()) == 0, l.hear
	l.workLimit = job.Solver.Limits.Work
	l.mute = job.Solver.Output == config.FormOrder || job.Solver.Output == config.FormVariables
	switch {
	case job.Solver.Uses(config.PlaceSolution):
		l.file, l.p.look = f.solution, func() { l.look(false) }
	case !l.own:
		l.scanner = x.Scan("the solver's output", l.found)
	}
	for i := range l.claims {
		l.claims[i].Longest = longestClaim
		l.claims[i].Visit = func(line []byte) {
			if claim := x.Claims(line); claim != (exchange.Claim{}) {
				l.claim(l.now, claim)
			}
		}
	}
	if job.KeepLog {
		l.log = &keptLog{}
	}
	return l
}

func (l *listener) hear(c chunk) {
	if l.flooded {
		return
	}
	stream := 0
	if c.stderr {
		stream = 1
	}
	l.now, l.heard[stream] = c.at, c.at
	l.log.write(c.text)
	if l.x.HasClaims() {
		l.claims[stream].Write(c.text)
	}
	switch {
	case c.stderr:
		return
	case l.file != "":
	case l.own:
		l.raw = append(l.raw, c.text...)
	default:
		l.scanner.Write(c.text)
	}
	if l.allowance -= int64(len(c.text)); l.allowance < 0 {
		l.flood()
	}
}

func (l *listener) flood() {
	l.flooded = true
	l.p.kill()
}

func (l *listener) found(a exchange.Answer) {
	if l.improves(a) {
		l.allowance += int64(a.Size)
		// Memory past the limit buys no answer, even between two polls.
		if now := l.p.elapsed(); l.sampled == 0 || now > l.sampled+lookEvery {
			l.p.watch.sample()
			l.sampled = now
		}
		if l.p.watch.overMemoryAt(l.p.began.Add(l.now)) {
			return
		}
	}
	l.answer(l.now, a)
}

// look reads the solution file if it has changed. Until the last look the file may
// be half written, so only its good answers count.
func (l *listener) look(last bool) {
	began := l.p.elapsed()
	if began < l.nextLook && !last {
		return
	}
	defer func() { l.looked = began }()
	info, err := os.Stat(l.file)
	switch {
	case err != nil || !info.Mode().IsRegular() || l.flooded:
		return
	case info.Size() > l.most:
		l.flood()
		return
	case last:
	case l.own, l.seen != nil && info.Size() == l.seen.Size() && info.ModTime().Equal(l.seen.ModTime()):
		return
	}
	l.seen = info
	text, _ := os.ReadFile(l.file) // what cannot be read has no answer
	if l.own {
		l.raw = text
		return
	}
	// The file's time is nearer than that of the look, unless the solver has set it.
	l.now = l.p.elapsed()
	if written, err := os.Stat(l.file); err == nil {
		l.now = min(max(written.ModTime().Sub(l.p.began), l.looked), l.now)
	}
	l.scanner = l.x.Scan("the solution file", func(a exchange.Answer) {
		if last || a.Flaw == nil {
			l.found(a)
		}
	})
	l.scanner.Write(text)
	l.scanner.End()
	// A large file must leave the solver its core.
	l.nextLook = began + 10*(l.p.elapsed()-began)
}

// finish takes what had no end of line, and the solution file as the solver left it.
func (l *listener) finish(end ending) {
	for stream := range l.claims {
		l.now = l.heard[stream]
		l.claims[stream].End()
	}
	switch flaw := l.flaw; {
	case l.file != "":
		// A solver that a limit ended may have left half an answer.
		if l.look(true); end.err != nil && (end.late || end.broke != "") {
			l.flaw = flaw
		}
	case !l.own:
		l.now = l.heard[0]
		l.scanner.End()
	}
}
