package sublimation

import "math/bits"

// rivals finds a recent state with the same hash. It forgets the oldest first, which
// costs little: dominance is never needed, and a state's rival seldom ends long before it.
type rivals struct {
	buckets []bucket
	// fetched keeps the compiler from dropping the reads of fetch.
	fetched uint32
}

type bucket [4]rival

// rival has a state's serial number, which is 0 in a free place.
type rival struct{ tag, serial uint32 }

// hashOf mixes a word into a hash.
func hashOf(hash, word uint64) uint64 {
	high, low := bits.Mul64(hash^word, 0x9E3779B97F4A7C15)
	return high ^ low
}

func (r *rivals) bucket(hash uint64) *bucket {
	place, _ := bits.Mul64(hash, uint64(len(r.buckets)))
	return &r.buckets[place]
}

// fetch brings a bucket into the cache. Many such reads in a row overlap.
func (r *rivals) fetch(offers []offer) {
	var sum uint32
	for i := range offers {
		sum += r.bucket(offers[i].hash)[0].tag
	}
	r.fetched = sum
}

// place returns the entry for a hash. If there was none it takes the oldest, and frees it.
func (r *rivals) place(hash uint64) *rival {
	b := r.bucket(hash)
	tag := uint32(hash)
	oldest := uint64(1) << 63
	for i := range b {
		if b[i].tag == tag {
			return &b[i]
		}
		oldest = min(oldest, uint64(b[i].serial)*uint64(len(b))+uint64(i))
	}
	entry := &b[oldest%uint64(len(b))]
	*entry = rival{tag: tag}
	return entry
}
