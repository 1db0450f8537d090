package shop

// Piece is a linear piece of the cost of a prefix, as a function of when its last job
// ends. That can be at End for Cost, or up to Span later for Gain less a unit of time.
// Only earliness costs give a piece a span.
type Piece struct{ End, Cost, Span, Gain int64 }

// Last is the piece's last end, where it costs Least.
func (p *Piece) Last() int64 { return p.End + p.Span }

// Least is the piece's least cost.
func (p *Piece) Least() int64 { return p.Cost - p.Gain*p.Span }

// At is the least cost of ending by a time, which is not before End.
func (p *Piece) At(time int64) int64 { return p.Cost - p.Gain*min(time-p.End, p.Span) }

// Cut keeps the part between two of the piece's times.
func (p *Piece) Cut(first, last int64) {
	p.Cost = p.At(first)
	p.End = first
	p.Span = last - first
}

// Extend appends the pieces of a prefix followed by job j, which has a given setup and
// ends from first to last. It adds the job's penalty, and no changeover cost. It keeps
// only what is cheaper than all of the list so far, which must end before first.
func (s *Shop) Extend(list []Piece, before *Piece, setup int64, j int, first, last int64) []Piece {
	job := &s.Jobs[j]
	last = min(last, s.Deadline(j), s.Horizon)
	end := s.EndAfter(setup, j, before.End)
	if first > end {
		end = s.EndFrom(j, first)
	}
	for end <= last {
		free := s.LatestFree(setup, j, end)
		piece := Piece{End: end, Cost: before.At(free) + s.Penalty(j, end)}
		gain, span := job.gainAfter(end)
		falls := gain > 0 || free < before.Last()
		if !falls {
			return appendCheaper(list, piece)
		}
		moves, steady := s.steadyShift(setup, j, free, end)
		span = min(span, steady, last-end)
		if moves && free < before.Last() {
			gain += before.Gain
			span = min(span, before.Last()-free)
		}
		if gain > 0 {
			piece.Gain = gain
			piece.Span = span
		}
		list = appendCheaper(list, piece)
		end = s.EndFrom(j, end+span+1)
	}
	return list
}

// gainAfter is what the job saves for each unit that it ends later than a time, and for
// how long that holds.
func (job *Job) gainAfter(end int64) (gain, span int64) {
	switch {
	case end < job.Due:
		return job.Earliness - job.Holding, job.Due - end
	case end == job.Due:
		return 0, 0
	}
	return -job.Weight - job.Holding, NoDeadline
}

// steadyShift tells what happens as job j ends later: whether the time by which the
// machine must be free moves with it, and for how long the calendar changes nothing.
func (s *Shop) steadyShift(setup int64, j int, free, end int64) (moves bool, span int64) {
	length := s.Jobs[j].Time
	if !s.Uses(Downtime) || length == 0 && setup == 0 {
		return true, NoDeadline
	}
	c := &s.Calendar
	switch {
	case length > 0:
		span = c.nextChange(end-1) - end
	case c.works(end):
		span = c.nextChange(end) - end
	default:
		return false, c.nextChange(end) - end
	}
	return true, min(span, c.nextChange(free)-1-free)
}

// appendCheaper appends the part of a piece that is cheaper than the list's last.
func appendCheaper(list []Piece, piece Piece) []Piece {
	if len(list) == 0 {
		return append(list, piece)
	}
	previous := &list[len(list)-1]
	level := previous.Least()
	if piece.Least() >= level {
		return list
	}
	if piece.Cost >= level {
		piece.Cut(piece.End+(piece.Cost-level)/piece.Gain+1, piece.Last())
	}
	if previous.Join(&piece) {
		return list
	}
	return append(list, piece)
}

// Join lengthens the piece by a later one if that goes on in the same line, and
// reports whether it did.
func (p *Piece) Join(next *Piece) bool {
	gain := p.Least() - next.Cost
	inLine := (p.Span == 0 || p.Gain == gain) && (next.Span == 0 || next.Gain == gain)
	if p.Last()+1 != next.End || !inLine {
		return false
	}
	p.Gain = gain
	p.Span += next.Span + 1
	return true
}
