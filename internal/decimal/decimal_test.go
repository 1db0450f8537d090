package decimal

import (
	"flag"
	"math/big"
	"testing"

	"pgregory.net/rapid"
)

// With -rapid.seed=0 each run draws other cases.
func init() { _ = flag.Set("rapid.seed", "1") }

func TestAgainstRationals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[+-]?[0-9]{1,21}(\.[0-9]{0,21})?([eE][+-]?[0-9])?`).Draw(t, "text")
		decimals := rapid.IntRange(0, 18).Draw(t, "decimals")
		want, _ := new(big.Rat).SetString(text)
		same := func(what, got string, want *big.Rat) {
			if x, ok := new(big.Rat).SetString(got); !ok || x.Cmp(want) != 0 {
				t.Fatalf("%s: got %s, want %v", what, got, want)
			}
		}
		n, ok := Parse(text)
		if places, _ := want.FloatPrec(); !ok || n.Decimals() != places || n.Negative() != (want.Sign() < 0) {
			t.Fatalf("parsed as %+v, %v", n, ok)
		}
		same("String", n.String(), want)
		same("Times", n.Times(3600).String(), new(big.Rat).Mul(want, big.NewRat(3600, 1)))
		// FloatString also rounds halves away from zero.
		rounded, _ := new(big.Rat).SetString(want.FloatString(decimals))
		same("Round", n.Round(decimals).String(), rounded)

		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(decimals)), nil)
		scaled := new(big.Int).Mul(want.Num(), power)
		scaled.Quo(scaled, want.Denom())
		x, fits := n.Truncate(decimals)
		if fits != (scaled.BitLen() < 64) || fits && x != scaled.Int64() {
			t.Fatalf("Truncate: got %d, %v, want %v", x, fits, scaled)
		}
		same("Format", Format(x, decimals), new(big.Rat).SetFrac(big.NewInt(x), power))
	})
}

func TestParseRefuses(t *testing.T) {
	for _, text := range []string{"", "-", ".", "1e", "e5", "1x5", "1.2.3", "1,5", " 1", "NaN", "0x10", "1_0", "1e99999"} {
		if n, ok := Parse(text); ok {
			t.Errorf("%q parsed as %v", text, n)
		}
	}
}
