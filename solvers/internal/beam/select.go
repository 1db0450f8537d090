package beam

import (
	"math/bits"
	"slices"
)

// selectNth returns the value that sorting would put at index n, and moves it
// there with none greater before it. It is Hoare's FIND, which gives way to a sort
// on short ranges and after too many poor pivots (Musser's introselect).
func selectNth[B Bound](values []B, n int) B {
	const short = 12
	low, high := 0, len(values)-1
	for rounds := 2 * bits.Len(uint(len(values))); rounds > 0 && high-low > short; rounds-- {
		split := low + partition(values[low:high+1])
		if n <= split {
			high = split
		} else {
			low = split + 1
		}
	}
	slices.Sort(values[low : high+1])
	return values[n]
}

// partition returns an index such that no value up to it exceeds any after it.
func partition[B Bound](values []B) int {
	size := len(values)
	pivot := median(values[size/4], values[size/2], values[size-1-size/4])
	left, right := 0, size-1
	for {
		for values[left] < pivot {
			left++
		}
		for values[right] > pivot {
			right--
		}
		if left >= right {
			return right
		}
		values[left], values[right] = values[right], values[left]
		left++
		right--
	}
}

func median[B Bound](a, b, c B) B { return max(min(a, b), min(max(a, b), c)) }
